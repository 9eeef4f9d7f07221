/* The SQL for a page of a list (see http/page.h). */
#pragma once

/* The end of a WHERE clause and what follows it, for a page in the order of the number `key`. It
 * takes the two PAGE_PARAMS, of which the second is negative for the newest first. The planner folds the CASEs away. */
#define PAGE_KEYS(key, rows)                                                                                           \
    " CASE WHEN " rows "::bigint > 0 THEN " key " END, CASE WHEN " rows " < 0 THEN " key " END DESC"
#define PAGE_ORDER(key, rows) " ORDER BY" PAGE_KEYS(key, rows)
#define PAGE_SQL(key, after, rows)                                                                                     \
    " CASE WHEN " rows "::bigint > 0 THEN " key " > " after "::bigint ELSE " after " = 0 OR " key " < " after          \
    " END" PAGE_ORDER(key, rows) " LIMIT abs(" rows ")"
#define PAGE_PARAMS(page)                                                                                              \
    param_integer((page).after), param_integer((page).newest_first ? -((page).limit + 1) : (page).limit + 1)

/* The same for a table of millions, whose filters may match few rows, or only late ones. The table has one index on
 * `key >> 12` and all that is filtered by. Rows of one block of 4,096 that agree in those share an entry, so the index
 * is small enough to be read whole, and only the blocks of the page are sorted. */
#define BLOCK_PAGE_SQL(key, after, rows)                                                                               \
    " CASE WHEN " rows "::bigint > 0 THEN " key " > " after "::bigint AND " key " >> 12 >= " after " >> 12"            \
    " ELSE " after " = 0 OR " key " < " after " AND " key " >> 12 <= " after                                           \
    " >> 12 END" PAGE_ORDER(key " >> 12", rows) ", " PAGE_KEYS(key, rows) " LIMIT abs(" rows ")"
