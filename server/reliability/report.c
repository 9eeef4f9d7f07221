#include "reliability/report.h"

#include "calendar/calendar_store.h"
#include "lab/run_store.h"

#include <inttypes.h>

static const struct field report_test_fields[] = {
    {AS_STRUCT(struct report_test, required, test), .doc = "As the plan in force has it."},
    {AS_STRUCT(struct report_test, standing, test_standing)},
    {AS_LIST(struct report_test, runs, report_run), .doc = "Those of `standing`, in the same order."},
    {AS_BOOLEAN(struct report_test, is_dropped),
     .doc = "It failed, and is no longer in the plan. `required` is its first run's."},
    {0},
};
static const struct shape report_test_shape = {SHAPE_OF(report_test)};

static const struct field report_method_fields[] = {
    {AS_TEXT(struct report_method, topic)}, {AS_TEXT(struct report_method, text)}, {0}};
static const struct shape report_method_shape = {SHAPE_OF(report_method)};

static const struct field report_content_fields[] = {
    {AS_INTEGER(struct report_content, format_version), .doc = "This describes version 1."},
    {AS_TIME(struct report_content, as_of), .doc = "When the records were read."},
    {AS_TEXT(struct report_content, time_zone), .doc = "The factory's, in which to show times."},
    {AS_BOOLEAN(struct report_content, demo_data), .doc = "Whether the records are made up."},
    {AS_STRUCT(struct report_content, model, model_revision)},
    {AS_TEXT(struct report_content, control_code), .optional = true, .doc = "Null in a draft on all codes together."},
    {AS_TEXT(struct report_content, note), .optional = true, .doc = "The issuer's."},
    {AS_CHOICE(struct report_content, verdict, qualification_status_names)},
    {AS_TEXTS(struct report_content, reservations),
     .doc = "Those of all the runs, and dropped tests, to be shown beside the verdict."},
    {AS_STRUCT(struct report_content, qualification, qualification)},
    {AS_LIST(struct report_content, tests, report_test)},
    {AS_STRUCT(struct report_content, mtbf, model_mtbf)},
    {AS_LIST(struct report_content, mtbf_history, trend_point)},
    {AS_STRUCT(struct report_content, life, model_life), .doc = "A fit's `b_lives` give the band of its plot."},
    {AS_POINTER(struct report_content, lamp_life, model_lamp_life), .doc = "Null where the model claims none."},
    {AS_LIST(struct report_content, methods, report_method)},
    {0},
};
const struct shape report_content_shape = {SHAPE_OF(report_content)};

static const struct report_method methods[] = {
    {"Qualification",
     "The model is qualified only if every test of its plan has passed and every claim is demonstrated. A test passes "
     "when its sample size of panels has met the conditions of the plan in force; one failed panel outweighs any that "
     "passed. A test or claim without enough evidence leaves the qualification incomplete."},
    {"Exposure",
     "A run earns time only while it is running. Where its chamber is logged, the time between two readings counts "
     "only if both are within the tolerance and no gap lies between them. A run without readings rests on its "
     "operators' records, and one without a valid calibration still counts; both are named in the reservations, as is "
     "any correction of a failure. A trace is thinned, and each point keeps its lowest and highest reading."},
    {"MTBF", MTBF_METHOD
     " The failure rate is taken as constant. A powered hour at 25 C or warmer counts as one hour of use, "
     "with no credit for heat. The claim is demonstrated when the lower bound meets it, and refuted when the "
     "upper bound from runs at room temperature is under it."},
    {"Life distribution",
     "Weibull, lognormal and exponential distributions are fitted by maximum likelihood to each panel's powered hours "
     "up to its first failure, with survivors censored, and ranked by AICc. The bounds are one-sided at 90 %. The fits "
     "include backlight failures and do not enter the verdict."},
    {"Lamp life",
     "Each lamp's luminance, as a ratio to its first reading, is projected to the claim's threshold, and a "
     "distribution is fitted to those lives. The verdict takes the lowest bound among the paths and distributions that "
     "the data does not rule out, and trusts no projection beyond six times the length of the test. The curves show "
     "the exponential path."},
};

