/* A model's test plan. This is the format of schedules/plans/ and of the API. */
#pragma once

#include "common/shape.h"

enum test_kind {
    TEST_STEADY = 1,    /* hours at one condition */
    TEST_THERMAL_CYCLE, /* cycles between two temperatures */
    TEST_POWER_CYCLE,   /* on and off, for both a count and a time */
    TEST_START,         /* an unpowered soak, then a few starts */
    TEST_VIBRATION,
    TEST_SHOCK,
    TEST_ESD,
};

/* Only the fields of its kind are present. */
struct test {
    const char *test, *name;
    enum test_kind kind;
    bool powered;
    double temperature_c, humidity_pct, hours;
    double low_c, high_c, dwell_minutes;
    int64_t cycles;
    double on_seconds, off_seconds, soak_minutes;
    double acceleration_g, min_frequency_hz, max_frequency_hz, minutes_per_axis;
    double pulse_ms;
    int64_t pulses_per_side;
    double contact_kv, air_kv;
    const char *performance_class;
    double tolerance_c, tolerance_humidity_pct;
    int64_t sample_size;
    bool extendable, destructive;
    const char *note;
    text_list ours;
};

struct test_plan {
    const char *model;
    LIST_OF(struct test) tests;
};

extern const struct shape test_shape, test_plan_shape;

/* NULL where the plan has no such test. */
const struct test *plan_find_test(const struct test_plan *plan, const char *test);

/* The running time that the test's conditions take at the least; 0 for shock and ESD, which take no set time. */
double test_required_hours(const struct test *test);

/* Of the first `running_hours` of the test, those in which a panel is switched on. */
double test_powered_hours(const struct test *test, double running_hours);
