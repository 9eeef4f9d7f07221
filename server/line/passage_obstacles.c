/* What keeps a panel from being packed or shipped. */
#include "line/passage.h"

#include "line/hold.h"

#include <inttypes.h>

/* A later check may have failed, or the image been withdrawn, since the step was passed. */
static bool find_edid_obstacle(const struct passage *passage, const char **obstacle)
{
    static const struct statement select = {
        .name = "edid_obstacle",
        .sql = "SELECT CASE WHEN $3::bigint IS NOT NULL THEN (SELECT 'its EDID image was withdrawn'"
               " FROM (SELECT type FROM edid_decision"
               "   WHERE image_id = edid_image_id ORDER BY id DESC LIMIT 1) latest WHERE type = 'withdrawal')"
               "  WHEN (SELECT result FROM step_record"
               " WHERE panel_id = $1 AND step = $2 AND result IN ('passed', 'waived')"
               "   ORDER BY id DESC LIMIT 1) = 'passed' THEN 'its EDID is no longer proven; verify it' END FROM panel"
               " WHERE id = $1",
    };
    const struct step *step = route_step_of_kind(&passage->route, STEP_EDID);

    return db_text(passage->tx, &select,
                   PARAMS(param_integer(passage->panel.id), param_text(step ? step->step : NULL),
                          param_integer(passage->panel.edid_version)),
                   obstacle);
}

/* A record that came late and could not be applied may be a failure. A plain pass says nothing against the panel. */
static bool find_backlog_obstacle(const struct passage *passage, const char **obstacle)
{
    static const struct statement select = {
        .name = "backlog_obstacle",
        .sql = "SELECT 'record ' || id || ' of /v1/backlog may be a failure, and waits for an engineer' FROM backlog"
               " WHERE panel_id = $1 AND state IN ('waiting', 'set_aside')"
               " AND (path IN ('/v1/scraps', '/v1/edid/attempts')"
               " OR body ~ '\"(defect|failed|values)\"') LIMIT 1",
    };

    return db_text(passage->tx, &select, PARAMS(param_integer(passage->panel.id)), obstacle);
}

bool passage_obstacles(const struct passage *passage, text_list *obstacles)
{
    const struct panel *panel = &passage->panel;
    struct arena *arena = passage->tx->arena;
    hold_list holds = {0};
    const char *edid, *backlog;

    if (!holds_on(passage->tx, panel->id, &holds) || !find_edid_obstacle(passage, &edid) ||
        !find_backlog_obstacle(passage, &backlog))
        return false;
    if (panel->stage == STAGE_SCRAPPED)
        *LIST_ADD(arena, *obstacles) = "it is scrapped";
    else if (panel->stage < STAGE_FINISHED)
        *LIST_ADD(arena, *obstacles) =
            arena_format(arena, "%s is due", panel->stage == STAGE_REPAIR ? "repair" : passage->due->step);
    LIST_EACH (hold, holds)
        *LIST_ADD(arena, *obstacles) = arena_format(arena, "it is on hold %" PRId64 ": %s", hold->id, hold->reason);
    if (panel->is_spent)
        *LIST_ADD(arena, *obstacles) = "it has been in a destructive test";
    if (panel->state == PANEL_IN_TEST || panel->state == PANEL_FAILED)
        *LIST_ADD(arena, *obstacles) =
            panel->state == PANEL_FAILED ? "it failed in the lab" : "it is in a run of the lab";
    if (edid)
        *LIST_ADD(arena, *obstacles) = edid;
    if (backlog)
        *LIST_ADD(arena, *obstacles) = backlog;
    return true;
}
