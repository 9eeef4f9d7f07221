#include "catalog/test_plan.h"

#include "catalog/ours.h"

#include <math.h>
#include <string.h>

#define TEMPERATURE .optional = true, .min = -100, .max = 200
#define POSITIVE(most) .optional = true, .min = 0.001, .max = (most)

const char *const test_kind_names[] = {"steady",    "thermal_cycle", "power_cycle", "start",
                                       "vibration", "shock",         "esd",         NULL};

/* Field names, each between blanks. */
static const struct {
    const char *needs, *may_have;
} conditions_of_kind[] = {
    [TEST_STEADY] = {" temperature_c hours ", " humidity_pct "},
    [TEST_THERMAL_CYCLE] = {" low_c high_c dwell_minutes cycles ", " transfer_minutes "},
    [TEST_POWER_CYCLE] = {" temperature_c on_seconds off_seconds cycles ", " hours humidity_pct "},
    [TEST_START] = {" temperature_c soak_minutes on_seconds off_seconds cycles ", " humidity_pct "},
    [TEST_VIBRATION] = {" acceleration_g min_frequency_hz max_frequency_hz minutes_per_axis ", ""},
    [TEST_SHOCK] = {" acceleration_g pulse_ms pulses_per_side ", ""},
    [TEST_ESD] = {" contact_kv air_kv performance_class ", ""},
};

static const struct alphabet test_id_characters = {SMALL_LETTERS DIGITS "-", "small letters, digits and hyphens"};

static const struct field test_fields[] = {
    {AS_TEXT(struct test, test), .max = 40, .alphabet = &test_id_characters, .doc = "Its id, such as thb."},
    {AS_TEXT(struct test, name), .optional = true},
    {AS_CHOICE(struct test, kind, test_kind_names), .doc = "Decides which conditions the test has."},
    {AS_BOOLEAN(struct test, powered), .doc = "Whether the panels operate during it."},
    {AS_NUMBER(struct test, temperature_c), TEMPERATURE},
    {AS_NUMBER(struct test, humidity_pct), .optional = true, .max = 100, .doc = "Absent where it is not controlled."},
    {AS_NUMBER(struct test, hours), POSITIVE(1e6)},
    {AS_NUMBER(struct test, low_c), TEMPERATURE},
    {AS_NUMBER(struct test, high_c), TEMPERATURE},
    {AS_NUMBER(struct test, dwell_minutes), POSITIVE(1e5), .doc = "At each of the two temperatures."},
    {AS_NUMBER(struct test, transfer_minutes), POSITIVE(1e5),
     .doc = "The most between two dwells; a dwell by default."},
    {AS_INTEGER(struct test, cycles), .optional = true, .min = 1, .max = 1e8, .doc = "Cycles, or starts."},
    {AS_NUMBER(struct test, on_seconds), POSITIVE(1e7)},
    {AS_NUMBER(struct test, off_seconds), POSITIVE(1e7)},
    {AS_NUMBER(struct test, soak_minutes), POSITIVE(1e5), .doc = "Unpowered, before the first start."},
    {AS_NUMBER(struct test, acceleration_g), POSITIVE(1e5)},
    {AS_NUMBER(struct test, min_frequency_hz), POSITIVE(1e5)},
    {AS_NUMBER(struct test, max_frequency_hz), POSITIVE(1e5)},
    {AS_NUMBER(struct test, minutes_per_axis), POSITIVE(1e5), .doc = "On each of three axes."},
    {AS_NUMBER(struct test, pulse_ms), POSITIVE(1e4)},
    {AS_INTEGER(struct test, pulses_per_side), .optional = true, .min = 1, .max = 1e6, .doc = "On each of six sides."},
    {AS_NUMBER(struct test, contact_kv), POSITIVE(100), .doc = "In both polarities."},
    {AS_NUMBER(struct test, air_kv), POSITIVE(100), .doc = "In both polarities."},
    {AS_TEXT(struct test, performance_class), .optional = true, .min = 1, .max = 1,
     .alphabet = &(const struct alphabet){"ABCD", "of the letters A to D"}, .doc = "The worst class that passes."},
    {AS_NUMBER(struct test, tolerance_c), POSITIVE(50), .doc = "Either way."},
    {AS_NUMBER(struct test, tolerance_humidity_pct), POSITIVE(50), .doc = "Either way."},
    {AS_INTEGER(struct test, sample_size), .fallback = "5", .min = 1, .max = 5000},
    {AS_BOOLEAN(struct test, extendable), .optional = true, .doc = "A run may go on past `hours` to prove a claim."},
    {AS_BOOLEAN(struct test, destructive), .fallback = "true", .doc = "Its panels are not fit to ship afterwards."},
    {AS_TEXT(struct test, note), .optional = true, .max = 2000},
    {OURS_FIELD(struct test)},
    {0},
};

