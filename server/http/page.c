#include "http/page.h"

#include "common/shape_write.h"

#define LIMIT_FIELD(owner) AS_INTEGER(owner, limit), .fallback = "100", .min = 1, .max = 1000, .doc = "Items a page."
#define AFTER_DOC "The `next` of the page before."

static const struct field page_fields[] = {
    {LIMIT_FIELD(struct page)},
    {AS_INTEGER(struct page, after), .fallback = "0", .doc = AFTER_DOC},
    {0},
};
const struct shape page_shape = {SHAPE_OF(page)};

static const struct field name_page_fields[] = {
    {LIMIT_FIELD(struct name_page)},
    {AS_TEXT(struct name_page, after), .optional = true, .doc = AFTER_DOC},
    {0},
};
const struct shape name_page_shape = {SHAPE_OF(name_page)};

static void write_cursor(struct buffer *output, const struct route *route, const char *item)
{
    struct members members = shape_members(route->reply);
    const struct member *key = members_find(&members, route->paged_by);
    const char *quote = key->field->type == FIELD_INTEGER ? "\"" : ""; /* a cursor is always a string */

    buffer_text(output, quote);
    field_write(output, key->field, item + key->offset);
    buffer_text(output, quote);
}

bool reply_page(struct request *request, const void *list, int64_t limit)
{
    const struct shape *shape = request->route->reply;
    struct any_list shown = *(const struct any_list *)list;
    bool has_more = shown.count > (size_t)limit;
    struct buffer output = {.arena = request->arena};

    if (has_more)
        shown.count = (size_t)limit;
    buffer_text(&output, "{\"items\":");
    field_write(&output, &(struct field){.type = FIELD_STRUCT, .shape = shape, .is_list = true}, &shown);
    buffer_text(&output, ",\"next\":");
    if (has_more)
        write_cursor(&output, request->route, shown.items + (shown.count - 1) * shape->size);
    else
        buffer_text(&output, "null");
    buffer_text(&output, "}");
    return reply_bytes(request, (struct bytes){output.bytes, output.size});
}
