#include "common/table.h"

#include <string.h>

static const char *const decimal_mark_names[] = {"point", "comma", NULL};
static const char *const date_order_names[] = {"day-first", "month-first", "year-first", NULL};

static const struct field table_options_fields[] = {
    {AS_TEXT(struct table_options, encoding), .optional = true, .max = 40,
     .doc = "The file's encoding, where it cannot be told: windows-1252, big5, gbk, shift-jis or another."},
    {AS_CHOICE(struct table_options, decimal, decimal_mark_names), .optional = true,
     .doc = "The decimal mark, where the file's numbers leave it open, as 1,234 does."},
    {0},
};
const struct shape table_options_shape = {SHAPE_OF(table_options)};

static const struct field time_options_fields[] = {
    {AS_CHOICE(struct time_options, date_order, date_order_names), .optional = true,
     .doc = "How dates are written, where the file leaves it open, as 01/02/2024 does."},
    {AS_TEXT(struct time_options, time_zone), .optional = true, .max = 64,
     .doc = "The zone of times that have no offset: an IANA name such as Asia/Taipei, or an offset such as +08:00."},
    {0},
};
const struct shape time_options_shape = {SHAPE_OF(time_options)};

const char *table_option_hint(struct arena *arena, const struct table_request *request, const char *name,
                              const char *value)
{
    if (request->is_for_api)
        return arena_format(arena, "%s=%s", name, value);

    char *option = arena_text(arena, name);
    for (char *underscore = strchr(option, '_'); underscore; underscore = strchr(underscore, '_'))
        *underscore = '-';
    return arena_format(arena, "--%s %s", option, value);
}
