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

extern const char *const test_kind_names[];

/* Only the fields of its kind are present. */
struct test {
    const char *test, *name;
    enum test_kind kind;
    bool powered;
    double temperature_c, humidity_pct, hours;
    double low_c, high_c, dwell_minutes, transfer_minutes;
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

/* The same, but reports on `field` where it has none. */
const struct test *plan_require_test(struct arena *arena, const struct test_plan *plan, const char *field,
                                     const char *test, struct problem *problem);

/* The running time that the test's conditions take at the least; 0 for shock and ESD, which take no set time. */
double test_required_hours(const struct test *test);

/* Of the first `running_hours` of the test, those in which a panel is switched on. */
double test_powered_hours(const struct test *test, double running_hours);

/* Whether it sets a temperature, which a chamber's readings can then prove. */
bool test_has_climate(const struct test *test);

/* NAN where the test sets none, or is at or below freezing, where no chamber holds or measures one. */
double test_held_humidity_pct(const struct test *test);

/* The test's own, or else the usual ones. */
double test_tolerance_c(const struct test *test);
double test_tolerance_humidity_pct(const struct test *test);

/* What equipment is set to for it, such as "40 C, 95 % RH". Runs of one condition can share a chamber. */
const char *test_condition(struct arena *arena, const struct test *test);

/* Whether passing `done` shows all that `wanted` asks: the same conditions, for at least as long. */
bool test_covers(const struct test *done, const struct test *wanted);
