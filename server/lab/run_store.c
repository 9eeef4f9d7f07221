#include "lab/run_store.h"

#include "common/shape_write.h"
#include "lab/timeline.h"
#include "line/history.h"
#include "line/panel.h"

#include <inttypes.h>

#define SUMMARY_COLUMNS " id, model, test, state, started_at, ended_at, note," AUTHORSHIP_COLUMNS("run")

static bool find_test(struct transaction *tx, const char *model, const char *name, struct plan_revision *plan,
                      const struct test **test)
{
    struct buffer known = {.arena = tx->arena};

    if (!catalog_plan(tx, model, NO_INTEGER, plan)) {
        if (tx->problem->kind == PROBLEM_NOT_FOUND)
            tx->problem->kind = PROBLEM_CONFLICT;
        return false;
    }
    *test = plan_find_test(&plan->plan, name);
    if (*test)
        return true;
    LIST_EACH (planned, plan->plan.tests)
        buffer_join(&known, ", ", planned->test);
    return problem_field(tx->problem, "test", "is %s; expected one in the plan of %s: %s", text_quote(name).text, model,
                         buffer_string(&known));
}

static bool check_panel(const struct panel *panel, const struct panel *first, const char *scan, const char *model,
                        struct problem *problem)
{
    if (panel->id == NO_INTEGER)
        return problem_field(problem, "", "is %s; expected a registered panel", text_quote(scan).text);
    if (!text_equal(panel->model, model))
        return problem_field(problem, "", "is %s, a %s; expected a panel of %s", text_quote(scan).text, panel->model,
                             model);
    for (const struct panel *earlier = first; earlier < panel; earlier++)
        if (earlier->id == panel->id)
            return problem_field(problem, "", "is %s a second time; expected each panel once", text_quote(scan).text);
    return true;
}

static bool find_panels(struct transaction *tx, text_list scans, const char *model, struct buffer *ids)
{
    panel_list panels = {0};

    if (!panel_find_all(tx, scans, &panels))
        return false;
    for (size_t i = 0; i < panels.count; i++) {
        if (!check_panel(&panels.items[i], panels.items, scans.items[i], model, tx->problem))
            return problem_within_list(tx->problem, "panels", i);
        array_add(ids, param_integer(panels.items[i].id));
    }
    return true;
}

bool run_create(struct transaction *tx, const struct run_request *request, int64_t *id)
{
    static const struct statement insert = {
        .name = "run_insert",
        .sql = "WITH created AS (INSERT INTO run (model, test, plan_revision, conditions, note, actor_id)"
               "  VALUES ($1, $2, $3, $4, $5, $6) RETURNING id),"
               " members AS (INSERT INTO run_panel (run_id, panel_id) SELECT id, unnest($7::bigint[]) FROM created)"
               " SELECT id FROM created",
    };
    struct buffer panel_ids = {.arena = tx->arena};
    struct model_revision found;
    struct plan_revision plan;
    const struct test *test;

    if (!catalog_model_of_field(tx, request->model, &found) ||
        !find_test(tx, found.model.id, request->test, &plan, &test) ||
        !find_panels(tx, request->panels, found.model.id, &panel_ids) ||
        !db_integer(tx, &insert,
                    PARAMS(param_text(found.model.id), param_text(test->test), param_integer(plan.revision.revision),
                           param_text(shape_json(tx->arena, &test_shape, test)), param_text(request->note),
                           param_integer(tx->actor_id), param_array(&panel_ids)),
                    id))
        return false;
    history_append_to_all(tx, param_array(&panel_ids),
                          &(struct history_entry){
                              .type = "run_assigned",
                              .at = timestamp_now(),
                              .summary = arena_format(tx->arena, "Run %" PRId64 " (%s): assigned", *id, test->test),
                              .detail = arena_format(tx->arena, "{\"run\":%" PRId64 "}", *id),
                          });
    return true;
}

