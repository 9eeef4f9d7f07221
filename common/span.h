/* Stretches of time, and sets of them. A set is ascending, and its spans neither touch nor are empty. Results are in
 * the arena. */
#pragma once

#include "common/shape.h"

#define FOREVER INT64_MAX

/* `from` belongs to it, `until` does not. */
struct span {
    timestamp from, until;
};
typedef LIST_OF(struct span) span_list;

extern const struct shape span_shape;

/* An absent `until` is for ever. */
struct span span_of(timestamp from, timestamp until);

/* Adds a span that starts no earlier than the last one. */
void spans_append(struct arena *arena, span_list *set, struct span span);

/* The set that any spans cover. */
span_list spans_merge(struct arena *arena, span_list spans);

span_list spans_union(struct arena *arena, span_list a, span_list b);
span_list spans_intersect(struct arena *arena, span_list a, span_list b);
span_list spans_subtract(struct arena *arena, span_list set, span_list taken);
span_list spans_clip(struct arena *arena, span_list set, struct span limits);

/* The span that holds the moment, or NULL. */
const struct span *spans_find(span_list set, timestamp moment);

/* The hours of the set that lie before `until`. */
double spans_hours(span_list set, timestamp until);

/* The reverse; NO_TIME where the set is not so long. */
timestamp spans_moment_after(span_list set, double hours);

/* The set as PostgreSQL spells a tstzmultirange. */
const char *spans_text(struct arena *arena, span_list set);
