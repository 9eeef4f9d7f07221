#include "label/fields.h"

#include <string.h>

enum { MAX_NAME_BYTES = 40, MAX_VALUE_BYTES = 500 };

struct piece {
    enum { PIECE_PLAIN, PIECE_NAME, PIECE_STRAY_BRACE } kind;
    const char *start, *next;
    size_t size;
};

static struct piece piece_at(const char *content)
{
    size_t plain = strcspn(content, "{}");

    if (plain)
        return (struct piece){PIECE_PLAIN, content, content + plain, plain};
    if (content[1] == content[0])
        return (struct piece){PIECE_PLAIN, content, content + 2, 1};

    size_t name = strspn(content + 1, SMALL_LETTERS DIGITS "_");
    if (*content == '{' && name && name <= MAX_NAME_BYTES && content[name + 1] == '}')
        return (struct piece){PIECE_NAME, content + 1, content + name + 2, name};
    return (struct piece){PIECE_STRAY_BRACE, content, content + 1, 1};
}

bool fields_check_content(const char *content, struct problem *problem)
{
    for (const char *rest = content; *rest; rest = piece_at(rest).next)
        if (piece_at(rest).kind == PIECE_STRAY_BRACE)
            return problem_field(problem, "content",
                                 "has a stray brace at %s; expected {name} of at most %d small letters, digits and _, "
                                 "or the brace twice",
                                 text_quote(rest).text, MAX_NAME_BYTES);
    return true;
}

bool fields_include(text_list names, const char *name)
{
    LIST_EACH (known, names)
        if (text_equal(*known, name))
            return true;
    return false;
}

void fields_collect(struct arena *arena, const char *content, text_list *names)
{
    while (content && *content) {
        struct piece piece = piece_at(content);
        const char *name = piece.kind == PIECE_NAME ? arena_copy(arena, piece.start, piece.size) : NULL;
        if (name && !fields_include(*names, name))
            *LIST_ADD(arena, *names) = name;
        content = piece.next;
    }
}

static const struct named_text *find_value(named_text_list values, const char *name)
{
    LIST_EACH (value, values)
        if (text_equal(value->name, name))
            return value;
    return NULL;
}

const char *fields_value(named_text_list values, const char *name)
{
    const struct named_text *value = find_value(values, name);

    return value && value->text ? value->text : "";
}

const char *fields_fill(struct arena *arena, const char *content, named_text_list values)
{
    struct buffer filled = {.arena = arena};

    while (*content) {
        struct piece piece = piece_at(content);
        if (piece.kind == PIECE_NAME)
            buffer_text(&filled, fields_value(values, arena_copy(arena, piece.start, piece.size)));
        else
            buffer_add(&filled, piece.start, piece.size);
        content = piece.next;
    }
    return buffer_string(&filled);
}

text_list label_template_fields(struct arena *arena, const struct label_template *template)
{
    text_list names = {0};

    LIST_EACH (element, template->elements)
        fields_collect(arena, element->content, &names);
    return names;
}

bool label_field_is_optional(const struct label_template *template, const char *name)
{
    return fields_include(template->optional_fields, name);
}

static bool is_printable(struct arena *arena, const char *text)
{
    char *printable = arena_text(arena, text);

    text_make_printable(printable);
    return strlen(text) <= MAX_VALUE_BYTES && text_equal(printable, text);
}

static const char *joined(struct arena *arena, text_list names)
{
    struct buffer all = {.arena = arena};

    LIST_EACH (name, names)
        buffer_join(&all, ", ", *name);
    return all.size ? all.bytes : "no field";
}

bool label_check_values(struct arena *arena, const struct label_template *template, named_text_list values,
                        struct problem *problem)
{
    text_list wanted = label_template_fields(arena, template);

    LIST_EACH (value, values) {
        const char *text = value->text ? value->text : "";
        if (!fields_include(wanted, value->name))
            return problem_set(problem, PROBLEM_INVALID, "%s is not a field of %s, which takes %s",
                               text_quote(value->name).text, template->name, joined(arena, wanted));
        if (find_value(values, value->name) != value)
            return problem_field(problem, value->name, "is given twice; expected it once");
        if (!is_printable(arena, text) || (text_has_only(text, " ") && !label_field_is_optional(template, value->name)))
            return problem_field(problem, value->name, "is %s; expected 1 to %d bytes of printable UTF-8",
                                 text_quote(text).text, MAX_VALUE_BYTES);
    }
    LIST_EACH (name, wanted)
        if (!find_value(values, *name) && !label_field_is_optional(template, *name))
            return problem_field(problem, *name, "is missing; %s takes %s", template->name, joined(arena, wanted));
    return true;
}
