/* What follows from a test's conditions. */
#include "catalog/test_plan.h"

#include <inttypes.h>
#include <math.h>

#define USUAL_TOLERANCE_C 2.0
#define USUAL_TOLERANCE_HUMIDITY_PCT 5.0

static double switching_hours(const struct test *test)
{
    return (double)test->cycles * (test->on_seconds + test->off_seconds) / 3600;
}

double test_required_hours(const struct test *test)
{
    switch (test->kind) {
    case TEST_STEADY:
        return test->hours;
    case TEST_THERMAL_CYCLE:
        return (double)test->cycles * 2 * test->dwell_minutes / 60;
    case TEST_POWER_CYCLE:
        return fmax(test->hours, switching_hours(test));
    case TEST_START:
        return test->soak_minutes / 60 + switching_hours(test);
    case TEST_VIBRATION:
        return 3 * test->minutes_per_axis / 60;
    default:
        return 0;
    }
}

double test_powered_hours(const struct test *test, double running_hours)
{
    if (!test->powered)
        return 0;
    if (test->kind == TEST_START) /* after its last start the panel stays off, however long the run goes on */
        running_hours = fmin(fmax(running_hours - test->soak_minutes / 60, 0), switching_hours(test));
    else if (test->kind != TEST_POWER_CYCLE)
        return running_hours;

    double period_seconds = test->on_seconds + test->off_seconds;
    double whole_cycles = floor(running_hours * 3600 / period_seconds);
    double last_seconds = fmin(running_hours * 3600 - whole_cycles * period_seconds, test->on_seconds);
    return (whole_cycles * test->on_seconds + last_seconds) / 3600;
}

bool test_has_climate(const struct test *test)
{
    return test->kind == TEST_THERMAL_CYCLE || !isnan(test->temperature_c);
}

double test_held_humidity_pct(const struct test *test)
{
    return test->temperature_c > 0 ? test->humidity_pct : NAN;
}

double test_tolerance_c(const struct test *test)
{
    return isnan(test->tolerance_c) ? USUAL_TOLERANCE_C : test->tolerance_c;
}

double test_tolerance_humidity_pct(const struct test *test)
{
    return isnan(test->tolerance_humidity_pct) ? USUAL_TOLERANCE_HUMIDITY_PCT : test->tolerance_humidity_pct;
}

const char *test_condition(struct arena *arena, const struct test *test)
{
    struct buffer text = {.arena = arena};

    switch (test->kind) {
    case TEST_THERMAL_CYCLE:
        return arena_format(arena, "%g and %g C, %g min each", test->low_c, test->high_c, test->dwell_minutes);
    case TEST_VIBRATION:
        return arena_format(arena, "%g G, %g to %g Hz", test->acceleration_g, test->min_frequency_hz,
                            test->max_frequency_hz);
    case TEST_SHOCK:
        return arena_format(arena, "%g G, %g ms", test->acceleration_g, test->pulse_ms);
    case TEST_ESD:
        return arena_format(arena, "%g kV contact, %g kV air", test->contact_kv, test->air_kv);
    default:
        buffer_format(&text, "%g C", test->temperature_c + 0.0); /* which makes -0 into 0 */
        if (!isnan(test_held_humidity_pct(test)))
            buffer_format(&text, ", %g %% RH", test->humidity_pct);
        if (test->kind == TEST_POWER_CYCLE)
            buffer_format(&text, ", %g s on and %g s off", test->on_seconds, test->off_seconds);
        return text.bytes;
    }
}

static bool is_same(double done, double wanted)
{
    return done == wanted || (isnan(done) && isnan(wanted));
}

static bool is_enough(double done, double wanted)
{
    return isnan(wanted) || done >= wanted;
}

static bool has_same_setting(const struct test *a, const struct test *b)
{
    return a->kind == b->kind && a->powered == b->powered && is_same(a->temperature_c, b->temperature_c) &&
           is_same(a->humidity_pct, b->humidity_pct) && is_same(a->low_c, b->low_c) && is_same(a->high_c, b->high_c) &&
           is_same(a->on_seconds, b->on_seconds) && is_same(a->off_seconds, b->off_seconds) &&
           is_same(a->min_frequency_hz, b->min_frequency_hz) && is_same(a->max_frequency_hz, b->max_frequency_hz) &&
           is_same(a->pulse_ms, b->pulse_ms);
}

bool test_covers(const struct test *done, const struct test *wanted)
{
    return has_same_setting(done, wanted) && is_enough(done->hours, wanted->hours) && done->cycles >= wanted->cycles &&
           is_enough(done->dwell_minutes, wanted->dwell_minutes) &&
           is_enough(-done->transfer_minutes, -wanted->transfer_minutes) &&
           is_enough(done->soak_minutes, wanted->soak_minutes) &&
           is_enough(done->acceleration_g, wanted->acceleration_g) &&
           is_enough(done->minutes_per_axis, wanted->minutes_per_axis) &&
           done->pulses_per_side >= wanted->pulses_per_side && is_enough(done->contact_kv, wanted->contact_kv) &&
           is_enough(done->air_kv, wanted->air_kv) &&
           (done->kind != TEST_ESD || done->performance_class[0] <= wanted->performance_class[0]) &&
           test_tolerance_c(done) <= test_tolerance_c(wanted) &&
           test_tolerance_humidity_pct(done) <= test_tolerance_humidity_pct(wanted);
}
