/* Keyset paging: `limit` and `after` in, `{items, next}` out. A query fetches `limit + 1` rows after the cursor;
 * the one beyond the limit only shows that there is a next page. */
#pragma once

#include "http/route.h"

/* For a list in the order of a number. */
struct page {
    int64_t limit;
    int64_t after;
    bool newest_first;
};

/* For a list in the order of a name. */
struct name_page {
    int64_t limit;
    const char *after;
};

extern const struct shape page_shape, name_page_shape;

/* `list` is a LIST_OF the route's reply shape, with up to `limit + 1` items. Yields true. */
bool reply_page(struct request *request, const void *list, int64_t limit);
