#include "common/csv_write.h"

#include "common/shape_write.h"
#include "common/table_cell.h"

#include <string.h>

/* Semicolons and tabs are quoted for spreadsheets that split at them; NA and # for table_read. */
static bool needs_quotes(const char *text)
{
    return strpbrk(text, ",;|\"\t\r\n") || *text == '#' || text_equal(text, "NA");
}

static void write_text(struct buffer *output, const char *text)
{
    bool is_guarded = cell_needs_guard(cell_of(text));
    const char *quote = is_guarded || needs_quotes(text) ? "\"" : "";

    buffer_text(output, quote);
    buffer_text(output, is_guarded ? "'" : "");
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t code_point;
        size_t size = utf8_decode(text, (size_t)(end - text), &code_point);
        if (!size)
            buffer_text(output, "\uFFFD");
        else if (*text == '"')
            buffer_text(output, "\"\"");
        else
            buffer_add(output, text, size);
        text += size ? size : 1;
    }
    buffer_text(output, quote);
}

static bool is_column(const struct field *field)
{
    return !field->hidden && !field->is_list && field->type != FIELD_STRUCT && field->type != FIELD_POINTER;
}

static void write_value(struct buffer *output, const struct field *field, const void *slot)
{
    if (field->type != FIELD_BOOLEAN && field_is_absent(field, slot))
        return;
    if (field->type == FIELD_TEXT || field->type == FIELD_JSON)
        write_text(output, *(const char *const *)slot);
    else if (field->type == FIELD_CHOICE)
        write_text(output, choice_name(field->choices, *(const unsigned *)slot));
    else if (field->type == FIELD_TIME)
        buffer_text(output, timestamp_text(*(const timestamp *)slot).text);
    else
        field_write(output, field, slot);
}

/* The heading, where `item` is NULL. */
static void write_row(struct buffer *output, const struct members *members, const char *item)
{
    const char *delimiter = "";

    for (size_t i = 0; i < members->count; i++) {
        const struct member *member = &members->items[i];
        if (!is_column(member->field))
            continue;
        buffer_text(output, delimiter);
        if (item)
            write_value(output, member->field, item + member->offset);
        else
            write_text(output, member->field->name);
        delimiter = ",";
    }
    buffer_text(output, "\r\n");
}

void csv_write_rows(struct buffer *output, const struct shape *shape, const void *list)
{
    const struct any_list *items = list;
    struct members members = shape_members(shape);

    for (size_t i = 0; i < items->count; i++)
        write_row(output, &members, items->items + i * shape->size);
}

void csv_write_list(struct buffer *output, const struct shape *shape, const void *list)
{
    struct members members = shape_members(shape);

    if (!output->size) /* without the mark, Excel takes UTF-8 for the local code page */
        buffer_text(output, "\uFEFF");
    write_row(output, &members, NULL);
    csv_write_rows(output, shape, list);
}
