/* Reading tables in tests, and showing them as one line of text. */
#pragma once

#include "common/table.h"

/* The table of the last call, and its columns: unit (text), hours, value, temperature_c (numbers), at (time) and note
 * (text). None is required; value and note may be empty, and value infinite. */
extern struct table shown_table;
extern struct column shown_columns[];

/* The rows as "A1 100 0.5 / A2 200 -", or the problem's detail. Those columns are used unless the request has its own.
 */
const char *table_shown(struct table_request request);
struct bytes bytes_of(const char *text);
#define SHOWN(text, ...) table_shown((struct table_request){.content = bytes_of(text), __VA_ARGS__})

/* UTF-8 text in another encoding, by iconv. */
struct bytes encoded(const char *text, const char *encoding);

struct table_case {
    const char *content, *wanted;
};

/* Each must give exactly these rows, or be refused with a problem that has this in it. */
void check_tables(const struct table_case *cases, size_t count, struct time_options options);
void check_tables_refused(const struct table_case *cases, size_t count, struct time_options options);
