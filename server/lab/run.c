#include "lab/run.h"

#include <math.h>
#include <stdlib.h>

#define LONG_WEEKEND_HOURS 72.0

const char *const run_state_names[] = {"planned", "running", "paused", "finished", "aborted", NULL};
const char *const outcome_names[] = {"waiting", "in_test", "survived", "removed", "failed", NULL};
const char *const result_names[] = {"passed", "failed", "incomplete", "aborted", NULL};
static const char *const phase_names[] = {"before", "during", "after", NULL};

static const struct field run_event_fields[] = {
    {AS_INTEGER(struct run_event, id)},
    {AS_INTEGER(struct run_event, run)},
    {AS_CHOICE(struct run_event, type, event_type_names)},
    {AS_TIME(struct run_event, at), .doc = "When it happened, as first recorded."},
    {AS_INTEGER(struct run_event, panel_id), .hidden = true},
    {AS_TEXT(struct run_event, panel), .optional = true},
    {AS_TEXT(struct run_event, equipment), .optional = true, .doc = "As first recorded."},
    {AS_CHOICE(struct run_event, cause, cause_names), .optional = true, .doc = "As first recorded."},
    {AS_BOOLEAN(struct run_event, moment_unknown), .optional = true},
    {AS_NUMBER(struct run_event, luminance_cd_m2), .optional = true},
    {AS_POINTER(struct run_event, progress, progress_report)},
    {AS_CHOICE(struct run_event, phase, phase_names), .optional = true, .doc = "Of an inspection or readout."},
    {AS_INTEGER(struct run_event, event), .optional = true, .doc = "The event that this one corrects."},
    {AS_TIME(struct run_event, new_at), .optional = true},
    {AS_TEXT(struct run_event, reason), .optional = true},
    {AS_TEXT(struct run_event, note), .optional = true},
    {AS_BOOLEAN(struct run_event, voided), .doc = "A later correction took it back."},
    {AS_TIME(struct run_event, effective_at), .doc = "`at`, as corrected."},
    {AS_CHOICE(struct run_event, effective_cause, cause_names), .optional = true, .doc = "`cause`, as corrected."},
    {AS_TEXT(struct run_event, effective_equipment), .optional = true, .doc = "`equipment`, as corrected."},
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
    {AS_CHOICE(struct stay, result, result_names), .optional = true, .doc = "Null while it may yet pass."},
    {AS_TIME(struct stay, left_at), .optional = true},
    {AS_TIME(struct stay, credited_until), .optional = true, .doc = "Where the evidence for its hours ends."},
    {AS_NUMBER(struct stay, running_hours),
     .doc = "Its exposure: the time on test, without pauses, excursions and gaps."},
    {AS_NUMBER(struct stay, powered_hours), .doc = "The part of that in which it was switched on."},
    {.name = "failure",
     .offset = offsetof(struct stay, failure),
     .type = FIELD_POINTER,
     .shape = &run_event_shape,
     .optional = true},
    {AS_BOOLEAN(struct stay, failure_moment_unknown), .doc = "If so, its hours end at its last good inspection."},
    {AS_TIME(struct stay, failed_after), .optional = true, .doc = "The last moment at which it was known to work."},
    {AS_TIME(struct stay, failed_at), .optional = true, .doc = "When it failed, or was found to have."},
    {0},
};
const struct shape stay_shape = {SHAPE_OF(stay)};

static const struct field trace_fields[] = {
    {AS_LIST(struct trace, covered, span), .hidden = true},
    {AS_LIST(struct trace, in_band, span), .hidden = true},
    {AS_LIST(struct trace, in_low_band, span), .hidden = true},
    {AS_LIST(struct trace, in_range, span), .hidden = true},
    {0},
};
static const struct shape trace_shape = {SHAPE_OF(trace)};

static const struct field place_fields[] = {
    {AS_INTEGER(struct place, id), .hidden = true},
    {AS_INTEGER(struct place, run), .hidden = true},
    {AS_TEXT(struct place, equipment)},
    {AS_TIME(struct place, from)},
    {AS_TIME(struct place, until), .optional = true},
    {AS_TIME(struct place, ended_at), .hidden = true},
    {AS_BOOLEAN(struct place, has_readings), .doc = "If so, only the time that they prove earns exposure."},
    {AS_TIME(struct place, last_reading_at), .optional = true},
    {AS_NUMBER(struct place, max_gap_minutes), .hidden = true},
    {AS_LIST(struct place, uncalibrated, span), .hidden = true},
    {AS_LIST(struct place, out_of_service, span), .hidden = true},
    {AS_INTEGER(struct place, slots), .hidden = true},
    {AS_FLATTENED(struct place, trace, trace)},
    {0},
};
const struct shape place_shape = {SHAPE_OF(place)};

