/* The one way in for tables, as spreadsheets, loggers and people save them. docs/tables.md has the rules.
 * The caller declares the columns that it knows, and gets each as an array. The arena owns the result. */
#pragma once

#include "common/encoding.h"
#include "common/shape.h"

enum { TABLE_MAX_BYTES = 256 * 1024 * 1024, TABLE_MAX_ROWS = 5000000 };
enum { TABLE_MAX_COLUMNS = 16384, TABLE_MAX_CELL_BYTES = 1024 * 1024 };

enum decimal_mark { DECIMAL_POINT = 1, DECIMAL_COMMA };
enum date_order { DATES_DAY_FIRST = 1, DATES_MONTH_FIRST, DATES_YEAR_FIRST };

/* What settles a file that is ambiguous. Each is absent unless the user gave it. */
struct table_options {
    const char *encoding;
    enum decimal_mark decimal;
};

/* The same, for a table with times. */
struct time_options {
    enum date_order date_order;
    const char *time_zone; /* of times that have no offset: an IANA name, or an offset such as +08:00 */
};

/* To be flattened into a command's options or a route's query. */
extern const struct shape table_options_shape, time_options_shape;

enum column_type { COLUMN_TEXT = 1, COLUMN_NUMBER, COLUMN_TIME };

struct column {
    const char *name;
    enum column_type type;
    /* Other headings for it, ending with NULL. Headings match in any letter case, spacing and punctuation. */
    const char *const *aliases;
    /* What may follow a heading as its unit, as in "Time (h)" or "time_h", ending with NULL; "*" takes any in brackets.
     * A heading with another unit in brackets is refused, not ignored. */
    const char *const *units;
    /* A second unit, such as Fahrenheit, that only the heading or a row of units can choose. The caller converts. */
    const char *const *other_units;
    bool required;
    bool may_be_empty;    /* an empty cell, or R's NA, is then NULL, NAN or NO_TIME instead of a problem */
    bool may_be_infinite; /* takes Inf */

    /* Set by table_read. The array of the column's type has an item a row. Equal texts share one pointer. */
    const char *matched_name; /* the name or alias that the file uses; NULL where it lacks the column */
    const char **texts;
    double *numbers;
    timestamp *times;
    bool is_in_other_unit;
    const char *matched_unit; /* as the file spells it, in brackets or a row of units; else NULL */
};

struct table {
    size_t row_count;           /* at least 1 */
    const uint32_t *lines;      /* where each row starts in the file, counted from 1 */
    text_list ignored_headings; /* of columns that were not asked for */
    text_list notes;            /* in words, what else was left out or assumed, such as a row of totals */
};

struct table_request {
    struct bytes content;
    struct table_options options;
    struct time_options time_options;
    struct column *columns; /* ends with a zeroed entry */
    bool is_for_api;        /* a message then names an option as decimal=comma, not as --decimal comma */
};

/* A problem with a cell starts "line N: ". */
bool table_read(struct arena *arena, const struct table_request *request, struct table *table, struct problem *problem);

/* The content in UTF-8, as table_read takes it, for a caller that also reads around the table. */
bool table_as_text(struct arena *arena, const struct table_request *request, const char **text,
                   struct problem *problem);

/* Sets "line N: ..." for a row that the caller finds wrong, and yields false. */
#define table_refuse(table, row, problem, ...)                                                                         \
    (problem_set((problem), PROBLEM_INVALID, __VA_ARGS__),                                                             \
     problem_prefix((problem), "line %u", (unsigned)(table)->lines[(row)]), problem_failed())

/* How the user gives an option: "--decimal comma" or "decimal=comma". `name` has underscores. */
const char *table_option_hint(struct arena *arena, const struct table_request *request, const char *name,
                              const char *value);