static const struct run *run_among(run_list runs, int64_t id)
{
    const struct run *run = runs.items;

    while (run->summary.id != id)
        run++;
    return run;
}

static bool add_test(struct transaction *tx, struct report_test test, run_list runs, struct report_content *content)
{
    struct arena *arena = tx->arena;

    LIST_EACH (entry, test.standing.runs) {
        struct report_run *shown = LIST_ADD(arena, test.runs);
        if (!report_run_of(tx, content->model.model.id, run_among(runs, entry->run), shown))
            return false;
        LIST_EACH (reservation, shown->reservations)
            *LIST_ADD(arena, content->reservations) =
                arena_format(arena, "Run %" PRId64 " (%s): %s", entry->run, test.required.test, *reservation);
    }
    *LIST_ADD(arena, content->tests) = test;
    return true;
}

static bool add_tests(struct transaction *tx, const struct test_plan *plan, run_list runs,
                      struct report_content *content)
{
    for (size_t i = 0; i < plan->tests.count; i++)
        if (!add_test(tx, (struct report_test){plan->tests.items[i], content->qualification.tests.items[i]}, runs,
                      content))
            return false;
    LIST_EACH (standing, content->qualification.dropped_tests) {
        const struct run *first = run_among(runs, standing->runs.items[0].run);
        *LIST_ADD(tx->arena, content->reservations) = arena_format(
            tx->arena, "%s: %s The test has since been taken out of the plan.", standing->test, standing->missing);
        if (!add_test(tx, (struct report_test){first->conditions, *standing, .is_dropped = true}, runs, content))
            return false;
    }
    return true;
}

static bool add_claims(struct transaction *tx, struct subject subject, run_list runs, struct report_content *content)
{
    static double band_percentiles[] = {0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 50, 70, 90, 99};
    const struct model *model = &content->model.model;
    struct arena *arena = tx->arena;
    struct life_options options;

    content->mtbf = assess_mtbf(arena, subject, model, runs);
    content->mtbf_history = mtbf_history(arena, content->mtbf.evidence.credits, model->claims.mtbf.confidence);
    if (model->claims.lamp_life) {
        struct lab_lamps lamps = lab_lamps_of(arena, model, runs);
        content->lamp_life = arena_alloc(arena, sizeof *content->lamp_life);
        *content->lamp_life =
            assess_lamp_life(arena, subject, &lamps, (struct lamp_view){PATH_EXPONENTIAL, .curves = true});
    }
    shape_clear(&life_options_shape, &options);
    options.percentile = (number_list){band_percentiles, COUNT_OF(band_percentiles)};
    content->life.subject = subject;
    return assess_life(arena, panel_lives_of(arena, careers_of(arena, model->id, runs), NULL), &options,
                       &content->life.report, tx->problem);
}

bool report_compile(struct transaction *tx, const char *model, struct subject_query query,
                    struct report_content *content)
{
    struct qualification *qualification = &content->qualification;
    const struct time_zone *zone;
    struct calendar calendar;
    struct plan_revision plan;
    run_list runs = {0};

    *content = (struct report_content){REPORT_FORMAT_VERSION, timestamp_now(), .qualification.since = NO_TIME};
    if (!subject_load_model(tx, model, query, &qualification->subject, &content->model, &runs) ||
        !run_load_plan(tx, content->model.model.id, &plan) || !calendar_load(tx, &calendar, &zone) ||
        !qualification_judge(tx->arena, &content->model.model, &plan, runs, qualification, tx->problem))
        return false;
    content->time_zone = calendar.time_zone;
    content->control_code = qualification->subject.control_code;
    content->demo_data = qualification->subject.demo_data;
    content->verdict = qualification->status;
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        *LIST_ADD(tx->arena, content->methods) = methods[i];
    return add_tests(tx, &plan.plan, runs, content) && add_claims(tx, qualification->subject, runs, content);
}
