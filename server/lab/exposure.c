#include "lab/exposure.h"

#include <math.h>

/* A poller's clock is not exact to the millisecond. */
#define JITTER (2 * MICROSECONDS_PER_SECOND)

/* A chamber that stays on one side for more than this many dwells is stuck. */
enum { MOST_DWELLS_ON_A_SIDE = 3 };

struct dwell {
    struct span span;
    bool is_hot;
};
typedef LIST_OF(struct dwell) dwell_list;

struct cycling {
    struct arena *arena;
    struct run *run;
    int64_t dwell, transfer;
    span_list proper; /* the time in which the chamber cycled as it should */
};

static int compare_dwells(const void *a, const void *b)
{
    return COMPARE(((const struct dwell *)a)->span.from, ((const struct dwell *)b)->span.from);
}

static dwell_list full_dwells(const struct cycling *cycling, const struct trace *trace, span_list watched)
{
    dwell_list dwells = {0};

    for (int is_hot = 0; is_hot <= 1; is_hot++) {
        span_list visits = spans_intersect(cycling->arena, watched, is_hot ? trace->in_band : trace->in_low_band);
        LIST_EACH (visit, visits)
            if (visit->until - visit->from + timestamp_earlier(JITTER, cycling->dwell / 100) >= cycling->dwell)
                *LIST_ADD(cycling->arena, dwells) = (struct dwell){*visit, is_hot};
    }
    LIST_SORT(dwells, compare_dwells);
    return dwells;
}

/* A stretch of watched time may begin and end with part of a cycle. */
static void allow_edge(struct cycling *cycling, timestamp from, timestamp until)
{
    if (until - from <= cycling->dwell + cycling->transfer)
        spans_append(cycling->arena, &cycling->proper, (struct span){from, until});
}

/* A cycle is two full dwells, on opposite sides, with a timely transfer and no gap or pause between them. */
static void count_in_stretch(struct cycling *cycling, struct span stretch, dwell_list dwells, size_t *next)
{
    const struct dwell *last = NULL;
    bool last_is_free = false;

    for (; *next < dwells.count && dwells.items[*next].span.from < stretch.until; ++*next) {
        const struct dwell *dwell = &dwells.items[*next];
        bool follows =
            last && last->is_hot != dwell->is_hot && dwell->span.from - last->span.until <= cycling->transfer;
        if (!last)
            allow_edge(cycling, stretch.from, dwell->span.from);
        spans_append(cycling->arena, &cycling->proper,
                     (struct span){follows ? last->span.until : dwell->span.from,
                                   timestamp_earlier(dwell->span.until,
                                                     dwell->span.from + MOST_DWELLS_ON_A_SIDE * cycling->dwell)});
        if (follows && last_is_free)
            *LIST_ADD(cycling->arena, cycling->run->traced_cycles) =
                (struct span){last->span.from, timestamp_earlier(dwell->span.until, dwell->span.from + cycling->dwell)};
        last_is_free = !(follows && last_is_free);
        last = dwell;
    }
    allow_edge(cycling, last ? last->span.until : stretch.from, stretch.until);
}

static span_list count_cycles(struct arena *arena, struct run *run, const struct trace *trace, span_list watched)
{
    const struct test *test = &run->conditions;
    double transfer_minutes = isnan(test->transfer_minutes) ? test->dwell_minutes : test->transfer_minutes;
    struct cycling cycling = {arena, run, timestamp_add_hours(0, test->dwell_minutes / 60),
                              timestamp_add_hours(0, transfer_minutes / 60)};
    dwell_list dwells = full_dwells(&cycling, trace, watched);
    size_t next = 0;

    LIST_EACH (stretch, watched)
        count_in_stretch(&cycling, *stretch, dwells, &next);
    return cycling.proper;
}

/* A start counts after an unbroken soak. Before the first soak is over none is expected, so none is taken off. */
static void settle_cycling(struct arena *arena, struct run *run, span_list running)
{
    const struct test *test = &run->conditions;

    run->cycling = test->kind == TEST_THERMAL_CYCLE ? run->untraced : run->earning;
    run->soaked_at = FOREVER;
    if (test->kind == TEST_START) {
        run->cycling = (span_list){0};
        LIST_EACH (span, run->earning) {
            timestamp soaked_at = timestamp_add_hours(span->from, test->soak_minutes / 60);
            if (soaked_at <= span->until)
                run->soaked_at = timestamp_earlier(run->soaked_at, soaked_at);
            if (soaked_at < span->until)
                spans_append(arena, &run->cycling, (struct span){soaked_at, span->until});
        }
        running = spans_clip(arena, running, (struct span){run->soaked_at, FOREVER});
    }
    run->miscycling = spans_subtract(arena, running, run->cycling);
}

void exposure_settle(struct arena *arena, struct run *run)
{
    span_list running = spans_merge(arena, run->spans);

    run->untraced = running;
    run->excursions = run->gaps = run->traced_cycles = (span_list){0};
    LIST_EACH (place, run->places) {
        place->has_readings &= test_has_climate(&run->conditions);
        span_list here = spans_clip(arena, running, span_of(place->from, place->until));
        if (!place->has_readings) {
            span_list down = spans_intersect(arena, here, place->out_of_service);
            run->gaps = spans_union(arena, run->gaps, down);
            run->untraced = spans_subtract(arena, run->untraced, down);
            continue;
        }
        span_list watched = spans_intersect(arena, here, place->trace.covered);
        span_list proper =
            run->conditions.kind == TEST_THERMAL_CYCLE
                ? count_cycles(arena, run, &place->trace, spans_intersect(arena, watched, place->trace.in_range))
                : place->trace.in_band;
        run->untraced = spans_subtract(arena, run->untraced, here);
        run->gaps = spans_union(arena, run->gaps, spans_subtract(arena, here, watched));
        run->excursions = spans_union(arena, run->excursions, spans_subtract(arena, watched, proper));
    }
    run->earning = spans_subtract(arena, running, spans_union(arena, run->gaps, run->excursions));
    run->running_hours = exposure_hours(run, FOREVER);
    run->out_of_tolerance_hours = spans_hours(run->excursions, FOREVER);
    run->gap_hours = spans_hours(run->gaps, FOREVER);
    settle_cycling(arena, run, running);
}

double exposure_hours(const struct run *run, timestamp until)
{
    return spans_hours(run->earning, until);
}
