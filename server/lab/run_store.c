#include "lab/run_store.h"

#include "common/shape_write.h"
#include "lab/completion.h"
#include "lab/place_store.h"
#include "lab/run_panels.h"
#include "lab/timeline.h"
#include "line/hold.h"

#include <inttypes.h>

#define SUMMARY_COLUMNS                                                                                                \
    " id, model, test, state, result, started_at, ended_at, note, priority, not_before, due, planned_hours,"           \
    " request_id AS request, round, control_code, after_run_id AS after_run, recovery_hours,"                          \
    " CASE WHEN num_nonnulls(pinned_equipment, pinned_start) > 0"                                                      \
    "  THEN json_build_object('equipment', pinned_equipment, 'start', pinned_start) END AS pin," AUTHORSHIP_COLUMNS(   \
        "run")

bool run_load_plan(struct transaction *tx, const char *model, struct plan_revision *plan)
{
    if (catalog_plan(tx, model, NO_INTEGER, plan))
        return true;
    if (tx->problem->kind == PROBLEM_NOT_FOUND)
        tx->problem->kind = PROBLEM_CONFLICT;
    return false;
}

bool run_insert(struct transaction *tx, const struct run_summary *summary, int64_t plan_revision,
                const struct test *conditions, int64_t *id)
{
    static const struct statement insert = {
        .name = "run_insert",
        .sql = "INSERT INTO run (model, test, plan_revision, conditions, note, actor_id, priority, not_before, due,"
               " planned_hours, request_id, round, control_code, after_run_id, recovery_hours)"
               " VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15) RETURNING id",
    };
    const struct run_terms *terms = &summary->terms;
    const struct run_origin *origin = &summary->origin;

    return db_integer(tx, &insert,
                      PARAMS(param_text(summary->model), param_text(summary->test), param_integer(plan_revision),
                             param_text(shape_json(tx->arena, &test_shape, conditions)), param_text(summary->note),
                             param_integer(tx->actor_id), param_integer(terms->priority), param_time(terms->not_before),
                             param_time(terms->due), param_number(terms->planned_hours), param_integer(origin->request),
                             param_integer(origin->round), param_text(origin->control_code),
                             param_integer(origin->after_run), param_number(origin->recovery_hours)),
                      id);
}

bool run_create(struct transaction *tx, const struct run_request *request, int64_t *id)
{
    struct model_revision found;
    struct plan_revision plan;
    struct run_summary summary;

    if (!catalog_model_of_field(tx, request->model, &found) || !run_load_plan(tx, found.model.id, &plan))
        return false;
    const struct test *test = plan_require_test(tx->arena, &plan.plan, "test", request->test, tx->problem);
    if (!test)
        return false;
    shape_clear(&run_summary_shape, &summary);
    summary.model = found.model.id;
    summary.test = test->test;
    summary.note = request->note;
    summary.terms = request->terms;
    if (!run_insert(tx, &summary, plan.revision.revision, test, &summary.id))
        return false;
    *id = summary.id;
    return run_add_panels(tx, &summary, request->panels);
}

void run_store_summary(struct transaction *tx, const struct run *run)
{
    static const struct statement update = {
        .name = "run_summary",
        .sql = "UPDATE run SET state = $2, result = $3, started_at = $4, ended_at = $5 WHERE id = $1"
               " AND (state, result, started_at, ended_at) IS DISTINCT FROM ($2, $3, $4, $5)",
    };
    const struct run_summary *summary = &run->summary;

    db_defer(tx, &update,
             PARAMS(param_integer(summary->id), param_choice(run_state_names, summary->state),
                    param_choice(result_names, summary->result), param_time(summary->started_at),
                    param_time(summary->ended_at)));
    LIST_EACH (stay, run->panels)
        if (stay->result == RESULT_FAILED)
            hold_propose(
                tx, summary->id, stay->model, stay->control_code,
                arena_format(tx->arena, "%s failed %s in run %" PRId64, stay->serial, summary->test, summary->id));
}

void run_store_terms(struct transaction *tx, int64_t id, const struct run_terms *terms)
{
    static const struct statement update = {
        "run_terms", "UPDATE run SET priority = $2, not_before = $3, due = $4, planned_hours = $5 WHERE id = $1"};

    db_defer(tx, &update,
             PARAMS(param_integer(id), param_integer(terms->priority), param_time(terms->not_before),
                    param_time(terms->due), param_number(terms->planned_hours)));
}

/* All the queries are in the order of the runs, so one pass shares out their rows. */
bool run_load_all(struct transaction *tx, struct param ids, run_list *runs)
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
               " equipment, progress, cause, moment_unknown, luminance_cd_m2, target_id AS event, new_at, reason, "
               "note," AUTHORSHIP_COLUMNS("e") "FROM run_event e WHERE run_id = ANY ($1::bigint[]) ORDER BY run_id, id",
    };
    struct run all = {0};
    size_t stay = 0;
    size_t event = 0;
    size_t place = 0;

    if (!db_rows(tx, &select_runs, PARAMS(ids), &run_shape, runs) ||
        !db_rows(tx, &select_stays, PARAMS(ids), &stay_shape, &all.panels) ||
        !db_rows(tx, &select_events, PARAMS(ids), &run_event_shape, &all.events) || !places_load(tx, ids, &all.places))
        return false;
    LIST_EACH (run, *runs) {
        for (; stay < all.panels.count && all.panels.items[stay].run == run->summary.id; stay++)
            *LIST_ADD(tx->arena, run->panels) = all.panels.items[stay];
        for (; event < all.events.count && all.events.items[event].run == run->summary.id; event++)
            *LIST_ADD(tx->arena, run->events) = all.events.items[event];
        for (; place < all.places.count && all.places.items[place].run == run->summary.id; place++)
            *LIST_ADD(tx->arena, run->places) = all.places.items[place];
        if (!timeline_replay(tx->arena, run, tx->problem))
            return problem_set(tx->problem, PROBLEM_INTERNAL, "the stored run %" PRId64 " is impossible: %s",
                               run->summary.id, tx->problem->detail);
        run->expected_end = completion_expected_end(run, timestamp_now());
    }
    return true;
}

bool run_load(struct transaction *tx, int64_t id, struct run *run)
{
    run_list runs = {0};

    if (!run_load_all(tx, param_text(arena_format(tx->arena, "{%" PRId64 "}", id)), &runs))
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

    return db_text(tx, &select, PARAMS(param_text(model)), &ids) && run_load_all(tx, param_text(ids), runs);
}

bool run_list_page(struct transaction *tx, struct run_filter filter, run_summary_list *runs)
{
    static const struct statement select = {
        .name = "run_list",
        .sql = "SELECT" SUMMARY_COLUMNS "FROM run WHERE ($1::text IS NULL OR model = $1)"
               " AND ($2::text IS NULL OR test = $2) AND ($3::text IS NULL OR state = $3)"
               " AND ($6::text IS NULL OR result = $6) AND ($7::bigint IS NULL OR request_id = $7)"
               " AND ($8::text IS NULL OR id IN (SELECT run_id FROM run_place WHERE upper(equipment) = upper($8)))"
               " AND" PAGE_SQL("id", "$4", "$5"),
        .plan_each_time = true,
    };

    return catalog_resolve_filter(tx, &filter.model) &&
           db_rows(tx, &select,
                   PARAMS(param_text(filter.model), param_text(filter.test),
                          param_choice(run_state_names, filter.state), PAGE_PARAMS(filter.page),
                          param_choice(result_names, filter.result), param_integer(filter.request),
                          param_text(filter.equipment)),
                   &run_summary_shape, runs);
}
