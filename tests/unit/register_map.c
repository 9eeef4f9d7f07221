/* The words below are worked out from IEEE 754 and two's complement, not by the code under test. For example,
 * 50 = 1.5625 * 2^5: exponent 127 + 5 = 0x84, fraction 0.5625 * 2^23 = 0x480000, so 0x4248 0x0000. */
#include "support/modbus_server.h"

#include "station/controller.h"

static struct controller *controller_at(struct modbus_server *server, struct controller_options options)
{
    options.controller = modbus_server_address(server);
    options.timeout_seconds = 30;
    struct controller *controller = controller_open(arena, &options, &problem);
    REQUIRE(controller);
    return controller;
}

/* As "50 80", with "nan" for what is missing, and then the cause. */
static const char *polled(struct controller *controller)
{
    struct sample sample = controller_poll(controller, arena);

    CHECK(!sample.misses == !sample.cause);
    return text_trim(arena, FORMAT("%.12g %.12g %s", sample.reading.temperature_c, sample.reading.humidity_pct,
                                   sample.cause ? sample.cause : ""));
}

static const char *map_file(const char *json)
{
    return scratch_file("map.json", double_quoted(json), strlen(json));
}

struct register_case {
    uint16_t changes[4][2]; /* address and word */
    const char *wanted;
};

static void check_cases(struct controller_options options, const struct register_case *cases, size_t count)
{
    /* As an F4T: 50 C and 80 %RH (1.25 * 2^6), with no input error. */
    static const uint16_t f4t[][2] = {{27587, 0x4248}, {28907, 0x42A0}, {27588, 61}, {28908, 61}, {6730, 15}};

    for (const struct register_case *row = cases; row < cases + count; row++) {
        struct modbus_server *server = modbus_server_listen(modbus_server_new(""));
        for (size_t i = 0; i < COUNT_OF(f4t); i++)
            modbus_server_set(server, f4t[i][0], f4t[i][1]);
        for (size_t i = 0; i < COUNT_OF(row->changes); i++) /* the server adds 1 to register 100 before each answer */
            modbus_server_set(server, row->changes[i][0], (uint16_t)(row->changes[i][1] - (row->changes[i][0] == 100)));
        CHECK_TEXT(polled(controller_at(server, options)), row->wanted);
    }
}

TEST(a_chamber_with_an_f4t_is_read_as_floats)
{
    static const struct register_case cases[] = {
        {{{0}}, "50 80"},
        {{{27587, 0xC1A4}}, "-20.5 80"},                /* -1.28125 * 2^4 */
        {{{27586, 0x6666}}, "50.1 80"},                 /* 0x6666 / 2^18 = 0.0999985 */
        {{{27587, 0x42F4}, {6730, 30}}, "50 80"},       /* 122 F */
        {{{27587, 0xC220}, {6730, 30}}, "-40 80"},      /* -40 F */
        {{{27587, 0x8000}}, "0 80"},                    /* -0 */
        {{{27587, 0x43FA}, {28907, 0xC0A0}}, "500 -5"}, /* the ends of the ranges */
        {{{27587, 0x4416}, {6730, 30}}, "315.556 80"},  /* 600 F: the range is one of Celsius */
        {{{27587, 0x4416}}, "nan 80 temperature: 600 C is outside -200 to 500"},
        {{{28907, 0x42DE}}, "50 nan humidity: 111 %RH is outside -5 to 110"},
        {{{27587, 0x7FC0}}, "nan 80 temperature: register 27586 holds nan, which is no measurement"},
        {{{28907, 0xFF80}}, "50 nan humidity: register 28906 holds -inf, which is no measurement"},
        {{{27588, 65}}, "nan 80 temperature: register 27588 holds 65, an input error"},
        {{{28908, 0}}, "50 nan humidity: register 28908 holds 0, an input error"},
        {{{6730, 0}}, "nan 80 temperature: register 6730 holds 0, which is the code of neither Celsius nor Fahrenheit"},
    };

    check_cases((struct controller_options){.map = "watlow-f4t"}, cases, COUNT_OF(cases));
}

TEST(a_chamber_with_swapped_words_does_not_read_as_zero)
{
    static const struct register_case cases[] = {
        {{{27586, 0x4248}, {27587, 0x6666}}, "50.1 nan"},
        {{{0}}, /* 0x4248 * 2^-149 */
         "nan nan temperature: register 27586 holds 2.37772e-41, which is no measurement (is the word order right?)"},
    };

    check_cases((struct controller_options){.map = "watlow-f4t", .word_order = HIGH_WORD_FIRST, .no_humidity = true},
                cases, COUNT_OF(cases));
}

TEST(a_chamber_with_an_f4_is_read_by_its_decimals_and_unit)
{
    static const struct register_case cases[] = {
        {{{100, 0xFF33}}, "-20.5 80"}, /* 65536 - 205 */
        {{{100, 85}, {606, 0}}, "85 80"},
        {{{100, 2345}, {606, 2}, {104, 9050}, {616, 2}}, "23.45 90.5"},
        {{{100, 2345}, {606, 3}}, "2.345 80"},
        {{{100, 1400}, {901, 0}}, "60 80"},    /* 140.0 F */
        {{{100, 0xFFD8}, {901, 0}}, "-20 80"}, /* -4.0 F */
        {{{606, 4}}, "nan 80 temperature: register 606 holds 4, which is not 0 to 3 decimal places"},
        {{{616, 0xFFFF}}, "20.1 nan humidity: register 616 holds 65535, which is not 0 to 3 decimal places"},
        {{{100, 0x7FFF}, {606, 2}}, "nan 80 temperature: register 100 holds 32767, the end of its scale"},
        {{{100, 0x8000}, {606, 3}}, "nan 80 temperature: register 100 holds -32768, the end of its scale"},
        {{{100, 0xF82F}, {104, 1101}},
         "nan nan temperature: -200.1 C is outside -200 to 500; humidity: 110.1 %RH is outside -5 to 110"},
        {{{901, 2}}, "nan 80 temperature: register 901 holds 2, which is the code of neither Celsius nor Fahrenheit"},
    };

    check_cases((struct controller_options){.map = "watlow-f4"}, cases, COUNT_OF(cases));
}

