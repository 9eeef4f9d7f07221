#include "station/briefing.h"

#include "common/file.h"
#include "common/shape_read.h"
#include "common/shape_write.h"
#include "station/station.h"

#include <inttypes.h>
#include <string.h>
#include <time.h>

enum { MAX_BRIEFING_BYTES = 4 << 20, PATIENCE_SECONDS = 2 };

static const char *copy_path(const struct station *station)
{
    return arena_format(station->briefing.arena, "%s/briefing.json", station->spool_folder);
}

static void release(void *briefing)
{
    arena_free(((struct briefing *)briefing)->arena);
}

void briefing_load(struct station *station, struct arena *arena)
{
    struct briefing *briefing = &station->briefing;
    struct buffer copy = {.arena = briefing->arena = arena_new()};
    struct problem ignored;

    arena_adopt(arena, briefing, release);
    if (station->spool && file_read(copy_path(station), MAX_BRIEFING_BYTES, &copy, &ignored))
        briefing->json = json_parse(briefing->arena, buffer_string(&copy), copy.size, &ignored);
}

/* It goes on in sleep, and nobody can set it. */
static timestamp time_since_boot(void)
{
    struct timespec now;

    clock_gettime(CLOCK_BOOTTIME, &now);
    return now.tv_sec * MICROSECONDS_PER_SECOND + now.tv_nsec / 1000;
}

void briefing_note_clock(struct station *station, const struct clock_check *clock)
{
    struct briefing *briefing = &station->briefing;

    if (clock->clock_warning && !briefing->clock_is_off)
        station_warn("WARNING: %s", clock->clock_warning);
    briefing->clock_is_off = clock->clock_warning && clock->server_time != NO_TIME;
    if (briefing->clock_is_off)
        briefing->boot_time = clock->server_time - time_since_boot();
}

timestamp station_now(const struct station *station)
{
    return station->briefing.clock_is_off ? station->briefing.boot_time + time_since_boot() : timestamp_now();
}

static bool has_news(const cJSON *known, const cJSON *told)
{
    static const char *const parts[] = {"station", "operators", "defects"};

    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (!cJSON_Compare(json_member(known, parts[i]), json_member(told, parts[i]), true))
            return true;
    return false;
}

bool briefing_renew(struct station *station)
{
    struct briefing *briefing = &station->briefing;
    struct arena *arena = arena_new();
    struct clock_check clock;
    struct problem problem;
    const char *body = shape_json(arena, &check_in_shape, &(struct check_in){timestamp_now()});
    struct answer answer = client_call(
        station->client, arena, (struct call){"POST", "/v1/check-ins", body, .patience_seconds = PATIENCE_SECONDS});

    if (answer.outcome != CALL_DONE) {
        if (answer.outcome == CALL_NO_ANSWER)
            station_note_outage(station, answer.text);
        arena_free(arena);
        return false;
    }
    station->offline_until = 0;
    if (station->spool && has_news(briefing->json, answer.json) &&
        !file_write(copy_path(station), answer.text, strlen(answer.text), 0600, &problem))
        station_warn("WARNING: %s", problem.detail);
    arena_free(briefing->arena);
    briefing->arena = arena;
    briefing->json = answer.json;
    if (shape_parse_stored(arena, &clock_check_shape, answer.text, &clock, &problem))
        briefing_note_clock(station, &clock);

    const cJSON *count = json_member(answer.json, "set_aside");
    int64_t set_aside = cJSON_IsNumber(count) ? count->valueint : 0;
    if (set_aside > briefing->set_aside)
        station_warn("WARNING: the server has set aside %" PRId64
                     " record%s of this station; an engineer finds the reason in /v1/backlog",
                     set_aside, text_plural(set_aside));
    briefing->set_aside = set_aside;
    return true;
}

static const cJSON *find(const cJSON *list, const char *field, const char *scan)
{
    const cJSON *item;

    cJSON_ArrayForEach (item, list) {
        const char *name = json_member_text(item, field);
        if (name && strcasecmp(name, scan) == 0)
            return item;
    }
    return NULL;
}

const cJSON *briefing_operator(const struct briefing *briefing, const char *scan)
{
    return find(json_member(briefing->json, "operators"), "badge", scan);
}

const cJSON *briefing_defect(const struct briefing *briefing, const char *scan)
{
    return find(json_member(briefing->json, "defects"), "code", scan);
}

bool briefing_needs_operator(const struct briefing *briefing)
{
    return cJSON_IsTrue(json_member(json_member(briefing->json, "station"), "needs_operator"));
}
