#include "lab/run_panels.h"

#include "lab/run_store.h"
#include "line/history.h"
#include "line/panel.h"

#include <inttypes.h>

static bool check_panel(const struct run_summary *run, const struct panel *panel, const struct panel *first,
                        const char *scan, struct problem *problem)
{
    if (panel->id == NO_INTEGER)
        return problem_field(problem, "", "is %s; expected a registered panel", text_quote(scan).text);
    if (!text_equal(panel->model, run->model))
        return problem_field(problem, "", "is %s, a %s; expected a panel of %s", text_quote(scan).text, panel->model,
                             run->model);
    if (run->origin.control_code && !text_equal(panel->control_code, run->origin.control_code))
        return problem_field(problem, "", "is %s, with the control code %s; expected %s, which is being qualified",
                             text_quote(scan).text, panel->control_code, run->origin.control_code);
    for (const struct panel *earlier = first; earlier < panel; earlier++)
        if (earlier->id == panel->id)
            return problem_field(problem, "", "is %s a second time; expected each panel once", text_quote(scan).text);
    return true;
}

static bool find_panels(struct transaction *tx, const struct run_summary *run, text_list scans, panel_list *panels)
{
    if (!panel_find_all(tx, scans, panels))
        return false;
    for (size_t i = 0; i < panels->count; i++)
        if (!check_panel(run, &panels->items[i], panels->items, scans.items[i], tx->problem))
            return problem_within_list(tx->problem, "panels", i);
    return true;
}

/* `word` is assigned or unassigned. */
static void change(struct transaction *tx, const struct run_summary *run, const struct statement *statement,
                   const struct buffer *panel_ids, const char *word)
{
    db_defer(tx, statement, PARAMS(param_integer(run->id), param_array(panel_ids)));
    history_append_to_all(tx, param_array(panel_ids),
                          &(struct history_entry){
                              .type = arena_format(tx->arena, "run_%s", word),
                              .at = timestamp_now(),
                              .summary = arena_format(tx->arena, "Run %" PRId64 " (%s): %s", run->id, run->test, word),
                              .detail = arena_format(tx->arena, "{\"run\":%" PRId64 "}", run->id),
                          });
}

static void add_missing(struct transaction *tx, const struct run *run, panel_list panels)
{
    static const struct statement insert = {"run_panel_insert",
                                            "INSERT INTO run_panel (run_id, panel_id) SELECT $1, unnest($2::bigint[])"};
    struct buffer ids = {.arena = tx->arena};

    LIST_EACH (panel, panels)
        if (!run_stay(run, panel->id))
            array_add(&ids, param_integer(panel->id));
    change(tx, &run->summary, &insert, &ids, "assigned");
}

bool run_add_panels(struct transaction *tx, const struct run_summary *run, text_list scans)
{
    panel_list panels = {0};

    if (!find_panels(tx, run, scans, &panels))
        return false;
    add_missing(tx, &(struct run){*run}, panels);
    return true;
}

static bool is_among(panel_list panels, int64_t id)
{
    LIST_EACH (panel, panels)
        if (panel->id == id)
            return true;
    return false;
}

static bool drop_others(struct transaction *tx, const struct run *run, panel_list panels)
{
    static const struct statement delete = {
        "run_panel_delete", "DELETE FROM run_panel WHERE run_id = $1 AND panel_id = ANY ($2::bigint[])"};
    struct buffer ids = {.arena = tx->arena};

    LIST_EACH (event, run->events)
        if (event->panel && !is_among(panels, event->panel_id))
            return problem_set(tx->problem, PROBLEM_CONFLICT,
                               "%s has a record in run %" PRId64
                               " and must stay among its panels; remove it at the start",
                               event->panel, run->summary.id);
    LIST_EACH (stay, run->panels)
        if (!is_among(panels, stay->panel_id))
            array_add(&ids, param_integer(stay->panel_id));
    change(tx, &run->summary, &delete, &ids, "unassigned");
    return true;
}

static bool set_along_sequence(struct transaction *tx, struct run run, panel_list panels)
{
    static const struct statement select = {"run_follower", "SELECT id FROM run WHERE after_run_id = $1"};

    for (int64_t next = run.summary.id; next != NO_INTEGER;) {
        if (next != run.summary.id && !run_load_locked(tx, next, &run))
            return false;
        if (run.summary.state == RUN_PLANNED) {
            if (!drop_others(tx, &run, panels))
                return false;
            add_missing(tx, &run, panels);
        }
        if (!db_integer(tx, &select, PARAMS(param_integer(run.summary.id)), &next))
            return false;
    }
    return true;
}

bool run_set_panels(struct transaction *tx, const struct run *run, text_list scans)
{
    const struct run_summary *summary = &run->summary;
    panel_list panels = {0};
    struct run before;

    if (summary->state != RUN_PLANNED)
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "run %" PRId64 " is %s; only a planned run can change its panels", summary->id,
                           choice_name(run_state_names, summary->state));
    if (summary->origin.after_run != NO_INTEGER) {
        if (!run_load(tx, summary->origin.after_run, &before))
            return false;
        if (!run_has_ended(&before) || before.summary.started_at != NO_TIME)
            return problem_set(tx->problem, PROBLEM_CONFLICT, "run %" PRId64 " takes over the panels of run %" PRId64,
                               summary->id, before.summary.id);
    }
    return find_panels(tx, summary, scans, &panels) && set_along_sequence(tx, *run, panels);
}
