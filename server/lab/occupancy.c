#include "lab/occupancy.h"

#include "lab/run_store.h"
#include "line/panel.h"

#include <inttypes.h>

/* A panel's time in another run. */
struct engagement {
    int64_t run, panel_id;
    timestamp from, until;
};
typedef LIST_OF(struct engagement) engagement_list;

static const struct field engagement_fields[] = {
    {AS_INTEGER(struct engagement, run)},
    {AS_INTEGER(struct engagement, panel_id)},
    {AS_TIME(struct engagement, from)},
    {AS_TIME(struct engagement, until)},
    {0},
};
static const struct shape engagement_shape = {SHAPE_OF(engagement)};

static bool refuse_overlap(struct problem *problem, const struct stay *stay, const struct engagement *other)
{
    return problem_set(problem, PROBLEM_CONFLICT,
                       "the panel %s cannot be in two runs at once: it is in run %" PRId64 " from %s%s%s", stay->serial,
                       other->run, timestamp_text(other->from).text,
                       other->until == NO_TIME ? ", which has not ended" : " to ",
                       other->until == NO_TIME ? "" : timestamp_text(other->until).text);
}

/* An open run holds its panels for good. But history may be entered in any order, so where a later run is already on
 * record, it holds them until that one starts, and must end by then. */
static bool fit_beside(const struct run *run, const struct stay *stay, const struct engagement *other, timestamp *until,
                       struct problem *problem)
{
    timestamp from = run->summary.started_at;
    timestamp other_until = other->until == NO_TIME ? FOREVER : other->until;

    if (stay->left_at == NO_TIME && other->from > from && other->from >= stay->credited_until && other->from < *until)
        *until = other->from;
    return from == *until || from >= other_until || other->from >= *until || refuse_overlap(problem, stay, other);
}

/* `until` gets the end of each stay, in the order of the run's panels. */
static bool fit_all(struct transaction *tx, const struct run *run, timestamp *until)
{
    static const struct statement select = {
        .name = "occupancy_elsewhere",
        .sql = "SELECT run_id AS run, panel_id, lower(occupied) AS from, upper(occupied) AS until FROM run_panel"
               " WHERE panel_id = ANY ($1::bigint[]) AND run_id <> $2 AND NOT isempty(occupied) ORDER BY 3",
    };
    engagement_list others = {0};

    for (size_t i = 0; i < run->panels.count; i++)
        until[i] = run->panels.items[i].left_at == NO_TIME ? FOREVER : run->panels.items[i].left_at;
    if (run->summary.started_at == NO_TIME)
        return true;
    if (!db_rows(tx, &select, PARAMS(run_panel_ids(tx->arena, run), param_integer(run->summary.id)), &engagement_shape,
                 &others))
        return false;
    LIST_EACH (other, others) {
        const struct stay *stay = run_stay(run, other->panel_id);
        if (!fit_beside(run, stay, other, &until[stay - run->panels.items], tx->problem))
            return false;
    }
    return true;
}

static bool update_panel_states(struct transaction *tx, struct param changed_ids)
{
    static const struct statement select = {
        .name = "occupancy_panel_states",
        .sql = "SELECT panel_id AS id, CASE WHEN bool_or(outcome = 'failed') THEN 'failed'"
               "  WHEN bool_or(outcome = 'in_test') THEN 'in_test' WHEN bool_or(NOT isempty(occupied)) THEN 'tested'"
               "  ELSE 'registered' END AS state,"
               " bool_or(NOT isempty(occupied) AND conditions ->> 'destructive' IS DISTINCT FROM 'false') AS is_spent"
               " FROM run_panel JOIN run ON run.id = run_id WHERE panel_id = ANY ($1::bigint[]) GROUP BY panel_id",
    };
    panel_list panels = {0};

    if (!db_rows(tx, &select, PARAMS(changed_ids), &panel_shape, &panels))
        return false;
    LIST_EACH (panel, panels)
        panel_store_state(tx, panel);
    return true;
}

bool occupancy_store(struct transaction *tx, const struct run *run)
{
    static const struct statement update_stays = {
        .name = "occupancy_stays",
        .sql = "UPDATE run_panel old SET occupied = new.occupied, outcome = new.outcome"
               " FROM (SELECT panel_id, outcome,"
               "   CASE WHEN $2::timestamptz IS NOT NULL THEN tstzrange($2, until) END AS occupied"
               "  FROM unnest($3::bigint[], $4::timestamptz[], $5::text[]) stay (panel_id, until, outcome)) new"
               " WHERE run_id = $1 AND old.panel_id = new.panel_id"
               " AND (old.occupied, old.outcome) IS DISTINCT FROM (new.occupied, new.outcome)",
    };
    const struct run_summary *summary = &run->summary;
    timestamp *until = arena_array(tx->arena, run->panels.count, sizeof *until);
    struct buffer ends = {.arena = tx->arena};
    struct buffer outcomes = {.arena = tx->arena};
    struct buffer changed_ids = {.arena = tx->arena};

    if (!fit_all(tx, run, until))
        return false;
    for (size_t i = 0; i < run->panels.count; i++) {
        const struct stay *stay = &run->panels.items[i];
        array_add(&ends, param_time(until[i] == FOREVER ? NO_TIME : until[i]));
        array_add(&outcomes, param_choice(outcome_names, stay->outcome));
        if (stay->outcome != stay->stored_outcome)
            array_add(&changed_ids, param_integer(stay->panel_id));
    }
    db_defer(tx, &update_stays,
             PARAMS(param_integer(summary->id), param_time(summary->started_at), run_panel_ids(tx->arena, run),
                    param_array(&ends), param_array(&outcomes)));
    return !changed_ids.size || update_panel_states(tx, param_array(&changed_ids));
}
