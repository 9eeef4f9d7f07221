#include "support/modbus_rig.h"

#include "common/file.h"

#include <glob.h>
#include <signal.h>

enum { PATIENCE_SECONDS = 120, MAX_OUTPUT_BYTES = 16 * 1024 * 1024 };

static void rig_end(void *rig)
{
    rig_stop(rig, SIGKILL);
}

struct rig *rig_new(const char *script, const char *url, const char *token, const char *equipment)
{
    struct rig *rig = arena_alloc(arena, sizeof *rig);

    *rig = (struct rig){
        .controller = script ? modbus_server_listen(modbus_server_new(script)) : modbus_server_new(""),
        .url = url ? url : FORMAT("http://%s", modbus_server_address(modbus_server_new(""))),
        .token_file = scratch_file("token", token, strlen(token)),
        .spool = FORMAT("%s/spool", scratch_folder(arena)),
        .equipment = equipment,
        .output_path = scratch_file("output", "", 0),
    };
    arena_adopt(arena, rig, rig_end);
    return rig;
}

void rig_start(struct rig *rig, const char *batch_seconds)
{
    rig->pid = process_start(ARGUMENTS(RIG_CHAMBER(rig), "--batch-seconds", batch_seconds, "--timeout-seconds", "30"),
                             "/dev/null", rig->output_path, rig->output_path);
}

int rig_stop(struct rig *rig, int signal_number)
{
    pid_t pid = rig->pid;

    rig->pid = 0;
    return pid > 0 && kill(pid, signal_number) == 0 ? process_wait(pid) : -1;
}

int rig_printed(const struct rig *rig, const char *part)
{
    struct buffer output = {.arena = arena_new()};
    int count = 0;

    file_read(rig->output_path, MAX_OUTPUT_BYTES, &output, &problem);
    for (const char *at = buffer_string(&output); (at = strstr(at, part)); at++)
        count++;
    arena_free(output.arena);
    return count;
}

void rig_await(const struct rig *rig, const char *part, int count)
{
    for (double deadline = monotonic_seconds() + PATIENCE_SECONDS; rig_printed(rig, part) < count;) {
        if (monotonic_seconds() > deadline) {
            CHECK_THAT(false, "[%s] was not printed %d times: %.1200s", part, count, read_text(rig->output_path));
            test_abandon();
        }
        sleep_seconds(0.02);
    }
}

const cJSON *rig_spooled(const struct rig *rig, const char *folder)
{
    struct buffer bodies = {.arena = arena};
    glob_t files = {0};

    glob(FORMAT("%s/%s/*.json", rig->spool, folder), 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *record = read_text(files.gl_pathv[i]);
        buffer_join(&bodies, ",", dig_text(json_parse(arena, record, strlen(record), &problem), "body"));
    }
    globfree(&files);
    const char *list = FORMAT("[%s]", buffer_string(&bodies));
    return json_parse(arena, list, strlen(list), &problem);
}

const char *rig_trace(const struct rig *rig)
{
    const cJSON *bodies = rig_spooled(rig, "waiting");
    struct buffer trace = {.arena = arena};
    const cJSON *body;

    cJSON_ArrayForEach (body, bodies) {
        if (trace.size)
            buffer_text(&trace, " |");
        for (int i = 0; i < dig_count(body, "readings"); i++) {
            double temperature_c = dig_number(body, FORMAT("readings.%d.temperature_c", i));
            buffer_join(&trace, " ", isnan(temperature_c) ? "-" : FORMAT("%g", temperature_c));
        }
        if (dig(body, "fault"))
            buffer_join(&trace, " ", "fault");
    }
    return buffer_string(&trace);
}
