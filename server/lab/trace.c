#include "lab/trace.h"

#include <math.h>

/* Decimal limits are not exact in binary, and a value on its limit is within it. */
#define ROUNDING 1e-9

/* The moment of entering or leaving a band lies between two readings. For a dwell it is taken as half way, or else no
 * chamber that is set to the dwell itself would ever show one; but no further than this share of the dwell. */
#define MOST_GUESSED_SHARE 0.05

/* A chamber overshoots to bring its load round quickly. */
#define MOST_OVERSHOOT_C 10.0

struct band {
    size_t offset; /* of the value in a reading */
    double middle, tolerance;
    int64_t most_guessed;
};

struct sample {
    timestamp at;
    bool has_value, is_in_band, has_fault;
};

struct channel {
    span_list covered, in_band;
};

/* Readings of one moment are one sample, which is in the band only if all of them are. */
static struct sample next_sample(reading_list readings, size_t *next, struct band band)
{
    struct sample sample = {readings.items[*next].at, .is_in_band = true};

    for (; *next < readings.count && readings.items[*next].at == sample.at; ++*next) {
        const struct reading *reading = &readings.items[*next];
        double value = *(const double *)((const char *)reading + band.offset);
        sample.has_fault |= isnan(reading->temperature_c) && isnan(reading->humidity_pct);
        sample.has_value |= !isnan(value);
        sample.is_in_band &= !(fabs(value - band.middle) > band.tolerance + ROUNDING);
    }
    return sample;
}

static void join(struct arena *arena, struct channel *channel, struct sample from, struct sample to, struct band band)
{
    int64_t guessed = timestamp_earlier((to.at - from.at) / 2, band.most_guessed);

    spans_append(arena, &channel->covered, (struct span){from.at, to.at});
    if (from.is_in_band || to.is_in_band)
        spans_append(
            arena, &channel->in_band,
            (struct span){from.is_in_band ? from.at : to.at - guessed, to.is_in_band ? to.at : from.at + guessed});
}

static struct channel follow(struct arena *arena, reading_list readings, int64_t max_gap, struct band band)
{
    struct channel channel = {0};
    struct sample last = {0};

    for (size_t next = 0; next < readings.count;) {
        struct sample sample = next_sample(readings, &next, band);
        if (sample.has_value && last.has_value && sample.at - last.at <= max_gap)
            join(arena, &channel, last, sample, band);
        if (sample.has_value)
            last = sample;
        last.has_value &= !sample.has_fault;
    }
    return channel;
}

struct trace trace_draw(struct arena *arena, const struct test *test, reading_list readings, int64_t max_gap)
{
    struct band band = {offsetof(struct reading, temperature_c), test->temperature_c, test_tolerance_c(test)};

    if (test->kind == TEST_THERMAL_CYCLE) {
        band.most_guessed = timestamp_add_hours(0, MOST_GUESSED_SHARE * test->dwell_minutes / 60);
        band.middle = test->high_c;
        struct channel hot = follow(arena, readings, max_gap, band);
        band.middle = test->low_c;
        struct band range = {band.offset, (test->high_c + test->low_c) / 2,
                             (test->high_c - test->low_c) / 2 + band.tolerance + MOST_OVERSHOOT_C};
        return (struct trace){hot.covered, hot.in_band, follow(arena, readings, max_gap, band).in_band,
                              follow(arena, readings, max_gap, range).in_band};
    }

    struct channel heat = follow(arena, readings, max_gap, band);
    if (isnan(test_held_humidity_pct(test)))
        return (struct trace){heat.covered, heat.in_band};
    band = (struct band){offsetof(struct reading, humidity_pct), test->humidity_pct, test_tolerance_humidity_pct(test)};
    struct channel damp = follow(arena, readings, max_gap, band);
    return (struct trace){spans_intersect(arena, heat.covered, damp.covered),
                          spans_intersect(arena, heat.in_band, damp.in_band)};
}

static void patch(struct arena *arena, span_list *whole, struct span window, span_list part)
{
    *whole =
        spans_union(arena, spans_subtract(arena, *whole, (span_list){&window, 1}), spans_clip(arena, part, window));
}

void trace_patch(struct arena *arena, struct trace *whole, struct span window, struct trace part)
{
    patch(arena, &whole->covered, window, part.covered);
    patch(arena, &whole->in_band, window, part.in_band);
    patch(arena, &whole->in_low_band, window, part.in_low_band);
    patch(arena, &whole->in_range, window, part.in_range);
}
