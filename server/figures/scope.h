/* Which records a figure is about: the filters that all figures share, and the SQL for them. */
#pragma once

#include "figures/digest.h"

struct figure_filter {
    const char *model, *control_code, *station, *shift, *from, *until;
};

struct figure_window {
    timestamp from, until;
    const char *time_zone;
};

extern const struct shape figure_filter_shape, figure_window_shape;

struct scope {
    struct figure_filter filter; /* in the spelling that is stored */
    struct figure_window window;
    struct line_clock clock;
    span_list spans; /* the window, or the shift's part of it */
    period_list periods;
};

/* With a `unit`, which may be 0, the window is cut into `periods`. Results are in the transaction's arena. */
bool scope_open(struct transaction *tx, const struct figure_filter *filter, enum period_unit unit, struct scope *scope);

/* For width_bucket, which then numbers the periods from 1. */
struct param scope_period_starts(const struct scope *scope);

/* NAN of nothing. */
double percent_of(int64_t part, int64_t whole);

#define IN_FILTERS                                                                                                     \
    " ($3::text IS NULL OR s.model = $3) AND ($4::text IS NULL OR s.control_code = $4)"                                \
    " AND ($5::text IS NULL OR s.station = $5) "
#define WINDOW_PARAMS(scope, from, until)                                                                              \
    param_time(from), param_time(until), param_text((scope)->filter.model), param_text((scope)->filter.control_code),  \
        param_text((scope)->filter.station)

/* Whether the step record s is in scope. It takes $1 to $6, and a statement that is planned each time. */
#define IN_SCOPE " s.at >= $1 AND s.at < $2 AND ($6::tstzmultirange IS NULL OR s.at <@ $6) AND" IN_FILTERS
#define SCOPE_PARAMS(scope)                                                                                            \
    WINDOW_PARAMS(scope, (scope)->window.from, (scope)->window.until),                                                 \
        param_text((scope)->filter.shift ? spans_text((scope)->clock.arena, (scope)->spans) : NULL)

/* The counts of one kind (see figures/digest.h) that are in scope, as s. They take $1 to $7. */
#define COUNTS_IN_SCOPE(kind) COUNTED(kind, "$6", "$7") "WHERE" IN_FILTERS
#define COUNTS_PARAMS(scope, cover)                                                                                    \
    WINDOW_PARAMS(scope, (scope)->window.from, (scope)->window.until), param_text((cover).digested),                   \
        param_text((cover).rest)
