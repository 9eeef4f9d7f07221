/* The description of equipment, and its times. */
#include "lab/equipment.h"

#include <math.h>

#define DAMP_PCT 70.0
#define TEMPERATURE .optional = true, .min = -200, .max = 500
#define UP_TO(most) .optional = true, .max = (most)
#define MINUTES(usual) .fallback = (usual), .max = 10080

static const char *const kind_names[] = {
    "climate_chamber", "thermal_shock_chamber", "power_cycling_rack", "burn_in_rack",
    "shaker",          "shock_machine",         "esd_bench",          NULL};

static bool check_range(const char *least_name, double least, const char *most_name, double most,
                        struct problem *problem)
{
    if (isnan(least) != isnan(most))
        return problem_field(problem, isnan(least) ? least_name : most_name, "is missing; expected it beside %s",
                             isnan(least) ? most_name : least_name);
    return !(least > most) ||
           problem_field(problem, least_name, "is %g; expected at most %s, which is %g", least, most_name, most);
}

static bool check_envelope(const void *value, struct problem *problem)
{
    const struct envelope *e = value;

    return check_range("min_c", e->min_c, "max_c", e->max_c, problem) &&
           check_range("min_humidity_pct", e->min_humidity_pct, "max_humidity_pct", e->max_humidity_pct, problem) &&
           check_range("min_frequency_hz", e->min_frequency_hz, "max_frequency_hz", e->max_frequency_hz, problem);
}

static const struct field envelope_fields[] = {
    {AS_NUMBER(struct envelope, min_c), TEMPERATURE, .doc = "A rack without a range stands at 25 C."},
    {AS_NUMBER(struct envelope, max_c), TEMPERATURE},
    {AS_NUMBER(struct envelope, min_humidity_pct), UP_TO(100), .doc = "Absent where it does not control humidity."},
    {AS_NUMBER(struct envelope, max_humidity_pct), UP_TO(100)},
    {AS_NUMBER(struct envelope, max_g), UP_TO(1e5)},
    {AS_NUMBER(struct envelope, min_frequency_hz), UP_TO(1e5)},
    {AS_NUMBER(struct envelope, max_frequency_hz), UP_TO(1e5)},
    {AS_NUMBER(struct envelope, max_contact_kv), UP_TO(100)},
    {AS_NUMBER(struct envelope, max_air_kv), UP_TO(100)},
    {AS_BOOLEAN(struct envelope, powers_panels), .optional = true, .doc = "Racks and ESD benches always do."},
    {0},
};
static const struct shape envelope_shape = {SHAPE_OF(envelope), .check = check_envelope, .omits_absent = true};

static bool check_order(timestamp from, timestamp until, struct problem *problem)
{
    return until == NO_TIME || until > from ||
           problem_field(problem, "until", "is %s; expected a time after `from`", timestamp_text(until).text);
}

static bool check_calibration(const void *value, struct problem *problem)
{
    const struct calibration *calibration = value;

    return check_order(calibration->from, calibration->until, problem);
}

static const struct field calibration_fields[] = {
    {AS_TIME(struct calibration, from), .optional = true},
    {AS_TIME(struct calibration, until), .doc = "When it expires."},
    {AS_TEXT(struct calibration, certificate), .optional = true},
    {0},
};
const struct shape calibration_shape = {SHAPE_OF(calibration), .check = check_calibration, .omits_absent = true};

static bool check_outage(const void *value, struct problem *problem)
{
    const struct outage *outage = value;

    return check_order(outage->from, outage->until, problem);
}

static const struct field outage_fields[] = {
    {AS_TIME(struct outage, from)},
    {AS_TIME(struct outage, until), .optional = true, .doc = "Absent until further notice."},
    {AS_TEXT(struct outage, reason), .optional = true},
    {AS_BOOLEAN(struct outage, breakdown), .optional = true, .doc = "It was not planned."},
    {0},
};
const struct shape outage_shape = {SHAPE_OF(outage), .check = check_outage, .omits_absent = true};

static const char *missing_limit(const struct equipment *equipment)
{
    const struct envelope *envelope = &equipment->envelope;

    switch (equipment->kind) {
    case EQUIPMENT_CLIMATE_CHAMBER:
    case EQUIPMENT_THERMAL_SHOCK_CHAMBER:
        return isnan(envelope->min_c) ? "min_c" : NULL;
    case EQUIPMENT_SHAKER:
        return isnan(envelope->max_g) ? "max_g" : isnan(envelope->min_frequency_hz) ? "min_frequency_hz" : NULL;
    case EQUIPMENT_SHOCK_MACHINE:
        return isnan(envelope->max_g) ? "max_g" : NULL;
    case EQUIPMENT_ESD_BENCH:
        return isnan(envelope->max_contact_kv) ? "max_contact_kv" : isnan(envelope->max_air_kv) ? "max_air_kv" : NULL;
    default:
        return NULL;
    }
}

