#include "lab/run.h"

#include <math.h>
#include <stdlib.h>

#define LONG_WEEKEND_HOURS 72.0

const char *const run_state_names[] = {"planned", "running", "paused", "finished", "aborted", NULL};
const char *const outcome_names[] = {"waiting", "in_test", "survived", "removed", "failed", NULL};

static const struct field run_event_fields[] = {
    {AS_INTEGER(struct run_event, id)},
    {AS_INTEGER(struct run_event, run)},
    {AS_CHOICE(struct run_event, type, event_type_names)},
    {AS_TIME(struct run_event, at), .doc = "When it happened, as first recorded."},
    {AS_INTEGER(struct run_event, panel_id), .hidden = true},
    {AS_TEXT(struct run_event, panel), .optional = true},
    {AS_CHOICE(struct run_event, cause, cause_names), .optional = true, .doc = "As first recorded."},
    {AS_BOOLEAN(struct run_event, moment_unknown), .optional = true},
    {AS_NUMBER(struct run_event, luminance_cd_m2), .optional = true},
    {AS_INTEGER(struct run_event, event), .optional = true, .doc = "The event that this one corrects."},
    {AS_TIME(struct run_event, new_at), .optional = true},
    {AS_TEXT(struct run_event, reason), .optional = true},
    {AS_TEXT(struct run_event, note), .optional = true},
    {AS_BOOLEAN(struct run_event, voided), .doc = "A later correction took it back."},
    {AS_TIME(struct run_event, effective_at), .doc = "`at`, as corrected."},
    {AS_CHOICE(struct run_event, effective_cause, cause_names), .optional = true, .doc = "`cause`, as corrected."},
    {AS_FLATTENED(struct run_event, authorship, authorship)},
    {0},
};
const struct shape run_event_shape = {SHAPE_OF(run_event), .omits_absent = true};

static const struct field stay_fields[] = {
    {AS_INTEGER(struct stay, run), .hidden = true},
    {AS_INTEGER(struct stay, panel_id), .hidden = true},
    {AS_CHOICE(struct stay, stored_outcome, outcome_names), .hidden = true},
    {AS_TEXT(struct stay, serial)},
    {AS_TEXT(struct stay, model)},
    {AS_TEXT(struct stay, control_code)},
    {AS_CHOICE(struct stay, outcome, outcome_names)},
    {AS_TIME(struct stay, left_at), .optional = true},
    {AS_TIME(struct stay, credited_until), .optional = true, .doc = "Where the evidence for its hours ends."},
    {AS_NUMBER(struct stay, running_hours), .doc = "Its exposure: the time on test, without pauses."},
    {AS_NUMBER(struct stay, powered_hours), .doc = "The part of that in which it was switched on."},
    {.name = "failure",
     .offset = offsetof(struct stay, failure),
     .type = FIELD_POINTER,
     .shape = &run_event_shape,
     .optional = true},
    {AS_BOOLEAN(struct stay, failure_moment_unknown), .doc = "If so, its hours end at its last good inspection."},
    {0},
};
const struct shape stay_shape = {SHAPE_OF(stay)};

static const struct field run_summary_fields[] = {
    {AS_INTEGER(struct run_summary, id)},
    {AS_TEXT(struct run_summary, model)},
    {AS_TEXT(struct run_summary, test)},
    {AS_CHOICE(struct run_summary, state, run_state_names)},
    {AS_TIME(struct run_summary, started_at), .optional = true},
    {AS_TIME(struct run_summary, ended_at), .optional = true},
    {AS_TEXT(struct run_summary, note), .optional = true},
    {AS_FLATTENED(struct run_summary, authorship, authorship)},
    {0},
};
const struct shape run_summary_shape = {SHAPE_OF(run_summary)};

static const struct field run_fields[] = {
    {AS_FLATTENED(struct run, summary, run_summary)},
    {AS_INTEGER(struct run, plan_revision)},
    {AS_STRUCT(struct run, conditions, test), .doc = "The plan's test as it stood when the run was created."},
    {AS_TIME(struct run, last_evidence_at), .optional = true, .doc = "An open run earns hours up to here."},
    {AS_NUMBER(struct run, running_hours), .doc = "Up to the last evidence, without pauses."},
    {AS_NUMBER(struct run, required_hours), .doc = "What the conditions take at the least."},
    {AS_LIST(struct run, panels, stay)},
    {AS_LIST(struct run, events, run_event), .doc = "In the order in which they were recorded."},
    {0},
};
const struct shape run_shape = {SHAPE_OF(run)};

bool event_is_correction(enum event_type type)
{
    return type >= EVENT_VOID;
}

bool event_is_sighting(enum event_type type)
{
    return type == EVENT_INSPECTION || type == EVENT_READOUT;
}

bool run_has_ended(const struct run *run)
{
    return run->summary.state == RUN_FINISHED || run->summary.state == RUN_ABORTED;
}

double run_silence_limit_hours(const struct run *run)
{
    return 2 * fmax(test_required_hours(&run->conditions), LONG_WEEKEND_HOURS);
}

static int compare_panel_id(const void *id, const void *stay)
{
    return COMPARE(*(const int64_t *)id, ((const struct stay *)stay)->panel_id);
}

struct stay *run_stay(const struct run *run, int64_t panel_id)
{
    return run->panels.count
               ? bsearch(&panel_id, run->panels.items, run->panels.count, sizeof(struct stay), compare_panel_id)
               : NULL;
}

struct run_event *run_event(const struct run *run, int64_t id)
{
    LIST_EACH (event, run->events)
        if (event->id == id)
            return event;
    return NULL;
}
