/* A piece of test equipment: what it can do, and when. This is the format of the API. No database or clock. */
#pragma once

#include "catalog/test_plan.h"
#include "common/span.h"

#define ROOM_TEMPERATURE_C 25.0

enum equipment_kind {
    EQUIPMENT_CLIMATE_CHAMBER = 1,
    EQUIPMENT_THERMAL_SHOCK_CHAMBER,
    EQUIPMENT_POWER_CYCLING_RACK,
    EQUIPMENT_BURN_IN_RACK,
    EQUIPMENT_SHAKER, /* this and the rest are benches */
    EQUIPMENT_SHOCK_MACHINE,
    EQUIPMENT_ESD_BENCH,
};

struct envelope {
    double min_c, max_c;
    double min_humidity_pct, max_humidity_pct;
    double max_g, min_frequency_hz, max_frequency_hz;
    double max_contact_kv, max_air_kv;
    bool powers_panels;
};

struct calibration {
    timestamp from, until;
    const char *certificate;
};

struct outage {
    timestamp from, until;
    const char *reason;
    bool breakdown;
};

struct equipment {
    const char *id, *name;
    enum equipment_kind kind;
    struct envelope envelope;
    LIST_OF(enum test_kind) also_runs;
    int64_t slots;
    double changeover_minutes, ramp_c_per_minute, dry_out_minutes, handling_minutes;
    LIST_OF(struct calibration) calibrations;
    LIST_OF(struct outage) maintenance;
    bool logged;
    double max_gap_minutes, alert_after_minutes;
    bool retired;
};
typedef LIST_OF(struct equipment) equipment_list;

extern const struct shape equipment_shape, calibration_shape, outage_shape;

/* A bench takes one run at a time, with staff beside it, and works through its panels `slots` at a time. */
bool equipment_is_bench(const struct equipment *equipment);

/* What keeps it from running the test, to follow "it must": "reach -25 C". NULL if nothing does. */
const char *equipment_lack(struct arena *arena, const struct equipment *equipment, const struct test *test);

/* Why none of the equipment can ever run the test on so many panels: "no chamber reaches -25 C". NULL if some can. */
const char *equipment_none_can(struct arena *arena, equipment_list all, const struct test *test, int64_t panels);

/* It is in the lab, and fits both the test and the number of panels. */
bool equipment_suits(struct arena *arena, const struct equipment *equipment, const struct test *test, int64_t panels);

span_list equipment_calibrated(struct arena *arena, const struct equipment *equipment);

/* Calibrated, and neither in maintenance nor retired. */
span_list equipment_out_of_service(struct arena *arena, const struct equipment *equipment);
span_list equipment_available(struct arena *arena, const struct equipment *equipment);

/* NULL where it is in service at that moment. */
const struct outage *equipment_outage_at(const struct equipment *equipment, timestamp moment);

/* From one test's condition to another's. A `from` of NULL is standing idle. */
double equipment_changeover_minutes(const struct equipment *equipment, const struct test *from, const struct test *to);

/* How long it takes over a test of `hours`, loads and handling included. */
double equipment_run_hours(const struct equipment *equipment, double hours, int64_t panels);
