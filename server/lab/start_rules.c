#include "lab/start_rules.h"

#include "lab/equipment_store.h"
#include "lab/run_store.h"

#include <inttypes.h>

static bool check_in_service(struct transaction *tx, const struct equipment *equipment, timestamp at)
{
    const struct outage *outage = equipment_outage_at(equipment, at);

    return !outage || problem_set(tx->problem, PROBLEM_CONFLICT, "%s is out of service from %s%s%s%s%s", equipment->id,
                                  timestamp_text(outage->from).text,
                                  outage->until == NO_TIME ? " until its repair is recorded" : " to ",
                                  outage->until == NO_TIME ? "" : timestamp_text(outage->until).text,
                                  outage->reason ? ": " : "", outage->reason ? outage->reason : "");
}

static bool check_equipment(struct transaction *tx, const struct run *run, const struct equipment *equipment,
                            timestamp at)
{
    const char *lack = equipment_lack(tx->arena, equipment, &run->conditions);

    if (lack)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s does not suit %s: it does not %s", equipment->id,
                           run->summary.test, lack);
    if (equipment->retired)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is retired", equipment->id);
    if (!spans_find(equipment_calibrated(tx->arena, equipment), at))
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is not calibrated at %s", equipment->id,
                           timestamp_text(at).text);
    return check_in_service(tx, equipment, at);
}

/* Taking the planned equipment for granted could credit the run with another chamber's readings. */
static bool check_needs_no_equipment(struct transaction *tx, const struct run *run, timestamp at)
{
    static const struct statement select = {
        .name = "planned_equipment",
        .sql =
            "SELECT equipment FROM plan_in_force JOIN booking ON plan_id = id WHERE run_id = $1 AND committed_at < $2",
    };
    const char *planned;

    return db_text(tx, &select, PARAMS(param_integer(run->summary.id), param_time(at)), &planned) &&
           (!planned || problem_field(tx->problem, "equipment",
                                      "is missing; expected where the panels are, which by the plan is %s", planned));
}

static bool check_sequence(struct transaction *tx, const struct run *run, timestamp at, text_list *left_behind)
{
    const struct run_origin *origin = &run->summary.origin;
    struct run before;

    if (origin->after_run == NO_INTEGER)
        return true;
    if (!run_load(tx, origin->after_run, &before))
        return false;
    if (!run_has_ended(&before))
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "run %" PRId64 " follows run %" PRId64 " (%s), which has not ended", run->summary.id,
                           origin->after_run, before.summary.test);
    timestamp ready_at = timestamp_add_hours(before.summary.ended_at, origin->recovery_hours);
    if (before.summary.started_at != NO_TIME && at < ready_at)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "the panels recover from run %" PRId64 " (%s) until %s",
                           origin->after_run, before.summary.test, timestamp_text(ready_at).text);
    LIST_EACH (stay, before.panels)
        if ((stay->failure || stay->outcome == OUTCOME_REMOVED) && run_stay(run, stay->panel_id))
            *LIST_ADD(tx->arena, *left_behind) = stay->serial;
    return true;
}

static bool check_start(struct transaction *tx, const struct run *run, const struct event_statement *event,
                        text_list *left_behind)
{
    if (run->summary.state != RUN_PLANNED) /* the timeline says why not */
        return true;
    if (!run->panels.count)
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "the run has no panels yet; give it some with PUT /v1/runs/%" PRId64 "/panels",
                           run->summary.id);
    return (event->equipment || check_needs_no_equipment(tx, run, event->at)) &&
           check_sequence(tx, run, event->at, left_behind);
}

bool start_check(struct transaction *tx, const struct run *run, struct event_statement *event, text_list *left_behind)
{
    const struct place *place = event->type == EVENT_RESUME ? run_current_place(run) : NULL;
    const struct run_event *target = event->type == EVENT_REASSIGN ? run_event(run, event->event) : NULL;
    const char *named = event->equipment ? event->equipment : place ? place->equipment : NULL;
    struct equipment equipment;

    if (event->type == EVENT_START && !check_start(tx, run, event, left_behind))
        return false;
    if (!named)
        return true;
    if (!equipment_of_field(tx, named, &equipment))
        return false;
    if (event->equipment)
        event->equipment = equipment.id;
    if (place && text_equal(place->equipment, equipment.id))
        return check_in_service(tx, &equipment, event->at);
    return check_equipment(tx, run, &equipment, target ? target->effective_at : event->at);
}