/* `ids` is an SQL array. All three queries are in the order of the runs, so one pass shares out their rows. */
static bool load_all(struct transaction *tx, struct param ids, run_list *runs)
{
    static const struct statement select_runs = {
        .name = "run_load",
        .sql =
            "SELECT" SUMMARY_COLUMNS ", plan_revision, conditions FROM run WHERE id = ANY ($1::bigint[]) ORDER BY id",
    };
    static const struct statement select_stays = {
        .name = "run_load_stays",
        .sql = "SELECT run_id AS run, panel_id, outcome AS stored_outcome, serial, model, control_code FROM run_panel"
               " JOIN panel ON panel.id = panel_id WHERE run_id = ANY ($1::bigint[]) ORDER BY run_id, panel_id",
    };
    static const struct statement select_events = {
        .name = "run_load_events",
        .sql = "SELECT id, run_id AS run, type, at, panel_id, (SELECT serial FROM panel WHERE id = panel_id) AS panel,"
               " cause, moment_unknown, luminance_cd_m2, target_id AS event, new_at, reason, note," AUTHORSHIP_COLUMNS(
                   "e") "FROM run_event e WHERE run_id = ANY ($1::bigint[]) ORDER BY run_id, id",
    };
    struct run all = {0};
    size_t stay = 0;
    size_t event = 0;

    if (!db_rows(tx, &select_runs, PARAMS(ids), &run_shape, runs) ||
        !db_rows(tx, &select_stays, PARAMS(ids), &stay_shape, &all.panels) ||
        !db_rows(tx, &select_events, PARAMS(ids), &run_event_shape, &all.events))
        return false;
    LIST_EACH (run, *runs) {
        for (; stay < all.panels.count && all.panels.items[stay].run == run->summary.id; stay++)
            *LIST_ADD(tx->arena, run->panels) = all.panels.items[stay];
        for (; event < all.events.count && all.events.items[event].run == run->summary.id; event++)
            *LIST_ADD(tx->arena, run->events) = all.events.items[event];
        if (!timeline_replay(tx->arena, run, tx->problem))
            return problem_set(tx->problem, PROBLEM_INTERNAL, "the stored run %" PRId64 " is impossible: %s",
                               run->summary.id, tx->problem->detail);
    }
    return true;
}

bool run_load(struct transaction *tx, int64_t id, struct run *run)
{
    run_list runs = {0};

    if (!load_all(tx, param_text(arena_format(tx->arena, "{%" PRId64 "}", id)), &runs))
        return false;
    if (!runs.count)
        return problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no run %" PRId64, id);
    *run = runs.items[0];
    return true;
}

struct param run_panel_ids(struct arena *arena, const struct run *run)
{
    struct buffer ids = {.arena = arena};

    LIST_EACH (stay, run->panels)
        array_add(&ids, param_integer(stay->panel_id));
    return param_array(&ids);
}

bool run_load_locked(struct transaction *tx, int64_t id, struct run *run)
{
    static const struct statement lock = {.name = "run_lock", .sql = "SELECT FROM run WHERE id = $1 FOR NO KEY UPDATE"};

    db_defer(tx, &lock, PARAMS(param_integer(id)));
    if (!run_load(tx, id, run))
        return false;
    panel_lock_all(tx, run_panel_ids(tx->arena, run));
    return true;
}

bool run_load_for_model(struct transaction *tx, const char *model, run_list *runs)
{
    static const struct statement select = {
        .name = "run_ids_for_model",
        .sql = "SELECT ARRAY (SELECT id FROM run WHERE model = $1"
               " UNION SELECT run_id FROM run_panel JOIN panel ON panel.id = panel_id WHERE model = $1)",
    };
    const char *ids;

    return db_text(tx, &select, PARAMS(param_text(model)), &ids) && load_all(tx, param_text(ids), runs);
}

bool run_list_page(struct transaction *tx, struct run_filter filter, run_summary_list *runs)
{
    static const struct statement select = {
        .name = "run_list",
        .sql = "SELECT" SUMMARY_COLUMNS "FROM run WHERE ($1::text IS NULL OR model = $1)"
               " AND ($2::text IS NULL OR test = $2) AND ($3::text IS NULL OR state = $3)"
               " AND id > $4 ORDER BY id LIMIT $5",
        .plan_each_time = true,
    };

    return catalog_resolve_filter(tx, &filter.model) &&
           db_rows(tx, &select,
                   PARAMS(param_text(filter.model), param_text(filter.test),
                          param_choice(run_state_names, filter.state), param_integer(filter.page.after),
                          param_integer(filter.page.limit + 1)),
                   &run_summary_shape, runs);
}
