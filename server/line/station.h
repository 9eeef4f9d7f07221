/* The line's stations and operators. Results are in the transaction's arena, or shared and not to be changed. */
#pragma once

#include "access/document.h"
#include "http/route.h"

/* Among a station's steps, this lets it repair and scrap. */
#define REPAIR_STEP "repair"

struct line_station {
    const char *id, *name;
    text_list steps;
    bool needs_operator, retired;
};

struct line_operator {
    const char *badge, *name;
    bool retired;
};

extern const struct shape line_station_shape, line_operator_shape;
extern const struct document_kind station_kind, operator_kind;

/* Who is behind a record of the line. */
struct workplace {
    const char *station; /* the token's name */
    const char *badge;
    bool is_engineer;
    const struct line_station *record; /* NULL where the token is no station's */
};

/* Checks the badge, which may be NULL, as of `at`. */
bool workplace_of(const struct request *request, const char *badge, timestamp at, struct workplace *workplace);

/* An engineer may do any step, and a station its own. */
bool workplace_check_step(const struct workplace *workplace, const char *step, struct problem *problem);

/* Notes that the station of this name, if there is one, is alive. `sent_at` is its clock, or NO_TIME. */
void station_mark_seen(struct transaction *tx, const char *name, timestamp sent_at);