static const struct field criterion_fields[] = {
    {AS_TEXT(struct criterion, name), .doc = "Such as hours, cycles, minutes_x, pulses_z- or air_kv+."},
    {AS_NUMBER(struct criterion, required)},
    {AS_NUMBER(struct criterion, achieved)},
    {AS_BOOLEAN(struct criterion, met)},
    {0},
};
const struct shape criterion_shape = {SHAPE_OF(criterion)};

static bool check_terms(const void *value, struct problem *problem)
{
    const struct run_terms *terms = value;

    return terms->due == NO_TIME || terms->due > terms->not_before ||
           problem_field(problem, "due", "is %s; expected a time after not_before", timestamp_text(terms->due).text);
}

static const struct field run_terms_fields[] = {
    {AS_INTEGER(struct run_terms, priority), .fallback = "1", .min = 1, .max = 100,
     .doc = "Lateness weighs this many times as much."},
    {AS_TIME(struct run_terms, not_before), .optional = true, .doc = "When the panels will be there."},
    {AS_TIME(struct run_terms, due), .optional = true, .doc = "When it should have ended."},
    {AS_NUMBER(struct run_terms, planned_hours), .optional = true, .min = 0.001, .max = 1e5,
     .doc = "To plan for more than the test's own hours."},
    {0},
};
const struct shape run_terms_shape = {SHAPE_OF(run_terms), .check = check_terms};

static bool check_pin(const void *value, struct problem *problem)
{
    const struct pin *pin = value;

    return pin->equipment || pin->start != NO_TIME ||
           problem_field(problem, "equipment", "is missing; expected it, or start, or both");
}

static const struct field pin_fields[] = {
    {AS_TEXT(struct pin, equipment), .optional = true},
    {AS_TIME(struct pin, start), .optional = true, .doc = "To the minute."},
    {0},
};
const struct shape pin_shape = {SHAPE_OF(pin), .check = check_pin};

static const struct field run_origin_fields[] = {
    {AS_INTEGER(struct run_origin, request), .optional = true},
    {AS_INTEGER(struct run_origin, round), .optional = true, .doc = "Of that request, from 1."},
    {AS_TEXT(struct run_origin, control_code), .optional = true, .doc = "That its panels must have."},
    {AS_INTEGER(struct run_origin, after_run), .optional = true, .doc = "The run whose panels it takes over."},
    {AS_NUMBER(struct run_origin, recovery_hours), .optional = true, .doc = "After that run."},
    {0},
};
static const struct shape run_origin_shape = {SHAPE_OF(run_origin)};

static const struct field run_summary_fields[] = {
    {AS_INTEGER(struct run_summary, id)},
    {AS_TEXT(struct run_summary, model)},
    {AS_TEXT(struct run_summary, test)},
    {AS_CHOICE(struct run_summary, state, run_state_names)},
    {AS_CHOICE(struct run_summary, result, result_names), .optional = true, .doc = "Once it has ended."},
    {AS_TIME(struct run_summary, started_at), .optional = true},
    {AS_TIME(struct run_summary, ended_at), .optional = true},
    {AS_FLATTENED(struct run_summary, terms, run_terms)},
    {AS_FLATTENED(struct run_summary, origin, run_origin)},
    {AS_POINTER(struct run_summary, pin, pin)},
    {AS_TEXT(struct run_summary, note), .optional = true},
    {AS_FLATTENED(struct run_summary, authorship, authorship)},
    {0},
};
const struct shape run_summary_shape = {SHAPE_OF(run_summary)};

static const struct field run_fields[] = {
    {AS_FLATTENED(struct run, summary, run_summary)},
    {AS_INTEGER(struct run, plan_revision)},
    {AS_STRUCT(struct run, conditions, test), .doc = "The plan's test as it stood when the run was created."},
    {AS_TIME(struct run, last_evidence_at), .optional = true,
     .doc = "The panels of an open run earn hours up to here."},
    {AS_TIME(struct run, expected_end), .optional = true, .doc = "Of an open run, if all goes well from now."},
    {AS_NUMBER(struct run, running_hours), .doc = "Its exposure up to its latest record or reading."},
    {AS_NUMBER(struct run, required_hours), .doc = "What the conditions take at the least."},
    {AS_NUMBER(struct run, out_of_tolerance_hours), .doc = "These earn nothing."},
    {AS_NUMBER(struct run, gap_hours), .doc = "Without readings; nor do these."},
    {AS_LIST(struct run, progress, criterion), .doc = "The completion rule, by the panel that is furthest behind."},
    {AS_TEXTS(struct run, shortfalls), .doc = "Why a run that has ended did not pass."},
    {AS_TEXTS(struct run, warnings)},
    {AS_LIST(struct run, places, place)},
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

bool run_is_open(const struct run *run)
{
    return run->summary.state == RUN_RUNNING || run->summary.state == RUN_PAUSED;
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

const struct place *run_current_place(const struct run *run)
{
    return run->places.count && run_is_open(run) ? &run->places.items[run->places.count - 1] : NULL;
}
