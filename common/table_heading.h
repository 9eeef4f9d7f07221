/* Which wanted column a heading names, and in what unit. */
#pragma once

#include "common/table.h"
#include "common/table_cell.h"

struct spelling {
    struct column *column;
    const char *name; /* the column's own, or an alias */
    const char *key;
};
typedef LIST_OF(struct spelling) spelling_list;

struct heading_match {
    struct column *column; /* NULL where none is named */
    const char *name;
    struct short_text unit; /* what is in brackets, still to be checked; may be empty */
};

/* The columns' own names come first. */
spelling_list heading_spellings(struct arena *arena, struct column *columns);

struct heading_match heading_match(spelling_list spellings, struct cell heading);

/* Splits "Time (h)" into its two parts. False, with neither set, where no brackets end it. */
bool heading_split(struct cell heading, struct cell *name, struct cell *unit);

const char *const *units_in_force(const struct column *column);
bool unit_is_other(const struct column *column, struct cell unit);

/* Whether it is one of those in force, by name. */
bool unit_is_listed(const struct column *column, struct cell unit);
bool unit_fits(const struct column *column, struct cell unit);
