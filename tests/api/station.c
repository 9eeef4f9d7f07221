#include "support/bench.h"

#include "common/file.h"

#include <signal.h>

TEST(each_scan_gets_one_line_and_a_bad_one_does_not_end_the_loop)
{
    const char *model = new_model();
    struct bench bench = bench_at(shared_server(), new_token("station"));
    static const char scans[] = "\xEF\xBB\xBFscan0001\r\n\r\nbad!\x1B[2J\nSCAN0002\tSCAN0001\rSCAN0003\0X\nSCAN0004";
    struct finished finished =
        process_run(scratch_file("scans", scans, sizeof scans - 1), ARGUMENTS(OPTIONS(bench), REGISTER(model)));
    static const char *const starts[] = {"OK SCAN0001: registered as TEST-",
                                         "REFUSED BAD! [2J: serial is",
                                         "OK SCAN0002",
                                         "REFUSED SCAN0001: serial is \"SCAN0001\", which was registered",
                                         "REFUSED SCAN0003?X",
                                         "OK SCAN0004"};
    const char *line = finished.output;

    CHECK_EQUAL(finished.status, 1);
    for (size_t i = 0; i < COUNT_OF(starts); i++, line = strchr(line, '\n') + 1) {
        CHECK_THAT(text_starts_with(line, starts[i]), "%s", line);
        REQUIRE(strchr(line, '\n'));
    }
    CHECK_TEXT(line, "");
    CHECK_EQUAL(dig_count(GET("/v1/panels?model=%s", model).json, "items"), 3);

    static const char notepad[] = "\xFF\xFES\0C\0A\0N\0A\0B\0\r\0\n";
    finished = process_run(scratch_file("scans", notepad, sizeof notepad),
                           ARGUMENTS(OPTIONS(bench), REGISTER(model), "--json"));
    CHECK_TEXT(dig_text(SUCCEEDS(finished).json, "reply.serial"), "SCANAB");
}

TEST(a_station_records_a_run_and_shows_it)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 2);
    struct bench bench = bench_at(shared_server(), new_token("station"));
    const cJSON *run =
        SUCCEEDS(RUN_WITH_INPUT(FORMAT("%s\n%s\n%s\n", panels.items[0], panels.items[1], panels.items[1]),
                                SPOOLING(bench), "run", "create", "--model", model, "--test", "thb", "--json"))
            .json;
    const char *id = FORMAT("%.0f", dig_number(run, "id"));

    SUCCEEDS(RUN(SPOOLING(bench), "run", "event", id, "start", "--at", at_hour(0)));
    SUCCEEDS(RUN(OPTIONS(bench), "run", "event", id, "failure", "--at", at_hour(30), "--panel", panels.items[0],
                 "--cause", "inverter"));
    CHECK_FAILS(RUN(SPOOLING(bench), "run", "event", id, "resume"), 1, "out of order");
    CHECK_FAILS(RUN(SPOOLING(bench), "run", "event", id, "void", "--event", "1", "--reason", "r"), 1, "engineer");
    CHECK_CONTAINS(RUN(OPTIONS(bench), "run", "show", id).output, FORMAT("%s  failed    30 h", panels.items[0]));
    CHECK_CONTAINS(RUN(OPTIONS(bench), "show", panels.items[0]).output, "failed, cause inverter  [a station]");
    CHECK_FAILS(RUN(OPTIONS(bench), "show", "../tokens"), 1, "no panel is registered");
    CHECK_TEXT(RUN(SPOOLING(bench), "sync").output, "0 delivered, 0 set aside, 0 waiting.\n");
}

TEST(a_station_loads_a_requested_run_by_scanning)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 2);
    struct bench bench = bench_at(shared_server(), new_token("station"));
    const cJSON *request = EXPECT(201, POST("/v1/requests", "{'model':'%s','tests':['shock']}", model));
    const char *id = FORMAT("%.0f", dig_number(request, "runs.0.id"));

    CHECK_FAILS(RUN(OPTIONS(bench), "run", "load", id), 1, "no panel was scanned");
    CHECK_FAILS(RUN(OPTIONS(bench), "run", "load", id, "NOSUCHPANEL"), 1, "expected a registered panel");
    CHECK_CONTAINS(
        RUN_WITH_INPUT(FORMAT("%s\r%s\r", panels.items[0], panels.items[1]), OPTIONS(bench), "run", "load", id).output,
        "shock with 2 panels, of 5 that it needs");
    SUCCEEDS(RUN(OPTIONS(bench), "run", "event", id, "start"));
    SUCCEEDS(RUN(OPTIONS(bench), "run", "event", id, "progress", "--side", "x+", "--pulses", "3"));
    CHECK_CONTAINS(RUN(OPTIONS(bench), "run", "show", id).output,
                   "pulses_x+: 3 of 3\n  pulses_x-: 0 of 3, not yet met");
}

