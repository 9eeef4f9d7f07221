#include "http/page.h"

#include "common/shape_write.h"

#include <inttypes.h>

#define LIMIT_FIELD(owner) AS_INTEGER(owner, limit), .fallback = "100", .min = 1, .max = 1000, .doc = "Items a page."
#define AFTER_DOC "The `next` of the page before."

static const struct field page_fields[] = {
    {LIMIT_FIELD(struct page)},
    {AS_INTEGER(struct page, after), .fallback = "0", .doc = AFTER_DOC},
    {AS_BOOLEAN(struct page, newest_first), .optional = true, .doc = "Instead of the oldest."},
    {0},
};
const struct shape page_shape = {SHAPE_OF(page)};

static const struct field name_page_fields[] = {
    {LIMIT_FIELD(struct name_page)},
    {AS_TEXT(struct name_page, after), .optional = true, .doc = AFTER_DOC},
    {0},
};
const struct shape name_page_shape = {SHAPE_OF(name_page)};

static const char *cursor_of(const struct request *request, const char *item)
{
    struct members members = shape_members(request->route->reply);
    const struct member *key = members_find(&members, request->route->paged_by);
    const void *slot = item + key->offset;

    return key->field->type == FIELD_INTEGER ? arena_format(request->arena, "%" PRId64, *(const int64_t *)slot)
                                             : *(const char *const *)slot;
}

bool reply_page(struct request *request, const void *list, int64_t limit)
{
    const struct shape *shape = request->route->reply;
    struct any_list shown = *(const struct any_list *)list;
    bool has_more = shown.count > (size_t)limit;
    struct buffer output = {.arena = request->arena};

    if (has_more) {
        shown.count = (size_t)limit;
        request->next_cursor = cursor_of(request, shown.items + (shown.count - 1) * shape->size);
    }
    if (request->wants_csv)
        return reply_csv(request, NULL, shape, &shown);
    buffer_text(&output, "{\"items\":");
    field_write(&output, &(struct field){.type = FIELD_STRUCT, .shape = shape, .is_list = true}, &shown);
    buffer_text(&output, ",\"next\":");
    if (has_more)
        json_write_text(&output, request->next_cursor);
    else
        buffer_text(&output, "null");
    buffer_text(&output, "}");
    return reply_bytes(request, (struct bytes){output.bytes, output.size});
}
