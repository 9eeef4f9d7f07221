#include "support/factory.h"
#include "support/modbus_rig.h"

#include "common/file.h"

#include <signal.h>
#include <stdio.h>

static struct rig *rig_with_no_server(const char *script)
{
    return rig_new(script, NULL, "ppt_unused", "TH-1");
}

/* The JSON lines of one kind, as a list. */
static const cJSON *lines_of(const char *output, const char *event)
{
    struct buffer lines = {.arena = arena};

    for (const char *line = output; (line = strstr(line, FORMAT("{\"event\":\"%s\"", event))); line++)
        buffer_join(&lines, ",", arena_copy(arena, line, strcspn(line, "\n")));
    const char *list = FORMAT("{\"items\":[%s]}", buffer_string(&lines));
    return json_parse(arena, list, strlen(list), &problem);
}

static int count_in(const struct rig *rig, const char *folder)
{
    const cJSON *bodies = rig_spooled(rig, folder);
    const cJSON *body;
    int count = 0;

    cJSON_ArrayForEach (body, bodies)
        count += dig_count(body, "readings");
    return count;
}

TEST(a_probe_needs_no_server_and_fails_unless_all_is_read)
{
    struct modbus_server *controller = modbus_server_listen(modbus_server_new("..uu"));
    const char *printed = SUCCEEDS(RUN(STATION, "chamber-map", "watlow-f4")).output;
    const char *map = scratch_file("mine.json", printed, strlen(printed));

#define PROBE STATION, "chamber", "--probe", "--controller", modbus_server_address(controller), "--map", map
    CHECK_CONTAINS(SUCCEEDS(RUN(PROBE)).output, "Z READING 20.1 C (68.2 F), 80 %RH\n");
    CHECK_EQUAL(dig_number(SUCCEEDS(RUN(PROBE, "--json")).json, "temperature_c"), 20.2);
    CHECK_FAILS(RUN(PROBE), 1, "humidity: register 105 holds 1, an input error; if there is no such sensor");
    CHECK_CONTAINS(SUCCEEDS(RUN(PROBE, "--no-humidity")).output, "READING 20.4 C (68.7 F)\n");
    CHECK_FAILS(RUN(PROBE, "--unit-id", "250"), 1, "--unit-id is 250");
}

TEST(polling_needs_a_controller_equipment_a_token_and_a_spool)
{
    struct rig *rig = rig_with_no_server("");

#define BARE "chamber", "--controller", modbus_server_address(rig->controller), "--map", "watlow-f4"
    CHECK_FAILS(RUN(RIG_STATION(rig), "chamber", "--map", "watlow-f4"), 2, "--controller is missing");
    CHECK_FAILS(RUN(RIG_STATION(rig), BARE), 2, "--equipment is missing");
    CHECK_FAILS(RUN(STATION, "--server", rig->url, BARE, "--equipment", "TH-1"), 2, "--spool is missing");
    CHECK_FAILS(RUN(STATION, "--server", rig->url, "--spool", rig->spool, BARE, "--equipment", "TH-1"), 2,
                "--token-file is missing");
    CHECK_EQUAL(modbus_server_traffic(rig->controller).connections, 0);
}

TEST(each_misbehaviour_leaves_a_gap_and_the_next_value_is_fresh)
{
    static const char *const causes[] = {"no answer from", "dropped the connection", "no answer from",
                                         "does not fit",   "does not fit",           "no answer from"};
    struct rig *rig = rig_with_no_server(".s.d.l.i.n.h.txe.");
    const char *output = SUCCEEDS(RUN(RIG_CHAMBER(rig), "--polls", "17", "--timeout-seconds", "1", "--json")).output;
    const cJSON *gaps = lines_of(output, "gap");

    CHECK_TEXT(rig_trace(rig), "20.1 20.3 20.5 20.7 20.9 21.1 21.3 21.4 - - 21.7");
    CHECK_EQUAL(dig_count(gaps, "items"), 6);
    for (size_t i = 0; i < COUNT_OF(causes); i++)
        CHECK_CONTAINS(dig_text(gaps, FORMAT("items.%zu.detail", i)), causes[i]);
    CHECK_CONTAINS(output, "register 100 gives Modbus exception 4");
    CHECK_EQUAL(modbus_server_traffic(rig->controller).other_requests, 0);
}