TEST(offline_scans_are_queued_and_then_delivered_in_order_once)
{
    struct server *server = server_start(server_new(arena));
    struct bench bench = bench_at(server, server->token);

    server_stop(server, SIGTERM);
    CHECK_CONTAINS(RUN_WITH_INPUT("LOST0001\n", OPTIONS(bench), REGISTER("B154SW02-V3")).output,
                   "ERROR LOST0001: not confirmed");
    const char *output =
        SUCCEEDS(RUN_WITH_INPUT("LATE0002\nBAD\nLATE0001\n", SPOOLING(bench), REGISTER("B154SW02-V3"))).output;
    CHECK_CONTAINS(output, "QUEUED LATE0001");
    CHECK(!strstr(output, "OK"));
    CHECK_FAILS(RUN(SPOOLING(bench), "sync"), 1, "no answer from");

    /* As if the client had died after each delivery and before it could note it. */
    struct bench twin = bench;
    twin.spool = FORMAT("%s-twin", bench.spool);
    SUCCEEDS(RUN("cp", "-r", bench.spool, twin.spool));
    REQUIRE(file_write(FORMAT("%s/waiting/000000000000-torn.json", bench.spool), "{\"form", 6, 0600, &problem));

    timestamp before_restart = timestamp_now();
    server_start(server);
    struct bench astray = bench;
    astray.url = FORMAT("%s/v1", bench.url);
    CHECK_FAILS(RUN(SPOOLING(astray), "sync"), 1, "not as Panelproof's API does");
    struct finished finished = SUCCEEDS(RUN(SPOOLING(bench), "sync"));
    CHECK_CONTAINS(finished.output, "2 delivered, 1 set aside, 0 waiting");
    CHECK_CONTAINS(finished.output, "holds 2 refused records");
    CHECK_CONTAINS(finished.errors, "SET ASIDE BAD: serial is");
    CHECK_CONTAINS(SUCCEEDS(RUN(SPOOLING(twin), "sync")).output, "2 delivered");

    const cJSON *panels = SEND(server, "GET", "/v1/panels").json;
    timestamp registered_at;
    CHECK_EQUAL(dig_count(panels, "items"), 2);
    CHECK_TEXT(dig_text(panels, "items.0.serial"), "LATE0002");
    CHECK(timestamp_parse(dig_text(panels, "items.1.registered_at"), &registered_at) && registered_at < before_restart);
}

TEST(a_wrong_token_or_a_later_format_keeps_records_waiting)
{
    const char *model = new_model();
    struct bench bench = bench_at(shared_server(), "ppt_revoked");
    static const char future[] = "{\"format\":2,\"body\":[]}";

    CHECK_CONTAINS(RUN_WITH_INPUT("WAIT0001\n", SPOOLING(bench), REGISTER(model)).output, "does not know the token");
    bench.token_file = bench_at(shared_server(), new_token("station")).token_file;
    REQUIRE(file_write(FORMAT("%s/waiting/000000000009-x.json", bench.spool), future, strlen(future), 0600, &problem));
    CHECK_FAILS(RUN(SPOOLING(bench), "sync"), 1, "a later release must deliver it");
    EXPECT(200, GET("/v1/panels/WAIT0001"));
}

TEST(a_failure_queued_offline_counts_even_if_the_run_is_finished_meanwhile)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 2);
    const char *run = new_run(model, "thb", panels);
    const char *id = strrchr(run, '/') + 1;
    struct bench bench = bench_at(shared_server(), new_token("station"));

    RECORD(run, "start", 0, "");
    CHECK_FAILS(
        RUN(SPOOLING(cut_off(bench)), "run", "event", id, "failure", "--panel", panels.items[0], "--cause", "invertor"),
        1, "--cause is \"invertor\"");
    CHECK_CONTAINS(RUN(SPOOLING(cut_off(bench)), "run", "event", id, "failure", "--panel", panels.items[0], "--cause",
                       "inverter", "--at", at_hour(100))
                       .output,
                   "QUEUED");
    RECORD(run, "finish", 250, "");
    CHECK_CONTAINS(RUN(SPOOLING(bench), "sync").output, "1 delivered");
    CHECK_EQUAL(dig_number(GET("/v1/models/%s/mtbf", model).json, "counted_failures.0.hours"), 100);
    CHECK_FAILS(RUN(SPOOLING(bench), "run", "event", id, "failure", "--panel", panels.items[1], "--cause", "cell"), 1,
                "only an engineer");
}
