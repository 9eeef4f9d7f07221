#include "lab/request.h"

#include <math.h>

#define SAMPLE_SIZE .optional = true, .min = 1, .max = RUN_MAX_PANELS

static const struct field test_override_fields[] = {
    {AS_TEXT(struct test_override, test)},
    {AS_INTEGER(struct test_override, sample_size), SAMPLE_SIZE},
    {AS_INTEGER(struct test_override, priority), .optional = true, .min = 1, .max = 100},
    {AS_NUMBER(struct test_override, planned_hours), .optional = true, .min = 0.001, .max = 1e5},
    {0},
};
static const struct shape test_override_shape = {SHAPE_OF(test_override), .omits_absent = true};

static const struct field sequence_fields[] = {
    {AS_TEXTS(struct sequence, tests), .min_items = 2, .doc = "That the same panels go through, in this order."},
    {AS_NUMBER(struct sequence, recovery_hours), .fallback = "0", .max = 10000, .doc = "Between each two."},
    {0},
};
static const struct shape sequence_shape = {SHAPE_OF(sequence)};

static const struct field recurrence_fields[] = {
    {AS_INTEGER(struct recurrence, every_days), .min = 1, .max = 366, .doc = "Both dates move on by this."},
    {AS_TIME(struct recurrence, until), .optional = true, .doc = "No round begins later; absent for no end."},
    {0},
};
static const struct shape recurrence_shape = {SHAPE_OF(recurrence)};

static const struct field lab_request_fields[] = {
    {AS_TEXT(struct lab_request, model)},
    {AS_TEXT(struct lab_request, control_code), .optional = true, .doc = "That every panel must have."},
    {AS_FLATTENED(struct lab_request, terms, run_terms)},
    {AS_TEXTS(struct lab_request, tests), .optional = true, .doc = "Without any, every test of the model's plan."},
    {AS_INTEGER(struct lab_request, sample_size), SAMPLE_SIZE, .doc = "Instead of each test's own."},
    {AS_LIST(struct lab_request, overrides, test_override), .optional = true, .doc = "What differs for one test."},
    {AS_LIST(struct lab_request, sequences, sequence), .optional = true},
    {AS_POINTER(struct lab_request, repeat, recurrence)},
    {AS_TEXT(struct lab_request, note), .optional = true, .max = 2000},
    {0},
};
const struct shape lab_request_shape = {SHAPE_OF(lab_request)};

struct expansion {
    struct arena *arena;
    const struct lab_request *request;
    const struct test_plan *plan;
    wanted_run_list *runs;
    struct problem *problem;
};

static const struct test_override *override_of(const struct lab_request *request, const char *test)
{
    LIST_EACH (override, request->overrides)
        if (text_equal(override->test, test))
            return override;
    return NULL;
}

static bool is_asked_for(const struct lab_request *request, const char *test)
{
    LIST_EACH (asked, request->tests)
        if (text_equal(*asked, test))
            return true;
    return !request->tests.count;
}

static bool is_added(const struct expansion *expansion, const char *test)
{
    LIST_EACH (run, *expansion->runs)
        if (text_equal(run->conditions.test, test))
            return true;
    return false;
}

static const struct test *find_asked(const struct expansion *expansion, const char *field, const char *name)
{
    const struct test *test = plan_require_test(expansion->arena, expansion->plan, field, name, expansion->problem);

    if (test && !is_asked_for(expansion->request, name)) {
        problem_field(expansion->problem, field, "is %s; expected one of the request's tests", text_quote(name).text);
        return NULL;
    }
    return test;
}

static void add_run(const struct expansion *expansion, const struct test *test, double recovery_hours)
{
    const struct test_override *override = override_of(expansion->request, test->test);
    struct wanted_run *run = LIST_ADD(expansion->arena, *expansion->runs);

    *run = (struct wanted_run){*test, recovery_hours};
    if (override && override->sample_size != NO_INTEGER)
        run->conditions.sample_size = override->sample_size;
    else if (expansion->request->sample_size != NO_INTEGER)
        run->conditions.sample_size = expansion->request->sample_size;
}

/* Its runs share their panels, so all have the largest sample. */
static bool add_sequence(const struct expansion *expansion, const struct sequence *sequence)
{
    size_t first = expansion->runs->count;
    int64_t largest = 0;

    for (size_t i = 0; i < sequence->tests.count; i++) {
        const struct test *test = find_asked(expansion, "", sequence->tests.items[i]);
        if (test && is_added(expansion, test->test))
            problem_field(expansion->problem, "",
                          "is %s a second time; expected each test in one sequence at most, once", test->test);
        if (!test || is_added(expansion, test->test))
            return problem_within_list(expansion->problem, "tests", i);
        add_run(expansion, test, i ? sequence->recovery_hours : NAN);
        if (expansion->runs->items[first + i].conditions.sample_size > largest)
            largest = expansion->runs->items[first + i].conditions.sample_size;
    }
    for (size_t i = first; i < expansion->runs->count; i++)
        expansion->runs->items[i].conditions.sample_size = largest;
    return true;
}

static bool check_overrides(const struct expansion *expansion)
{
    const struct lab_request *request = expansion->request;

    for (size_t i = 0; i < request->overrides.count; i++) {
        const struct test_override *override = &request->overrides.items[i];
        bool is_first = override_of(request, override->test) == override;
        if (!is_first)
            problem_field(expansion->problem, "test", "is %s a second time; expected each test once",
                          text_quote(override->test).text);
        if (!is_first || !find_asked(expansion, "test", override->test))
            return problem_within_list(expansion->problem, "overrides", i);
    }
    return true;
}

bool request_expand(struct arena *arena, const struct lab_request *request, const struct test_plan *plan,
                    wanted_run_list *runs, struct problem *problem)
{
    const struct expansion expansion = {arena, request, plan, runs, problem};

    for (size_t i = 0; i < request->tests.count; i++)
        if (!find_asked(&expansion, "", request->tests.items[i]))
            return problem_within_list(problem, "tests", i);
    if (!check_overrides(&expansion))
        return false;
    for (size_t i = 0; i < request->sequences.count; i++)
        if (!add_sequence(&expansion, &request->sequences.items[i]))
            return problem_within_list(problem, "sequences", i);
    LIST_EACH (test, plan->tests)
        if (is_asked_for(request, test->test) && !is_added(&expansion, test->test))
            add_run(&expansion, test, NAN);
    return true;
}

struct run_terms request_terms(const struct lab_request *request, const char *test, int64_t round)
{
    const struct test_override *override = override_of(request, test);
    int64_t shift = request->repeat ? (round - 1) * request->repeat->every_days * MICROSECONDS_PER_DAY : 0;
    struct run_terms terms = request->terms;

    if (terms.not_before != NO_TIME)
        terms.not_before += shift;
    if (terms.due != NO_TIME)
        terms.due += shift;
    if (override && override->priority != NO_INTEGER)
        terms.priority = override->priority;
    if (override && !isnan(override->planned_hours))
        terms.planned_hours = override->planned_hours;
    return terms;
}