TEST(each_outage_is_reported_once_from_its_first_failed_poll)
{
    struct rig *rig = rig_with_no_server(".dd.dddddd.ddd.");
    const cJSON *gaps = lines_of(SUCCEEDS(RUN(RIG_CHAMBER(rig), "--polls", "15", "--json")).output, "gap");
    const cJSON *bodies = rig_spooled(rig, "waiting");

    CHECK_TEXT(rig_trace(rig), "20.1 20.4 fault | 21.1 fault | 21.5");
    CHECK_TEXT(dig_text(bodies, "0.fault_at"), dig_text(gaps, "items.2.at"));
    CHECK_TEXT(dig_text(bodies, "1.fault_at"), dig_text(gaps, "items.8.at"));
    CHECK_CONTAINS(dig_text(bodies, "0.fault"), "dropped the connection");
}

TEST(a_broken_sensor_neither_costs_the_other_value_nor_hides_a_dead_controller)
{
    struct rig *rig = rig_with_no_server("uuuddd.udd");

    SUCCEEDS(RUN(RIG_CHAMBER(rig), "--polls", "10", "--fault-after", "2"));
    CHECK_TEXT(rig_trace(rig), "20.1 20.2 fault | 20.3 fault | 20.7 20.8 fault");
    CHECK_CONTAINS(dig_text(rig_spooled(rig, "waiting"), "0.fault"), "humidity: register 105");
    CHECK(!dig(rig_spooled(rig, "waiting"), "0.readings.0.humidity_pct"));
}

TEST(a_controller_that_refuses_connections_is_read_once_it_is_back)
{
    struct rig *rig = rig_with_no_server(NULL);
    struct rig *never = rig_with_no_server(NULL);

    rig_start(rig, "3600");
    rig_await(rig, "GAP cannot connect", 5);
    CHECK_TEXT(rig_trace(rig), "fault");
    modbus_server_listen(rig->controller);
    rig_await(rig, "READING", 2);
    CHECK_EQUAL(rig_stop(rig, SIGTERM), 0);
    CHECK(text_starts_with(rig_trace(rig), "fault | 20.1 20.2"));
    CHECK_FAILS(RUN(RIG_CHAMBER(never), "--polls", "1"), 1, "no poll gave a value");
}

TEST(a_stop_signal_spools_what_is_held)
{
    static const int signals[] = {SIGTERM, SIGINT};

    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct rig *rig = rig_with_no_server("");
        rig_start(rig, "3600");
        rig_await(rig, "READING", 3);
        CHECK_TEXT(rig_trace(rig), "");
        CHECK_EQUAL(rig_stop(rig, signals[i]), 0);
        CHECK_EQUAL(count_in(rig, "waiting"), rig_printed(rig, "READING"));
    }
}

TEST(a_kill_loses_only_the_open_batch)
{
    struct rig *rig = rig_with_no_server("");

    rig_start(rig, "0.09"); /* five polls at most */
    rig_await(rig, "READING", 20);
    CHECK_EQUAL(rig_stop(rig, SIGKILL), 128 + SIGKILL);
    CHECK(count_in(rig, "waiting") >= rig_printed(rig, "READING") - 6);
}

TEST(readings_outlast_a_spool_that_cannot_be_written)
{
    struct rig *rig = rig_with_no_server("");
    const char *waiting = FORMAT("%s/waiting", rig->spool);
    const char *away = FORMAT("%s/away", rig->spool);

    rig_start(rig, "0");
    rig_await(rig, "READING", 2);
    REQUIRE(rename(waiting, away) == 0);
    rig_await(rig, "ERROR readings are held in memory only", 3);
    REQUIRE(rename(away, waiting) == 0);
    CHECK_EQUAL(rig_stop(rig, SIGTERM), 0);
    CHECK(count_in(rig, "waiting") >= rig_printed(rig, "READING")); /* a write cut short by the move is repeated */

    rig_start(rig, "3600");
    rig_await(rig, "READING", rig_printed(rig, "READING") + 2);
    REQUIRE(folder_remove(waiting));
    CHECK_EQUAL(rig_stop(rig, SIGTERM), 1);
    CHECK_EQUAL(rig_printed(rig, "the last readings are lost"), 1);
}