static bool check_equipment(const void *value, struct problem *problem)
{
    const struct equipment *equipment = value;
    const char *missing = missing_limit(equipment);

    if (!missing)
        return true;
    problem_field(problem, missing, "is missing; expected it for the kind %s",
                  choice_name(kind_names, equipment->kind));
    problem_within(problem, "envelope");
    return false;
}

static const struct field equipment_fields[] = {
    {AS_TEXT(struct equipment, id), .max = 40,
     .alphabet = &(const struct alphabet){CAPITALS SMALL_LETTERS DIGITS "-_", "letters, digits, - and _"}},
    {AS_TEXT(struct equipment, name), .optional = true},
    {AS_CHOICE(struct equipment, kind, kind_names)},
    {AS_STRUCT(struct equipment, envelope, envelope), .optional = true},
    {AS_CHOICES(struct equipment, also_runs, test_kind_names), .optional = true,
     .doc = "Kinds of test beyond those that its own kind runs."},
    {AS_INTEGER(struct equipment, slots), .min = 1, .max = 100000, .doc = "The panels that it holds at once."},
    {AS_NUMBER(struct equipment, changeover_minutes), MINUTES("0"), .doc = "For any change of its condition."},
    {AS_NUMBER(struct equipment, ramp_c_per_minute), .optional = true, .min = 0.01, .max = 1000,
     .doc = "Adds the time to the new temperature."},
    {AS_NUMBER(struct equipment, dry_out_minutes), MINUTES("0"), .doc = "Added on leaving more than 70 % humidity."},
    {AS_NUMBER(struct equipment, handling_minutes), MINUTES("15"), .doc = "Of a bench, for each load."},
    {AS_LIST(struct equipment, calibrations, calibration), .optional = true,
     .doc = "Nothing starts or is planned outside these."},
    {AS_LIST(struct equipment, maintenance, outage), .optional = true, .max_items = 2000,
     .doc = "Nothing starts or is planned inside these."},
    {AS_BOOLEAN(struct equipment, logged), .optional = true, .doc = "A run in it earns nothing without readings."},
    {AS_NUMBER(struct equipment, max_gap_minutes), .fallback = "15", .min = 0.01, .max = 120,
     .doc = "Readings that are further apart leave a gap."},
    {AS_NUMBER(struct equipment, alert_after_minutes), MINUTES("0"), .doc = "A shorter excursion raises no alert."},
    {AS_BOOLEAN(struct equipment, retired), .optional = true, .doc = "It has left the lab."},
    {0},
};
const struct shape equipment_shape = {SHAPE_OF(equipment), .check = check_equipment, .omits_absent = true};

bool equipment_is_bench(const struct equipment *equipment)
{
    return equipment->kind >= EQUIPMENT_SHAKER;
}

span_list equipment_calibrated(struct arena *arena, const struct equipment *equipment)
{
    span_list spans = {0};

    LIST_EACH (calibration, equipment->calibrations)
        *LIST_ADD(arena, spans) = (struct span){calibration->from, calibration->until};
    return spans_merge(arena, spans);
}

span_list equipment_out_of_service(struct arena *arena, const struct equipment *equipment)
{
    span_list out = {0};

    LIST_EACH (outage, equipment->maintenance)
        *LIST_ADD(arena, out) = span_of(outage->from, outage->until);
    return spans_merge(arena, out);
}

span_list equipment_available(struct arena *arena, const struct equipment *equipment)
{
    return equipment->retired ? (span_list){0}
                              : spans_subtract(arena, equipment_calibrated(arena, equipment),
                                               equipment_out_of_service(arena, equipment));
}

const struct outage *equipment_outage_at(const struct equipment *equipment, timestamp moment)
{
    LIST_EACH (outage, equipment->maintenance)
        if (outage->from <= moment && moment < span_of(outage->from, outage->until).until)
            return outage;
    return NULL;
}

/* Where a chamber stands as the test begins and ends; for a thermal cycle, the hot side. */
static double resting_temperature(const struct test *test)
{
    double temperature_c = test ? fmax(test->temperature_c, test->high_c) : NAN;

    return isnan(temperature_c) ? ROOM_TEMPERATURE_C : temperature_c;
}

double equipment_changeover_minutes(const struct equipment *equipment, const struct test *from, const struct test *to)
{
    double minutes = equipment->changeover_minutes;

    if (!isnan(equipment->ramp_c_per_minute))
        minutes += fabs(resting_temperature(to) - resting_temperature(from)) / equipment->ramp_c_per_minute;
    if (from && from->humidity_pct > DAMP_PCT && !(to && to->humidity_pct > DAMP_PCT))
        minutes += equipment->dry_out_minutes;
    return minutes;
}

double equipment_run_hours(const struct equipment *equipment, double hours, int64_t panels)
{
    double loads = ceil((double)panels / (double)equipment->slots);

    return equipment_is_bench(equipment) ? loads * (hours + equipment->handling_minutes / 60) : hours;
}
