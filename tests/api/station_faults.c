#include "support/bench.h"

#include "support/relay.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

/* An invalid attempt may be made any number of times, so only its key keeps one from being stored twice. */
#define ALWAYS_INVALID "[{'step':'test','measurements':['supply_voltage_v']}]"

static int attempts_on(const char *model)
{
    return dig_count(GET("/v1/steps?model=%s&limit=1000", model).json, "items");
}

static pid_t start_scanning(const char *const *arguments, text_list serials, const char **output_path)
{
    const char *scans = scans_of(serials);

    *output_path = scratch_file("output", "", 0);
    return process_start(arguments, scratch_file("scans", scans, strlen(scans)), *output_path, "/dev/null");
}

static int count_lines(const char *path)
{
    int count = 0;

    for (const char *text = read_text(path); (text = strchr(text, '\n')); text++)
        count++;
    return count;
}

TEST(a_reply_that_is_lost_after_the_commit_doubles_nothing)
{
    const char *model = new_model_with_route(ALWAYS_INVALID);
    text_list panels = new_panels(model, "0A30G", 3);
    struct bench bench = bench_at(shared_server(), new_station("'test'", "").token), cut = bench;

    cut.url = relay_that_loses_replies(shared_server(), "POST /v1/steps", 100);
    CHECK_TEXT(first_words(RUN_WITH_INPUT(scans_of(panels), SPOOLING(cut), "step").output), "QUEUED QUEUED QUEUED");
    CHECK_EQUAL(attempts_on(model), 1);
    cut.url = relay_that_loses_replies(shared_server(), "POST /v1/batches", 100);
    CHECK_CONTAINS(RUN(SPOOLING(cut), "sync").output, "0 delivered, 0 set aside, 3 waiting");
    CHECK_EQUAL(attempts_on(model), 3);
    CHECK_CONTAINS(SUCCEEDS(RUN(SPOOLING(bench), "sync")).output, "3 delivered");
    CHECK_EQUAL(attempts_on(model), 3);

    cut.url = relay_that_loses_replies(shared_server(), "POST /v1/steps", 2);
    CHECK_TEXT(first_words(RUN(OPTIONS(cut), "step", panels.items[0]).output), "REPEAT");
    CHECK_EQUAL(attempts_on(model), 4);
}

TEST(a_client_killed_while_it_spools_or_delivers_loses_and_doubles_nothing)
{
    const char *model = new_model_with_route(ALWAYS_INVALID), *output;
    text_list panels = new_panels(model, "0A30G", 1), scans = {0};
    struct bench bench = bench_at(shared_server(), new_station("'test'", "").token);

    while (scans.count < 900)
        *LIST_ADD(arena, scans) = panels.items[0];
    pid_t client = start_scanning(ARGUMENTS(SPOOLING(cut_off(bench)), "step"), scans, &output);
    for (double end = monotonic_seconds() + 60; count_lines(output) < 200 && monotonic_seconds() < end;)
        sleep_seconds(0.001);
    kill(client, SIGKILL);
    process_wait(client);
    int spooled = (int)dig_number(RUN(SPOOLING(cut_off(bench)), "sync", "--json").json, "waiting");
    CHECK_THAT(spooled == count_lines(output) || spooled == count_lines(output) + 1, "%d spooled, %d told", spooled,
               count_lines(output));

    client = process_start(ARGUMENTS(SPOOLING(bench), "sync"), "/dev/null", "/dev/null", "/dev/null");
    await_item(FORMAT("/v1/steps?model=%s&limit=1", model));
    kill(client, SIGKILL);
    process_wait(client);
    CHECK_CONTAINS(SUCCEEDS(RUN(SPOOLING(bench), "sync")).output, "0 set aside, 0 waiting");
    CHECK_EQUAL(attempts_on(model), spooled);
}

TEST(two_clients_share_one_spool)
{
    const char *model = new_model_with_route(ALWAYS_INVALID), *output;
    text_list panels = new_panels(model, "0A30G", 40);
    struct bench bench = bench_at(shared_server(), new_station("'test'", "").token);
    const pid_t clients[] = {
        start_scanning(ARGUMENTS(SPOOLING(cut_off(bench)), "step"), panels, &output),
        start_scanning(ARGUMENTS(SPOOLING(cut_off(bench)), "step"), panels, &output),
        start_scanning(ARGUMENTS(SPOOLING(bench), "step"), panels, &output),
        start_scanning(ARGUMENTS(SPOOLING(bench), "sync"), panels, &output),
    };

    for (size_t i = 0; i < COUNT_OF(clients); i++)
        process_wait(clients[i]);
    SUCCEEDS(RUN(SPOOLING(bench), "sync"));
    CHECK_EQUAL(attempts_on(model), 120);
}

TEST(a_full_disk_is_said_at_each_scan)
{
    const char *model = new_model_with_route(ALWAYS_INVALID);
    struct bench bench = bench_at(shared_server(), new_station("'test'", "").token);

    REQUIRE(mkdir(bench.spool, 0700) == 0 && symlink("/dev/full", FORMAT("%s/counter", bench.spool)) == 0);
    const char *output =
        RUN_WITH_INPUT(scans_of(new_panels(model, "0A30G", 2)), SPOOLING(cut_off(bench)), "step").output;
    CHECK_TEXT(first_words(output), "ERROR ERROR");
    CHECK_CONTAINS(output, "No space left on device");
}

TEST(a_step_waits_for_the_one_before_which_an_idle_client_delivers)
{
    const char *model = new_model_with_route("[{'step':'first'},{'step':'second'}]");
    const char *serial = new_panels(model, "0A30G", 1).items[0];
    struct bench first = bench_at(shared_server(), new_station("'first'", "").token);
    struct bench second = bench_at(shared_server(), new_station("'second'", "").token);
    const char *keyboard = FORMAT("%s/keyboard", scratch_folder(arena));

    RUN(SPOOLING(cut_off(first)), "step", serial);
    RUN(SPOOLING(cut_off(second)), "step", serial);
    CHECK_EQUAL(dig_number(SUCCEEDS(RUN(SPOOLING(second), "sync", "--json")).json, "too_early"), 1);
    CHECK_EQUAL(attempts_on(model), 0);

    REQUIRE(mkfifo(keyboard, 0600) == 0);
    int held_open = open(keyboard, O_RDWR | O_CLOEXEC);
    first.url = relay_that_loses_replies(shared_server(), "POST /v1/check-ins", 1);
    pid_t client = process_start(ARGUMENTS(SPOOLING(first), "step"), keyboard, "/dev/null", "/dev/null");
    await_item(FORMAT("/v1/panels?model=%s&stage=finished", model));
    close(held_open);
    CHECK_EQUAL(process_wait(client), 0);
}
