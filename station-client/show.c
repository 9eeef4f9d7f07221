/* The commands that only read: a panel, and a run. */
#include "station/commands.h"

#include "station/station.h"

#include <inttypes.h>
#include <stdio.h>

struct show_options {
    const char *serial;
    int64_t run;
};

static const struct field panel_fields[] = {
    {AS_TEXT(struct show_options, serial), .positional = true, .doc = "As scanned or typed."},
    {0},
};
static const struct field run_fields[] = {
    {AS_INTEGER(struct show_options, run), .positional = true, .doc = "The run's id."},
    {0},
};

/* A member, or without a name the value itself. Safe to print on a terminal, whatever a user wrote into it. */
static const char *shown(struct arena *arena, const cJSON *object, const char *name)
{
    const cJSON *value = name ? json_member(object, name) : object;

    if (cJSON_IsNumber(value))
        return arena_format(arena, "%.10g", value->valuedouble);
    char *text = arena_text(arena, cJSON_IsString(value) ? value->valuestring : "-");
    text_make_printable(text);
    return text;
}

static void print_panel(struct arena *arena, const cJSON *panel)
{
    const cJSON *item;

    printf("%s: %s, control code %s, %s\n", shown(arena, panel, "serial"), shown(arena, panel, "model"),
           shown(arena, panel, "control_code"), shown(arena, panel, "state"));
    if (json_member_text(panel, "hw_revision"))
        printf("  H/W revision: %s\n", shown(arena, panel, "hw_revision"));
    cJSON_ArrayForEach (item, json_member(panel, "components"))
        printf("  %s: %s\n", shown(arena, item, "kind"), shown(arena, item, "name"));
    cJSON_ArrayForEach (item, json_member(panel, "history"))
        printf("  %.19sZ  %s  [%s]\n", shown(arena, item, "at"), shown(arena, item, "summary"),
               shown(arena, item, "recorded_by"));
}

static void print_standing(struct arena *arena, const cJSON *run)
{
    const cJSON *item;

    if (json_member_text(run, "result"))
        printf("Result: %s\n", shown(arena, run, "result"));
    if (json_member_text(run, "expected_end"))
        printf("Expected end: %.16sZ\n", shown(arena, run, "expected_end"));
    cJSON_ArrayForEach (item, json_member(run, "progress"))
        printf("  %s: %s of %s%s\n", shown(arena, item, "name"),
               text_grouped(cJSON_GetNumberValue(json_member(item, "achieved")), 2).text,
               text_grouped(cJSON_GetNumberValue(json_member(item, "required")), 2).text,
               cJSON_IsTrue(json_member(item, "met")) ? "" : ", not yet met");
    cJSON_ArrayForEach (item, json_member(run, "shortfalls"))
        printf("  Shortfall: %s\n", shown(arena, item, NULL));
    cJSON_ArrayForEach (item, json_member(run, "warnings"))
        printf("  Warning: %s\n", shown(arena, item, NULL));
}

static void print_run(struct arena *arena, const cJSON *run)
{
    double required_hours = cJSON_GetNumberValue(json_member(run, "required_hours"));
    const cJSON *item;

    printf("Run %s: %s on %s, %s, %s", shown(arena, run, "id"), shown(arena, run, "test"), shown(arena, run, "model"),
           shown(arena, run, "state"), text_grouped(cJSON_GetNumberValue(json_member(run, "running_hours")), 1).text);
    if (required_hours > 0)
        printf(" of %s", text_grouped(required_hours, 1).text);
    puts(" h");
    print_standing(arena, run);
    puts("Events:");
    cJSON_ArrayForEach (item, json_member(run, "events")) {
        printf("  %6s  %.19sZ  %s", shown(arena, item, "id"), shown(arena, item, "effective_at"),
               shown(arena, item, "type"));
        for (const char *const *name = (const char *[]){"event", "panel", "effective_equipment", "luminance_cd_m2",
                                                        "effective_cause", "reason", NULL};
             *name; name++)
            if (json_member(item, *name))
                printf("  %s", shown(arena, item, *name));
        printf("%s  [%s]\n", cJSON_IsTrue(json_member(item, "voided")) ? "  (void)" : "",
               shown(arena, item, "recorded_by"));
    }
    puts("Panels:");
    cJSON_ArrayForEach (item, json_member(run, "panels"))
        printf("  %s  %-8s  %s h\n", shown(arena, item, "serial"), shown(arena, item, "outcome"),
               text_grouped(cJSON_GetNumberValue(json_member(item, "running_hours")), 1).text);
}

static bool show(const struct invocation *invocation, const char *path, void (*print)(struct arena *, const cJSON *))
{
    struct station *station = station_open(invocation);
    struct answer answer;

    if (!station || !station_get(station, invocation->arena, path, &answer, invocation->problem))
        return false;
    if (invocation->wants_json)
        puts(answer.text);
    else
        print(invocation->arena, answer.json);
    return true;
}

static bool show_panel(const struct invocation *invocation)
{
    const struct show_options *options = invocation->options;

    return show(invocation,
                arena_format(invocation->arena, "/v1/panels/%s", path_segment(invocation->arena, options->serial)),
                print_panel);
}

static bool show_run(const struct invocation *invocation)
{
    const struct show_options *options = invocation->options;

    return show(invocation, arena_format(invocation->arena, "/v1/runs/%" PRId64, options->run), print_run);
}

const struct command show_command = {
    .name = "show",
    .summary = "Show a panel with its whole history.",
    .example = STATION_EXAMPLE "show 11S42T0332Z1ZC7A000001",
    .options = &(const struct shape){.size = sizeof(struct show_options), .fields = panel_fields},
    .run = show_panel,
};

const struct command run_show_command = {
    .name = "run show",
    .summary = "Show a run with its events and each panel's hours.",
    .example = STATION_EXAMPLE "run show 1",
    .options = &(const struct shape){.size = sizeof(struct show_options), .fields = run_fields},
    .run = show_run,
};
