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
    CHECK_TEXT(rig_trace(rig), "20.1 20.2 fault | 20.3 fault | 20.7 20.8 fault | fault");
    CHECK_CONTAINS(dig_text(rig_spooled(rig, "waiting"), "0.fault"), "humidity: register 105");
    CHECK_TEXT(dig_text(rig_spooled(rig, "waiting"), "0.fault_sensor"), "humidity");
    CHECK(!dig(rig_spooled(rig, "waiting"), "1.fault_sensor"));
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

static double stored_count(const struct server *server, const char *equipment)
{
    return dig_number(EXPECT(200, SEND(server, "GET", FORMAT("/v1/equipment/%s/readings", equipment))), "count");
}

TEST(the_server_gets_the_readings_and_an_alert_for_each_outage)
{
    struct rig *rig = rig_new("..dddd.uudddd", shared_server()->url, new_token("station"), new_chamber());
    const cJSON *gaps = lines_of(SUCCEEDS(RUN(RIG_CHAMBER(rig), "--polls", "13", "--json")).output, "gap");
    const cJSON *chart = EXPECT(200, GET("/v1/equipment/%s/readings", rig->equipment));
    const cJSON *alerts = EXPECT(200, GET("/v1/alerts?equipment=%s&kind=silent_chamber", rig->equipment));
    const cJSON *lasting = EXPECT(200, GET("/v1/alerts?equipment=%s&lasting=true", rig->equipment));

    CHECK_TEXT(rig_trace(rig), "");
    CHECK_EQUAL(dig_number(chart, "count"), 5);
    CHECK_EQUAL(dig_number(chart, "readings.2.temperature_c"), 20.7);
    CHECK_EQUAL(dig_number(chart, "readings.2.humidity_pct"), 80);
    CHECK(!dig(chart, "readings.3.humidity_pct"));
    CHECK_EQUAL(dig_count(alerts, "items"), 3);
    CHECK_TEXT(dig_text(alerts, "items.0.at"), dig_text(gaps, "items.0.at"));
    CHECK_TEXT(dig_text(alerts, "items.0.cleared_at"), dig_text(chart, "readings.2.at"));
    CHECK_EQUAL(dig_count(lasting, "items"), 1);
    CHECK_TEXT(dig_text(lasting, "items.0.at"), dig_text(gaps, "items.4.at"));
}

TEST(a_wrong_id_or_token_is_told_before_the_first_poll)
{
    const char *equipment = new_chamber();
    const char *const cases[][3] = {
        {new_token("station"), "NO-SUCH", "NO-SUCH"},
        {"ppt_revoked", equipment, "does not know the token"},
        {new_token("viewer"), equipment, "station"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig *rig = rig_new("", shared_server()->url, cases[i][0], cases[i][1]);
        CHECK_FAILS(RUN(RIG_CHAMBER(rig), "--polls", "1"), 1, cases[i][2]);
        CHECK_EQUAL(modbus_server_traffic(rig->controller).connections, 0);
    }
}

TEST(a_refused_batch_is_kept_and_fails_the_command)
{
    struct rig *rig = rig_new("", shared_server()->url, new_token("station"), new_chamber());
    const char *body = JSON("{\\'readings\\':[{\\'at\\':\\'2098-01-01T00:00:00Z\\',\\'temperature_c\\':20}]}");
    const char *record = JSON("{'format':1,'key':'k','subject':'s','path':'/v1/equipment/%s/readings','body':'%s'}",
                              rig->equipment, body);

    REQUIRE(folder_make(FORMAT("%s/waiting", rig->spool), 0700, &problem));
    REQUIRE(file_write(FORMAT("%s/waiting/000000000001-k.json", rig->spool), record, strlen(record), 0600, &problem));
    CHECK_FAILS(RUN(RIG_CHAMBER(rig), "--polls", "2"), 1, "1 refused record went to");
    CHECK_EQUAL(count_in(rig, "set-aside"), 1);
    CHECK_EQUAL(stored_count(shared_server(), rig->equipment), 2);
}

TEST(two_chambers_share_a_spool)
{
    enum { CHAMBERS = 2 };
    struct rig *rigs[CHAMBERS];

    for (size_t i = 0; i < CHAMBERS; i++) {
        rigs[i] = rig_new("", shared_server()->url, new_token("station"), new_chamber());
        rigs[i]->spool = rigs[0]->spool;
        rigs[i]->token_file = rigs[0]->token_file;
        rig_start(rigs[i], "0.1");
    }
    rig_await(rigs[1], "READING", 20);
    rig_await(rigs[0], "READING", 20);
    for (size_t i = 0; i < CHAMBERS; i++)
        CHECK_EQUAL(rig_stop(rigs[i], SIGTERM), 0);
    SUCCEEDS(RUN(RIG_STATION(rigs[0]), "sync"));
    for (size_t i = 0; i < CHAMBERS; i++)
        CHECK_EQUAL(stored_count(shared_server(), rigs[i]->equipment), rig_printed(rigs[i], "READING"));
}

static void thaw(void *server)
{
    if (((struct server *)server)->pid > 0)
        kill(((struct server *)server)->pid, SIGCONT);
}

TEST(no_reading_is_lost_to_a_server_that_is_away_and_then_hangs)
{
    struct server *server = server_start(server_new(arena));
    struct rig *rig = rig_new("", server->url, server->token, "TH-1");

    arena_adopt(arena, server, thaw);
    server_stop(server, SIGTERM);
    rig_start(rig, "0.5");
    rig_await(rig, "QUEUED records wait in the spool: no answer", 1);

    /* It returns without knowing the chamber: the backlog waits until it does. */
    server_start(server);
    rig_await(rig, "ERROR records wait in the spool", 1);
    EXPECT(201, SEND(server, "POST", "/v1/equipment",
                     JSON("{'id':'TH-1','kind':'climate_chamber','slots':1,'envelope':{'min_c':0,'max_c':60}}")));
    rig_await(rig, "DELIVERED", 1);

    /* Were polling or spooling to wait for the frozen server, its time-out would be printed first. */
    int obstacles = rig_printed(rig, "QUEUED");
    REQUIRE(kill(server->pid, SIGSTOP) == 0);
    rig_await(rig, "READING", rig_printed(rig, "READING") + 100);
    CHECK(cJSON_GetArraySize(rig_spooled(rig, "waiting")) >= 3);
    CHECK_EQUAL(rig_printed(rig, "QUEUED"), obstacles);
    CHECK_EQUAL(rig_stop(rig, SIGTERM), 0);

    thaw(server);
    CHECK_CONTAINS(SUCCEEDS(RUN(RIG_STATION(rig), "sync")).output, " 0 set aside, 0 waiting");
    CHECK_EQUAL(stored_count(server, "TH-1"), rig_printed(rig, "READING"));
}
