/* What the parts of table_read share. */
#pragma once

#include "common/table.h"
#include "common/table_rows.h"
#include "common/time_zone.h"

#define NO_CELL SIZE_MAX

/* Where the file has a wanted column. */
struct source {
    struct column *column;
    size_t index;
    size_t date_index; /* of a column with the dates of these times, or NO_CELL */
    struct cell heading;
    const struct time_zone *zone; /* of times without an offset, or NULL */
};

struct layout {
    char delimiter;
    struct row heading, units; /* the latter has no cells where the file has no such row */
    LIST_OF(struct source) sources;
    struct row_position body;
};

struct reading {
    struct arena *arena;   /* for the result */
    struct arena *scratch; /* freed when the table is read */
    const struct table_request *request;
    struct table *table;
    struct problem *problem;
    struct bytes text;            /* in UTF-8 */
    const char *guessed_encoding; /* NULL for Unicode, or where the user named it */
    bool is_encoding_doubtful;
    struct layout layout;
};

/* Sets "line N: ..." and yields false. */
#define refuse_line(reading, line, ...)                                                                                \
    (problem_set((reading)->problem, PROBLEM_INVALID, __VA_ARGS__),                                                    \
     problem_prefix((reading)->problem, "line %u", (unsigned)(line)), problem_failed())

/* Sets `line N: column is "value"` followed by `complaint`. */
void reading_blame_cell(struct reading *reading, uint32_t line, const struct source *source, struct cell cell,
                        const char *complaint);
#define refuse_cell(reading, line, source, cell, ...)                                                                  \
    (reading_blame_cell((reading), (line), (source), (cell), arena_format((reading)->scratch, __VA_ARGS__)),           \
     problem_failed())

void reading_note(struct reading *reading, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *reading_hint(const struct reading *reading, const char *option, const char *value);

/* Says that the encoding is in doubt, and how to name it. */
const char *reading_encoding_advice(const struct reading *reading);

/* The wanted column at this place in a row, or NULL. */
const struct source *layout_source_at(const struct layout *layout, size_t index);
