#include "support/bench.h"

#include "common/file.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#define ELECTRICAL "[{'step':'test','measurements':['supply_voltage_v']},{'step':'look'}]"

static struct bench bench_for(const char *steps, const char *more)
{
    return bench_at(shared_server(), new_station(steps, more).token);
}

static const cJSON *steps_of(const char *serial)
{
    return GET("/v1/steps?serial=%s", serial).json;
}

TEST(an_operator_signs_on_and_fails_a_panel_by_its_defect_code)
{
    const char *const *panels = new_panels(new_model_with_route("[{'step':'look'},{'step':'more'}]"), "0A30G", 3).items;
    struct bench bench = bench_for("'look'", "'needs_operator':true");

    EXPECT(201, POST("/v1/operators", "{'badge':'LOOP1'}"));
    struct finished finished = RUN_WITH_INPUT(
        FORMAT("%s\nBADGE:NOBODY\nloop1\n%s\nmura\nMISREAD1\n%s\nscratch\ncancel\n%s\n%s\nsign-off\n%s\n", panels[0],
               panels[0], panels[1], panels[2], panels[2], panels[2]),
        SPOOLING(bench), "step");
    CHECK_TEXT(first_words(finished.output),
               "REFUSED REFUSED NEXT PASS NEXT REFUSED FAIL NEXT NEXT PASS REFUSED NEXT REFUSED");
    CHECK_CONTAINS(finished.output, "look passed. Next: more");
    CHECK_EQUAL(finished.status, 1);
    CHECK_TEXT(dig_text(steps_of(panels[1]), "items.0.defect"), "mura");
    CHECK_TEXT(dig_text(steps_of(panels[1]), "items.0.operator"), "LOOP1");
}

TEST(offline_there_is_no_pass_and_a_misread_defect_makes_none_later)
{
    const char *const *panels = new_panels(new_model_with_route("[{'step':'look'}]"), "0A30G", 3).items;
    struct test_station station = new_station("'look'", "'needs_operator':true");
    struct bench bench = bench_at(shared_server(), station.token);

    EXPECT(201, POST("/v1/operators", "{'badge':'LOOP2'}"));
    SUCCEEDS(RUN(SPOOLING(bench), "sync"));
    struct finished finished = RUN_WITH_INPUT(
        FORMAT("LOOP2\n%s\nMURA\n%s\nMURRA\n%s\n", panels[0], panels[1], panels[2]), SPOOLING(cut_off(bench)), "step");
    CHECK_TEXT(first_words(finished.output), "NEXT QUEUED NEXT QUEUED NEXT QUEUED");
    CHECK_EQUAL(finished.status, 1);

    finished = SUCCEEDS(RUN(SPOOLING(bench), "sync"));
    CHECK_CONTAINS(finished.output, "2 delivered, 1 set aside, 0 waiting");
    CHECK_CONTAINS(finished.errors, "defect is \"MURRA\"");
    CHECK_TEXT(dig_text(panel_now(panels[0]), "stage"), "finished");
    CHECK_TEXT(dig_text(panel_now(panels[1]), "stage"), "repair");
    CHECK_TEXT(dig_text(panel_now(panels[2]), "stage"), "registered");
    CHECK_TEXT(STEP(panels[2], "look", ""), "passed");
    CHECK_CONTAINS(dig_text(panel_now(panels[2]), "cannot_ship_because.0"), "may be a failure");
    CHECK_TEXT(dig_text(GET("/v1/backlog?station=%s", station.id).json, "items.0.serial"), panels[2]);
}

TEST(no_order_of_scans_turns_a_defect_into_a_pass)
{
    const char *const *panels = new_panels(new_model_with_route("[{'step':'look'}]"), "0A30G", 4).items;
    struct bench bench = bench_for("'look','repair'", "'needs_operator':true");

    EXPECT(201, POST("/v1/operators", "{'badge':'LOOP3'}"));
    CHECK_TEXT(first_words(RUN_WITH_INPUT(FORMAT("MURA\nLOOP3\n%s\nMUR\n%s\n", panels[0], panels[1]), SPOOLING(bench),
                                          "step", "--step", "look")
                               .output),
               "NEXT NEXT FAIL REFUSED REFUSED");
    CHECK_TEXT(first_words(RUN_WITH_INPUT(FORMAT("LOOP3\n%s\nMURA\n%s\n%s\n", panels[1], panels[1], panels[2]),
                                          SPOOLING(bench), "step", "--step", "look", "--then-scan", "cell")
                               .output),
               "NEXT REFUSED REFUSED");

    RUN_WITH_INPUT(
        FORMAT("LOOP3\nMURA\n%s\n%s\nMURA\n%s\nCANCEL\n%s\n", panels[2] + 2, panels[2], panels[3], panels[3]),
        SPOOLING(cut_off(bench)), "step", "--step", "look");
    SUCCEEDS(RUN(SPOOLING(bench), "sync"));
    CHECK_TEXT(dig_text(panel_now(panels[2]), "stage"), "repair");
    SUCCEEDS(RUN(SPOOLING(bench), "repair", panels[3], "--action", "Cleaned", "--operator", "LOOP3"));
    CHECK_TEXT(dig_text(panel_now(panels[3]), "due_step"), "look");
}

