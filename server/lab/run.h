/* A run: some panels on one test, and the events recorded for it. Everything else about it follows from the events;
 * see lab/timeline.h. */
#pragma once

#include "access/actor.h"
#include "catalog/test_plan.h"
#include "common/event_request.h"
#include "common/span.h"

enum { RUN_MAX_PANELS = 5000, RUN_MAX_EVENTS = 50000 };

enum run_state { RUN_PLANNED = 1, RUN_RUNNING, RUN_PAUSED, RUN_FINISHED, RUN_ABORTED };

enum outcome { OUTCOME_WAITING = 1, OUTCOME_IN_TEST, OUTCOME_SURVIVED, OUTCOME_REMOVED, OUTCOME_FAILED };

enum result { RESULT_PASSED = 1, RESULT_FAILED, RESULT_INCOMPLETE, RESULT_ABORTED };

enum phase { PHASE_BEFORE = 1, PHASE_DURING, PHASE_AFTER };

extern const char *const run_state_names[], *const outcome_names[], *const result_names[];

struct run_event {
    int64_t id, run; /* the id is NO_INTEGER until it is stored */
    enum event_type type;
    timestamp at;
    int64_t panel_id;
    const char *panel, *equipment;
    enum cause cause;
    bool moment_unknown; /* of a failure, or of the end of a run that had been forgotten */
    double luminance_cd_m2;
    struct progress_report *progress;
    int64_t event; /* the one that it corrects */
    timestamp new_at;
    const char *reason, *note;
    struct authorship authorship;

    /* As later corrections left it. */
    bool voided;
    bool retimed;
    timestamp effective_at;
    enum cause effective_cause;
    const char *effective_equipment;
    enum phase phase; /* of a sighting */
};

/* One panel's part in a run. */
struct stay {
    int64_t run, panel_id;
    const char *serial, *model, *control_code; /* as the panel now stands */
    enum outcome stored_outcome;

    enum outcome outcome;
    timestamp left_at;        /* absent while it is in the run */
    timestamp credited_until; /* where the evidence for its hours ends */
    double running_hours, powered_hours;
    const struct run_event *failure; /* into the events, and so stale once one is added, until the next replay */
    timestamp failed_after, failed_at;
    bool failure_moment_unknown;
    timestamp seen_at; /* its latest inspection */
    bool has_own_reports, has_failing_report;
    enum result result;
};

/* What a chamber's readings show; see lab/trace.h. A thermal cycle has two bands. */
struct trace {
    span_list covered, in_band, in_low_band;
    span_list in_range; /* of a thermal cycle: not far beyond either band */
};

/* A run's time in one piece of equipment. */
struct place {
    int64_t id, run;
    const char *equipment;
    timestamp from, until;
    timestamp ended_at; /* by the events; `until` is set too where a later run bounds an open place */
    bool has_readings;  /* or should have, and so earns only what they prove */
    timestamp last_reading_at;
    double max_gap_minutes;
    span_list uncalibrated, out_of_service;
    int64_t slots;
    struct trace trace;
};
typedef LIST_OF(struct place) place_list;

struct criterion {
    const char *name;
    double required, achieved;
    bool met;
};

/* What the planner is told of a run. */
struct run_terms {
    int64_t priority;
    timestamp not_before, due;
    double planned_hours;
};

struct pin {
    const char *equipment;
    timestamp start;
};

/* Where a run came from, if from a request. */
struct run_origin {
    int64_t request, round;
    const char *control_code;
    int64_t after_run;
    double recovery_hours;
};

struct run_summary {
    int64_t id;
    const char *model, *test;
    enum run_state state;
    enum result result;
    timestamp started_at, ended_at;
    struct run_terms terms;
    struct run_origin origin;
    struct pin *pin;
    const char *note;
    struct authorship authorship;
};

struct run {
    struct run_summary summary;
    int64_t plan_revision;
    struct test conditions;
    LIST_OF(struct stay) panels;      /* by panel id */
    LIST_OF(struct run_event) events; /* by id */
    place_list places;                /* as stored, in their order */

    place_list wanted_places;                  /* as the events have them */
    LIST_OF(const struct run_event *) reports; /* of progress, in their order */
    timestamp last_evidence_at, expected_end;
    double longest_unwatched_hours; /* of running with no record in between */
    span_list spans;                /* in which it was running, one for the start and each resume */
    span_list earning, untraced;    /* the part of that which earns exposure; the part that no readings judge */
    span_list excursions, gaps;     /* the rest */
    span_list cycling, miscycling;  /* when a reported cycle or start counts; when one could be made that does not */
    timestamp soaked_at;
    span_list traced_cycles; /* in their order, each up to the moment that completed it */
    double running_hours, required_hours, out_of_tolerance_hours, gap_hours;
    LIST_OF(struct criterion) progress;
    text_list shortfalls, warnings;
};
typedef LIST_OF(struct run) run_list;

extern const struct shape run_event_shape, stay_shape, place_shape, criterion_shape, run_terms_shape, pin_shape,
    run_summary_shape, run_shape;

bool event_is_correction(enum event_type type);
/* An inspection or a readout: a panel was seen working. */
bool event_is_sighting(enum event_type type);

bool run_has_ended(const struct run *run);
/* Running or paused. */
bool run_is_open(const struct run *run);

/* A run that goes this long without a record looks forgotten, or its times mistyped. */
double run_silence_limit_hours(const struct run *run);

/* NULL where the run has none. */
struct stay *run_stay(const struct run *run, int64_t panel_id);
struct run_event *run_event(const struct run *run, int64_t id);
const struct place *run_current_place(const struct run *run);
