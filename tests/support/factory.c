#include "support/factory.h"

#define HOUR_ZERO (INT64_C(1736121600) * MICROSECONDS_PER_SECOND)

static unsigned next_number = 1;

const char *new_model(void)
{
    const char *id = FORMAT("TEST-%u", next_number++);
    const char *tests = json_print(arena, dig(GET("/v1/models/B154SW01-V1/plan").json, "tests"));

    EXPECT(201, POST("/v1/models",
                     "{'id':'%s','display':{'width_px':1680,'height_px':1050,'backlight':'ccfl'},"
                     "'identity':{'serial':{'format':'plain'},'control_codes':[{'pattern':'XXXXX'}]},"
                     "'claims':{'mtbf':{'hours':30000},'lamp_life':{'hours':10000}}}",
                     id));
    EXPECT(200,
           SEND(.method = "PUT", .path = FORMAT("/v1/models/%s/plan", id), .body = FORMAT("{\"tests\":%s}", tests)));
    return id;
}

text_list new_panels(const char *model, const char *control_code, size_t count)
{
    text_list serials = {0};

    while (serials.count < count) {
        const char *serial = FORMAT("PANEL%06u", next_number++);
        EXPECT(201,
               POST("/v1/panels", "{'serial':'%s','model':'%s','control_code':'%s'}", serial, model, control_code));
        *LIST_ADD(arena, serials) = serial;
    }
    REQUIRE(serials.items);
    return serials;
}

const char *new_token(const char *role)
{
    return dig_text(EXPECT(201, POST("/v1/tokens", "{'name':'a %s','role':'%s'}", role, role)), "token");
}

const char *quoted_list(text_list texts)
{
    struct buffer joined = {.arena = arena};

    LIST_EACH (text, texts)
        buffer_join(&joined, "','", *text);
    return FORMAT("['%s']", buffer_string(&joined));
}

const char *new_run(const char *model, const char *test, text_list panels)
{
    const cJSON *run =
        EXPECT(201, POST("/v1/runs", "{'model':'%s','test':'%s','panels':%s}", model, test, quoted_list(panels)));

    return FORMAT("/v1/runs/%.0f", dig_number(run, "id"));
}

const char *at_hour(double hour)
{
    return arena_text(arena, timestamp_text(timestamp_add_hours(HOUR_ZERO, hour)).text);
}

double hour_now(void)
{
    return timestamp_hours_between(HOUR_ZERO, timestamp_now());
}

struct reply send_event(const char *run, const char *type, double hour, const char *more)
{
    return POST(FORMAT("%s/events", run), "{'type':'%s','at':'%s'%s%s}", type, at_hour(hour), *more ? "," : "", more);
}

const char *failure_of(const char *serial, const char *cause)
{
    return FORMAT("'panel':'%s','cause':'%s'", serial, cause);
}

const char *started_run(const char *model, const char *test, text_list panels)
{
    const char *run = new_run(model, test, panels);

    RECORD(run, "start", 0, "");
    return run;
}

const char *new_equipment(const char *fields)
{
    const char *id = FORMAT("EQ%u", next_number++);

    EXPECT(201, POST("/v1/equipment", "{'id':'%s','calibrations':[{'until':'2099-01-01T00:00:00Z'}],%s}", id, fields));
    return id;
}

const char *new_chamber_with(const char *more)
{
    return new_equipment(FORMAT("'kind':'climate_chamber','slots':20,'envelope':{'min_c':-40,'max_c':100,"
                                "'min_humidity_pct':10,'max_humidity_pct':98,'powers_panels':true}%s%s",
                                *more ? "," : "", more));
}

const char *new_chamber(void)
{
    return new_chamber_with("");
}

const cJSON *send_readings(const char *equipment, double from_hour, double until_hour, double temperature_c,
                           double humidity_pct)
{
    const char *humidity = isnan(humidity_pct) ? "" : FORMAT(",'humidity_pct':%g", humidity_pct);
    struct buffer readings = {.arena = arena};

    for (long step = lround(from_hour * 12); step <= lround(until_hour * 12); step++)
        buffer_join(&readings, ",",
                    FORMAT("{'at':'%s','temperature_c':%g%s}", at_hour((double)step / 12), temperature_c, humidity));
    return EXPECT(201, POST(FORMAT("/v1/equipment/%s/readings", equipment), "{'readings':[%s]}", readings.bytes));
}

const char *run_started_in(const char *equipment, const char *model, const char *test, size_t panels)
{
    const char *run = new_run(model, test, new_panels(model, "0A30G", panels));

    RECORD(run, "start", 0, FORMAT("'equipment':'%s'", equipment));
    return run;
}

const cJSON *await_item(const char *path)
{
    const cJSON *item = NULL;

    for (int tries = 0; tries < 600 && !(item = dig(GET("%s", path).json, "items.0")); tries++)
        sleep_seconds(0.1);
    REQUIRE(item);
    return item;
}