TEST(a_fixture_that_does_not_finish_makes_no_pass)
{
    static const char *const cases[][3] = {
        {"echo '{\"supply_voltage_v\": 3.3}'; exit 3", "REPEAT", "ended with the status 3"},
        {"echo '{\"supply_voltage_v\": 3.3}'; sleep 60", "REPEAT", "stopped after 1 s"},
        {"echo '{\"supply_voltage_v\": NaN}'", "REPEAT", "expected a finite number"},
        {"echo '{\"supply_volt'", "REPEAT", "the fixture's output"},
        {"cat", "REPEAT", "it is empty"},
        {"yes", "REPEAT", "printed more than"},
        {"echo '{\"serial\": \"OTHER001\", \"supply_voltage_v\": 3.3}'", "REFUSED", "are of \"OTHER001\""},
        {"printf 'serial,supply_voltage_v\\n%s,3.6\\n' $PANELPROOF_SERIAL", "PASS", "test passed"},
        {"echo '{\"supply_voltage_v\": 3.61}'; exit 1", "FAIL", "over its maximum of 3.6"},
    };
    const char *serial = new_panels(new_model_with_route(ELECTRICAL), "0A30G", 1).items[0];
    struct bench bench = bench_for("'test'", "");

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *output =
            RUN(SPOOLING(bench), "step", serial, "--measure", cases[i][0], "--measure-seconds", "1").output;
        CHECK_TEXT(first_words(output), cases[i][1]);
        CHECK_CONTAINS(output, cases[i][2]);
    }
}

TEST(an_openhtf_record_keeps_its_time_and_is_stored_once)
{
    const char *serial = new_panels(new_model_with_route(ELECTRICAL), "0A30G", 1).items[0];
    struct bench bench = bench_for("'test'", "");
    const char *record =
        JSON("{'dut_id':'%s','station_id':'rig','outcome':'PASS','start_time_millis':1736121600000,'end_time_millis':"
             "1736121609500,"
             "'phases':[{'measurements':{'supply_voltage_v':{'outcome':'PASS','measured_value':3.3}}}]}",
             serial);

    CHECK_TEXT(
        dig_text(SUCCEEDS(RUN_WITH_INPUT(record, SPOOLING(bench), "step", "--values", "-", "--json")).json, "status"),
        "pass");
    bench = bench_for("'test'", "");
    CHECK_CONTAINS(RUN_WITH_INPUT(record, SPOOLING(bench), "step", "--values", "-").output, "stored already");
    CHECK_EQUAL(dig_count(steps_of(serial), "items"), 1);
    CHECK_TEXT(dig_text(steps_of(serial), "items.0.at"), "2025-01-06T00:00:09.500Z");
}

TEST(parts_are_scanned_after_their_panel_and_replaced_in_repair)
{
    const char *const *panels = new_panels(new_model_with_route("[{'step':'fit'},{'step':'look'}]"), "0A30G", 3).items;
    struct bench bench = bench_for("'fit','repair'", "");
    const char *output = RUN_WITH_INPUT(FORMAT("%s\n[)>\03606\0351TINVLOT\035SINV%s\036\004\nCT%s\n%s\nCANCEL\n",
                                               panels[0], panels[0], panels[0], panels[1]),
                                        SPOOLING(bench), "step", "--step", "fit", "--lot", "cell=C7", "--then-scan",
                                        "inverter", "--then-scan", "alias")
                             .output;

    CHECK_TEXT(first_words(output), "PASS REFUSED");
    EXPECT(201, POST("/v1/holds", "{'lot':'HELDLOT1','reason':'r'}"));
    CHECK_CONTAINS(RUN(SPOOLING(bench), "step", panels[2], "--step", "fit", "--lot", "cell=HELDLOT1").output,
                   "now on hold");
    const cJSON *parts = GET("/v1/components?panel=CT%s", panels[0]).json;
    CHECK_TEXT(dig_text(dig_item(parts, "items", "kind", "cell"), "lot"), "C7");
    CHECK_TEXT(dig_text(dig_item(parts, "items", "serial", FORMAT("INV%s", panels[0])), "lot"), "INVLOT");
    CHECK_FAILS(RUN(SPOOLING(bench), "step", "--lot", "C7"), 1, "--lot is \"C7\"; expected KIND=LOT");

    for (int i = 0; i < 2; i++)
        CHECK_TEXT(STEP(panels[i], "fit", "'defect':'mura'"), "failed");
    SUCCEEDS(RUN_WITH_INPUT(FORMAT("%s\nNew inverter\nNEW%s\n", panels[0], panels[0]), SPOOLING(bench), "repair",
                            "--then-scan", "inverter"));
    CHECK_TEXT(dig_text(steps_of(panels[0]), "items.2.summary"), "Repaired, and sent to fit: New inverter");
    CHECK_EQUAL(dig_count(GET("/v1/components?serial=NEW%s", panels[0]).json, "items"), 1);
    SUCCEEDS(RUN(SPOOLING(bench), "scrap", panels[1], "--reason", "Cracked"));
    CHECK_TEXT(dig_text(panel_now(panels[1]), "stage"), "scrapped");
}