TEST(a_chamber_may_have_a_map_of_its_own)
{
    struct modbus_server *server = modbus_server_listen(modbus_server_new(""));
    const char *map = map_file("{'table':'input','unit':'fahrenheit','temperature':{'address':0,'type':'int16',"
                               "'decimals':2},'humidity':{'address':40000,'type':'int16','decimals':0}}");

    modbus_server_set(server, 0, 21200);
    CHECK_TEXT(polled(controller_at(server, (struct controller_options){.map = map, .unit_id = 7})),
               "100 nan humidity: register 40000 gives Modbus exception 2 (Illegal data address)");
    struct modbus_traffic traffic = modbus_server_traffic(server);
    CHECK_EQUAL(traffic.input_reads, 2);
    CHECK_EQUAL(traffic.holding_reads, 0);
    CHECK_EQUAL(traffic.unit_id, 7);
}

TEST(a_chamber_that_hangs_up_or_changes_its_unit_between_polls_costs_no_reading)
{
    struct modbus_server *server = modbus_server_listen(modbus_server_new(""));
    struct controller *controller = controller_at(server, (struct controller_options){.map = "watlow-f4"});

    CHECK_TEXT(polled(controller), "20.1 80");
    modbus_server_set(server, 901, 0);
    modbus_server_set(server, 100, 679);
    CHECK_TEXT(polled(controller), "20 80");
    CHECK_EQUAL(modbus_server_traffic(server).connections, 1);
    modbus_server_hang_up(server);
    CHECK_TEXT(polled(controller), "20.056 80");
    CHECK_EQUAL(modbus_server_traffic(server).connections, 2);
}

#define CELSIUS(sensor) "{'unit':'celsius','word_order':'low-first','temperature':{" sensor "}}"
#define WITH_FLOAT(fields) "{'temperature':{'address':10,'type':'float32'}" fields "}"

TEST(a_bad_chamber_map_is_refused_by_field)
{
    static const char *const cases[][2] = {
        {"{'unit':'celsius'}", "map.json: temperature is missing"},
        {"{'unit':", "line 1"},
        {CELSIUS("'address':65536,'type':'float32'"), "temperature.address is 65536"},
        {CELSIUS("'address':65535,'type':'float32'"), "temperature.address is 65535"},
        {CELSIUS("'address':1,'type':'double'"), "temperature.type is \"double\"; expected one of int16, float32"},
        {CELSIUS("'address':1,'type':'int16'"), "temperature.decimals is missing"},
        {CELSIUS("'address':1,'type':'int16','decimals':4"), "temperature.decimals is 4"},
        {CELSIUS("'address':1,'type':'int16','decimals':1,'decimals_address':2"), "temperature.decimals is one too"},
        {CELSIUS("'address':1,'type':'float32','decimals':1"), "temperature.decimals is given for a float32"},
        {CELSIUS("'address':1,'type':'float32','error_register':{'address':3}"), "error_register.ok is missing"},
        {CELSIUS("'address':1,'type':'float32','error':3"), "temperature.error is not a known field"},
        {WITH_FLOAT(""), "unit is missing"},
        {WITH_FLOAT(",'unit':'celsius'"), "word_order is missing"},
        {WITH_FLOAT(",'unit':'celsius','unit_register':{'address':1,'celsius':0,'fahrenheit':1}"), "unit is one too"},
        {WITH_FLOAT(",'unit_register':{'address':1,'celsius':1,'fahrenheit':1}"), "unit_register.fahrenheit is 1"},
        {WITH_FLOAT(",'unit':'celsius','word_order':'low-first','humidity':{'address':11,'type':'float32'}"),
         "humidity.address is 11, which overlaps"},
    };
    struct register_map map;

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_REFUSED(register_map_load(arena, map_file(cases[i][0]), &map, &problem), cases[i][1]);
    CHECK_REFUSED(register_map_load(arena, "watlow-f5", &map, &problem), "one of watlow-f4, watlow-f4t");
}

TEST(a_chamber_address_is_checked_before_any_connection)
{
    static const char *const bad[] = {":502", "oven:",    "oven:0", "oven:65536", "oven:modbus", "::1",
                                      "[::1", "[::1]502", "[]:502", "oven 1",     "tcp://oven"};
    static const char *const good[] = {"oven-1.lab", "127.0.0.1:1502", "[::1]", "[::1]:1502"};
    struct controller_options options = {.map = "watlow-f4", .timeout_seconds = 1};

    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        options.controller = bad[i];
        CHECK_REFUSED(controller_open(arena, &options, &problem), "expected HOST, HOST:PORT");
    }
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        options.controller = good[i];
        CHECK_THAT(controller_open(arena, &options, &problem), "%s: %s", good[i], problem.detail);
    }
}
