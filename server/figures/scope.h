/* Which records a figure is about: the filters that all figures share, and the SQL for them. */
#pragma once

#include "db/db.h"
#include "figures/periods.h"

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
    const char *shift_spans; /* absent without a shift */
    period_list periods;
};

/* With a `unit`, which may be 0, the window is cut into `periods`. Results are in the transaction's arena. */
bool scope_open(struct transaction *tx, const struct figure_filter *filter, enum period_unit unit, struct scope *scope);

/* For width_bucket, which then numbers the periods from 1. */
struct param scope_period_starts(const struct scope *scope);

/* NAN of nothing. */
double percent_of(int64_t part, int64_t whole);

/* Whether the step record s is in scope. It takes $1 to $6, and a statement that is planned each time. */
#define IN_SCOPE                                                                                                       \
    " s.at >= $1 AND s.at < $2 AND ($3::text IS NULL OR s.model = $3) AND ($4::text IS NULL OR s.control_code = $4)"   \
    " AND ($5::text IS NULL OR s.station = $5) AND ($6::tstzmultirange IS NULL OR s.at <@ $6) "
#define SCOPE_PARAMS(scope)                                                                                            \
    param_time((scope)->window.from), param_time((scope)->window.until), param_text((scope)->filter.model),            \
        param_text((scope)->filter.control_code), param_text((scope)->filter.station),                                 \
        param_text((scope)->shift_spans)
