#include "label/template.h"

#include "common/embedded.h"

#include <string.h>

enum { MAX_VALUE_BYTES = 500 };

extern const struct embedded_file template_files[];

static const char *const type_names[] = {"text", "code128", NULL};
static const char *const alignment_names[] = {"left", "center", "right", NULL};

static const struct field label_element_fields[] = {
    {AS_CHOICE(struct label_element, type, type_names)},
    {AS_TEXT(struct label_element, content)},
    {AS_NUMBER(struct label_element, x_mm), .max = 300},
    {AS_NUMBER(struct label_element, y_mm), .max = 300},
    {AS_NUMBER(struct label_element, width_mm), .min = 0.1, .max = 300},
    {AS_NUMBER(struct label_element, height_mm), .min = 0.1, .max = 300},
    {AS_TEXT(struct label_element, font), .fallback = "DejaVu Sans"},
    {AS_NUMBER(struct label_element, size_mm), .fallback = "2.5", .min = 1, .max = 100},
    {AS_CHOICE(struct label_element, align, alignment_names), .fallback = "left"},
    {0},
};
static const struct shape label_element_shape = {SHAPE_OF(label_element)};

static const struct field label_template_fields[] = {
    {AS_TEXT(struct label_template, name)},
    {AS_NUMBER(struct label_template, width_mm), .min = 1, .max = 300},
    {AS_NUMBER(struct label_template, height_mm), .min = 1, .max = 300},
    {AS_LIST(struct label_template, elements, label_element), .min_items = 1},
    {0},
};
static const struct shape label_template_shape = {SHAPE_OF(label_template)};

bool label_template_built_in(struct arena *arena, const char *name, struct label_template *template,
                             struct problem *problem)
{
    struct buffer known = {.arena = arena};

    for (const struct embedded_file *file = template_files; file->name; file++) {
        if (text_equal(file->name, name))
            return shape_parse(arena, &label_template_shape, file->text, file->size, template, problem);
        buffer_join(&known, ", ", file->name);
    }
    return problem_field(problem, "template", "is %s; expected one of %s", text_quote(name).text,
                         buffer_string(&known));
}

/* Takes the next {name} from `*content`, adding the text before it to `plain`. NULL at the end. */
static const char *take_placeholder(struct arena *arena, const char **content, struct buffer *plain)
{
    const char *open = strchr(*content, '{');
    const char *close = open ? strchr(open, '}') : NULL;

    if (!close) {
        buffer_text(plain, *content);
        return NULL;
    }
    buffer_add(plain, *content, (size_t)(open - *content));
    *content = close + 1;
    return arena_copy(arena, open + 1, (size_t)(close - open - 1));
}

static const struct named_text *find_value(named_text_list values, const char *name)
{
    LIST_EACH (value, values)
        if (text_equal(value->name, name))
            return value;
    return NULL;
}

static named_text_list placeholders_of(struct arena *arena, const struct label_template *template)
{
    named_text_list names = {0};
    struct buffer unused = {.arena = arena};

    LIST_EACH (element, template->elements) {
        const char *content = element->content;
        for (const char *name; (name = take_placeholder(arena, &content, &unused));)
            if (!find_value(names, name))
                LIST_ADD(arena, names)->name = name;
    }
    return names;
}

static bool is_printable(struct arena *arena, const char *text)
{
    char *printable = arena_text(arena, text);

    text_make_printable(printable);
    return !text_has_only(text, " ") && strlen(text) <= MAX_VALUE_BYTES && text_equal(printable, text);
}

bool label_check_values(struct arena *arena, const struct label_template *template, named_text_list values,
                        struct problem *problem)
{
    named_text_list wanted = placeholders_of(arena, template);
    struct buffer names = {.arena = arena};

    LIST_EACH (placeholder, wanted)
        buffer_join(&names, ", ", placeholder->name);
    LIST_EACH (value, values) {
        if (!find_value(wanted, value->name))
            return problem_set(problem, PROBLEM_INVALID, "%s is not a field of %s; expected one of %s",
                               text_quote(value->name).text, template->name, buffer_string(&names));
        if (find_value(values, value->name) != value)
            return problem_field(problem, value->name, "is given twice; expected it once");
        if (!is_printable(arena, value->text))
            return problem_field(problem, value->name, "is %s; expected 1 to %d bytes of printable UTF-8",
                                 text_quote(value->text).text, MAX_VALUE_BYTES);
    }
    LIST_EACH (placeholder, wanted)
        if (!find_value(values, placeholder->name))
            return problem_field(problem, placeholder->name, "is missing; %s takes %s", template->name,
                                 buffer_string(&names));
    return true;
}

const char *label_fill(struct arena *arena, const struct label_element *element, named_text_list values)
{
    struct buffer filled = {.arena = arena};
    const char *content = element->content;

    for (const char *name; (name = take_placeholder(arena, &content, &filled));) {
        const struct named_text *value = find_value(values, name);
        buffer_text(&filled, value ? value->text : "");
    }
    return buffer_string(&filled);
}