TEST(a_part_is_found_by_the_very_scan_that_fitted_it)
{
    const char *panel = new_panels(new_model_with_route("[{'step':'fit'},{'step':'look'}]"), "0A30G", 1).items[0];
    const char *scan = FORMAT("(21)010061414100001221X%s", panel + strlen(panel) - 6);
    struct bench bench = bench_for("'fit'", "");

    SUCCEEDS(RUN_WITH_INPUT(FORMAT("%s\n%s\n", panel, scan), SPOOLING(bench), "step", "--step", "fit", "--then-scan",
                            "inverter"));
    CHECK_TEXT(dig_text(GET("/v1/components?panel=%s", panel).json, "items.0.serial"), scan);
    CHECK_EQUAL(dig_count(GET("/v1/components?serial=%s", scan).json, "items"), 1);
}

TEST(a_config_file_gives_what_the_command_line_does_not)
{
    const char *const *panels = new_panels(new_model_with_route("[{'step':'fit'},{'step':'look'}]"), "0A30G", 1).items;
    struct bench bench = bench_for("'fit','look'", "");
    const char *folder = scratch_folder(arena), *path = FORMAT("%s/station.conf", folder);
    const char *text = FORMAT("\xEF\xBB\xBF# Line 1\r\nserver = %s\r\ntoken-file = "
                              "\"%s\"\r\nspool=kept\r\n\r\n[step]\r\nstep = fit\r\n[scrap]\r\nreason = x\r\n",
                              bench.url, bench.token_file);

    REQUIRE(file_write(path, text, strlen(text), 0600, &problem));
    CHECK_CONTAINS(RUN(STATION, "--config", path, "step", panels[0]).output, "fit passed");
    CHECK_CONTAINS(RUN(STATION, "step", "--step", "look", panels[0], "--config", path).output, "look passed");
    CHECK(access(FORMAT("%s/kept/waiting", folder), F_OK) == 0);
    const char *variable = FORMAT("PANELPROOF_CONFIG=%s", path);
    SUCCEEDS(RUN("env", variable, STATION, "sync"));
    CHECK_FAILS(RUN("env", variable, STATION, "--config", "/dev/null", "sync"), 2, "--spool is missing");
    REQUIRE(file_write(path, "\r\nspol = x", 10, 0600, &problem));
    CHECK_FAILS(RUN(STATION, "--config", path, "sync"), 1, "line 2: \"spol\" is not an option");
}

TEST(a_station_with_a_wrong_clock_is_told_and_keeps_the_servers_time)
{
    const char *serial = new_panels(new_model_with_route("[{'step':'look'}]"), "0A30G", 1).items[0];
    struct bench bench = bench_for("'look'", "");
    struct finished finished = SUCCEEDS(RUN("env", "ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0", "faketime",
                                            "-f", "+3h", SPOOLING(bench), "step", serial));
    timestamp at;

    CHECK_CONTAINS(finished.errors, "180 minutes ahead of the server's");
    CHECK(timestamp_parse(dig_text(steps_of(serial), "items.0.at"), &at) &&
          fabs(timestamp_hours_between(at, timestamp_now())) < 0.05);
}

static const char *read_until(int terminal, const char *part)
{
    struct buffer seen = {.arena = arena};
    char byte;

    while (!strstr(buffer_string(&seen), part) && poll(&(struct pollfd){terminal, POLLIN}, 1, 60000) > 0 &&
           read(terminal, &byte, 1) == 1)
        buffer_add(&seen, &byte, 1);
    return buffer_string(&seen);
}

TEST(a_terminal_gets_a_coloured_banner_and_a_beep_after_a_tab)
{
    const char *serial = new_panels(new_model_with_route("[{'step':'look'}]"), "0A30G", 1).items[0];
    struct bench bench = bench_for("'look'", "");
    int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);

    REQUIRE(terminal >= 0 && unlockpt(terminal) == 0);
    const char *name = arena_text(arena, ptsname(terminal));
    int held_open = open(name, O_RDWR | O_NOCTTY | O_CLOEXEC);
    pid_t client = process_start(ARGUMENTS("env", "-u", "NO_COLOR", SPOOLING(bench), "step"), name, name, name);
    REQUIRE(write(terminal, "MISREAD1\r", 9) == 9);
    CHECK_CONTAINS(read_until(terminal, "\a\a\a"), "\033[37;41m");
    REQUIRE(write(terminal, FORMAT("%s\t", serial), strlen(serial) + 1) > 0);
    const char *shown = read_until(terminal, "\a");
    CHECK_CONTAINS(shown, "\033[30;42m");
    CHECK_CONTAINS(shown, FORMAT("PASS %s", serial));
    REQUIRE(write(terminal, "\004", 1) == 1);
    CHECK_EQUAL(process_wait(client), 1);
    close(held_open);
    close(terminal);
}