static bool names_have(const char *names, const char *name)
{
    for (const char *found = strstr(names, name); found; found = strstr(found + 1, name))
        if (found[-1] == ' ' && found[strlen(name)] == ' ')
            return true;
    return false;
}

static bool kind_takes(enum test_kind kind, const char *name)
{
    return names_have(conditions_of_kind[kind].needs, name) || names_have(conditions_of_kind[kind].may_have, name);
}

static bool is_condition(const char *name)
{
    for (enum test_kind kind = TEST_STEADY; kind < COUNT_OF(conditions_of_kind); kind++)
        if (kind_takes(kind, name))
            return true;
    return false;
}

static bool check_conditions(const struct test *test, struct problem *problem)
{
    const char *kind = choice_name(test_kind_names, test->kind);

    for (const struct field *field = test_fields; field->name; field++) {
        bool is_absent = field_is_absent(field, (const char *)test + field->offset);
        if (is_absent && names_have(conditions_of_kind[test->kind].needs, field->name))
            return problem_field(problem, field->name, "is missing; expected it in a test of the kind %s", kind);
        if (!is_absent && is_condition(field->name) && !kind_takes(test->kind, field->name))
            return problem_field(problem, field->name, "is given; expected none in a test of the kind %s", kind);
    }
    return true;
}

static bool check_test(const void *value, struct problem *problem)
{
    const struct test *test = value;

    if (test->low_c >= test->high_c)
        return problem_field(problem, "low_c", "is %g; expected less than high_c, which is %g", test->low_c,
                             test->high_c);
    if (test->min_frequency_hz > test->max_frequency_hz)
        return problem_field(problem, "min_frequency_hz", "is %g; expected at most max_frequency_hz, which is %g",
                             test->min_frequency_hz, test->max_frequency_hz);
    if (!test->powered && (test->kind == TEST_POWER_CYCLE || test->kind == TEST_START))
        return problem_field(problem, "powered", "is false; expected true in a test that switches panels on");
    return check_conditions(test, problem) && ours_check(test->ours, test_fields, problem);
}

const struct shape test_shape = {SHAPE_OF(test), .check = check_test, .omits_absent = true};

const struct test *plan_find_test(const struct test_plan *plan, const char *test)
{
    LIST_EACH (candidate, plan->tests)
        if (text_equal(candidate->test, test))
            return candidate;
    return NULL;
}

const struct test *plan_require_test(struct arena *arena, const struct test_plan *plan, const char *field,
                                     const char *test, struct problem *problem)
{
    const struct test *found = plan_find_test(plan, test);
    struct buffer known = {.arena = arena};

    if (found)
        return found;
    LIST_EACH (planned, plan->tests)
        buffer_join(&known, ", ", planned->test);
    problem_field(problem, field, "is %s; expected one in the plan of %s: %s", text_quote(test).text, plan->model,
                  buffer_string(&known));
    return NULL;
}

static bool check_each_test_once(const void *value, struct problem *problem)
{
    const struct test_plan *plan = value;

    for (size_t i = 0; i < plan->tests.count; i++) {
        const struct test *test = &plan->tests.items[i];
        if (plan_find_test(plan, test->test) == test)
            continue;
        problem_field(problem, "test", "is %s a second time; expected each test once", text_quote(test->test).text);
        return problem_within_list(problem, "tests", i);
    }
    return true;
}

static const struct field test_plan_fields[] = {
    {AS_TEXT(struct test_plan, model), .optional = true, .max = 40, .doc = "If given, the model in the path."},
    {AS_LIST(struct test_plan, tests, test), .min_items = 1},
    {0},
};
const struct shape test_plan_shape = {SHAPE_OF(test_plan), .check = check_each_test_once};
