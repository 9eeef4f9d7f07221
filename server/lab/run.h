/* A run: some panels on one test, and the events recorded for it. Everything else about it follows from the events;
 * see lab/timeline.h. */
#pragma once

#include "access/actor.h"
#include "catalog/test_plan.h"
#include "common/event_request.h"

enum { RUN_MAX_PANELS = 5000, RUN_MAX_EVENTS = 50000 };

enum run_state { RUN_PLANNED = 1, RUN_RUNNING, RUN_PAUSED, RUN_FINISHED, RUN_ABORTED };

enum outcome { OUTCOME_WAITING = 1, OUTCOME_IN_TEST, OUTCOME_SURVIVED, OUTCOME_REMOVED, OUTCOME_FAILED };

extern const char *const run_state_names[], *const outcome_names[];

struct run_event {
    int64_t id, run; /* the id is NO_INTEGER until it is stored */
    enum event_type type;
    timestamp at;
    int64_t panel_id;
    const char *panel;
    enum cause cause;
    bool moment_unknown; /* of a failure, or of the end of a run that had been forgotten */
    double luminance_cd_m2;
    int64_t event; /* the one that it corrects */
    timestamp new_at;
    const char *reason, *note;
    struct authorship authorship;

    /* As later corrections left it. */
    bool voided;
    bool retimed;
    timestamp effective_at;
    enum cause effective_cause;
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
    timestamp failed_at;
    bool failure_moment_unknown;
};

/* A stretch in which the run was running. */
struct span {
    timestamp from, to;
};

struct run_summary {
    int64_t id;
    const char *model, *test;
    enum run_state state;
    timestamp started_at, ended_at;
    const char *note;
    struct authorship authorship;
};

struct run {
    struct run_summary summary;
    int64_t plan_revision;
    struct test conditions;
    LIST_OF(struct stay) panels;      /* by panel id */
    LIST_OF(struct run_event) events; /* by id */

    timestamp last_evidence_at;
    double running_hours, required_hours;
    double longest_unwatched_hours; /* of running with no record in between */
    LIST_OF(struct span) spans;
};
typedef LIST_OF(struct run) run_list;

extern const struct shape run_event_shape, stay_shape, run_summary_shape, run_shape;

bool event_is_correction(enum event_type type);
/* An inspection or a readout: a panel was seen working. */
bool event_is_sighting(enum event_type type);

bool run_has_ended(const struct run *run);

/* A run that goes this long without a record looks forgotten, or its times mistyped. */
double run_silence_limit_hours(const struct run *run);

/* NULL where the run has none. */
struct stay *run_stay(const struct run *run, int64_t panel_id);
struct run_event *run_event(const struct run *run, int64_t id);
