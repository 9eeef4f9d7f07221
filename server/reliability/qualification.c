#include "reliability/qualification.h"

#include <inttypes.h>

static const char *const status_names[] = {"passed", "failed", "running", "planned", "incomplete", "not_started", NULL};

static const struct field qualifying_run_fields[] = {
    {AS_INTEGER(struct qualifying_run, run)},
    {AS_CHOICE(struct qualifying_run, state, run_state_names)},
    {AS_CHOICE(struct qualifying_run, result, result_names), .optional = true, .doc = "Of the whole run."},
    {AS_TIME(struct qualifying_run, started_at), .optional = true},
    {AS_TIME(struct qualifying_run, ended_at), .optional = true},
    {AS_INTEGER(struct qualifying_run, passed_panels), .doc = "Of the model and control code in question."},
    {AS_INTEGER(struct qualifying_run, failed_panels)},
    {AS_TEXT(struct qualifying_run, left_out), .optional = true, .doc = "Why its passes do not count."},
    {AS_TEXTS(struct qualifying_run, shortfalls)},
    {AS_TEXTS(struct qualifying_run, warnings)},
    {0},
};
static const struct shape qualifying_run_shape = {SHAPE_OF(qualifying_run)};

static const struct field test_standing_fields[] = {
    {AS_TEXT(struct test_standing, test)},
    {AS_TEXT(struct test_standing, name), .optional = true},
    {AS_CHOICE(struct test_standing, status, status_names), .doc = "One failed panel outweighs any that passed."},
    {AS_INTEGER(struct test_standing, sample_size)},
    {AS_INTEGER(struct test_standing, passed_panels), .doc = "Each counted once."},
    {AS_INTEGER(struct test_standing, failed_panels)},
    {AS_TEXT(struct test_standing, missing), .optional = true},
    {AS_LIST(struct test_standing, runs, qualifying_run)},
    {0},
};
const struct shape test_standing_shape = {SHAPE_OF(test_standing)};

typedef LIST_OF(int64_t) id_list;

static int compare_ids(const void *a, const void *b)
{
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

static int64_t count_distinct(id_list ids)
{
    int64_t count = 0;

    LIST_SORT(ids, compare_ids);
    LIST_EACH (id, ids)
        count += id == ids.items || *id != id[-1];
    return count;
}

/* A life test may go on for years after it has met its rule, so it alone need not have finished. */
static const char *why_left_out(const struct run *run, const struct test *test)
{
    if (!test_covers(&run->conditions, test))
        return "Its conditions are not those of the plan in force.";
    if (run->summary.state == RUN_ABORTED)
        return "It was aborted.";
    return run->summary.state == RUN_FINISHED || run->conditions.extendable ? NULL : "It has not finished.";
}

static const char *what_is_missing(struct arena *arena, const struct test_standing *standing)
{
    int64_t more = standing->sample_size - standing->passed_panels;
    const struct qualifying_run *latest = standing->runs.count ? &standing->runs.items[standing->runs.count - 1] : NULL;
    struct buffer text = {.arena = arena};

    if (standing->status == TEST_PASSED)
        return NULL;
    if (standing->status == TEST_FAILED)
        return arena_format(arena, "%" PRId64 " panel%s failed.", standing->failed_panels,
                            text_plural(standing->failed_panels));
    buffer_format(&text, "%" PRId64 "%s panel%s must pass", more, standing->passed_panels ? " more" : "",
                  text_plural(more));
    buffer_text(&text, standing->status == TEST_RUNNING   ? "; a run is under way."
                       : standing->status == TEST_PLANNED ? "; a run is planned."
                                                          : "; no run is planned.");
    if (standing->status == TEST_INCOMPLETE && latest && (latest->left_out || latest->shortfalls.count))
        buffer_format(&text, " Run %" PRId64 ": %s", latest->run,
                      latest->left_out ? latest->left_out : latest->shortfalls.items[0]);
    return text.bytes;
}

struct test_standing qualification_of_test(struct arena *arena, const char *model, const struct test *test,
                                           run_list runs, timestamp since)
{
    struct test_standing standing = {test->test, test->name, TEST_NOT_STARTED, test->sample_size};
    id_list passed = {0};

    LIST_EACH (run, runs) {
        const struct run_summary *summary = &run->summary;
        bool has_started = summary->started_at != NO_TIME;
        if (!text_equal(summary->test, test->test) || (!has_started && run_has_ended(run)))
            continue;
        bool is_too_early = has_started && summary->started_at < since;
        struct qualifying_run entry = {summary->id,
                                       summary->state,
                                       summary->result,
                                       summary->started_at,
                                       summary->ended_at,
                                       .left_out = is_too_early
                                                       ? "It started before `since`, so its failures are left out too."
                                                       : why_left_out(run, test),
                                       .shortfalls = run->shortfalls,
                                       .warnings = run->warnings};
        LIST_EACH (stay, run->panels) {
            bool is_ours = text_equal(stay->model, model);
            entry.failed_panels += is_ours && stay->result == RESULT_FAILED;
            entry.passed_panels += is_ours && stay->result == RESULT_PASSED;
            if (is_ours && stay->result == RESULT_PASSED && !entry.left_out)
                *LIST_ADD(arena, passed) = stay->panel_id;
        }
        *LIST_ADD(arena, standing.runs) = entry;
        if (is_too_early)
            continue;
        enum test_status status = run_is_open(run) ? TEST_RUNNING : has_started ? TEST_INCOMPLETE : TEST_PLANNED;
        standing.status = status < standing.status ? status : standing.status;
        standing.failed_panels += entry.failed_panels;
    }
    standing.passed_panels = count_distinct(passed);
    if (standing.failed_panels)
        standing.status = TEST_FAILED;
    else if (standing.passed_panels >= test->sample_size)
        standing.status = TEST_PASSED;
    standing.missing = what_is_missing(arena, &standing);
    return standing;
}
