#include "station/measured.h"

#include "station/measured_sheet.h"

#include <string.h>

enum { MAX_VALUES_BYTES = 400 * 1000 };

/* Python writes NaN and Infinity bare, which no JSON reader takes. As words they reach the server, and never pass. */
static struct bytes with_quoted_non_numbers(struct arena *arena, struct bytes json)
{
    static const char *const words[] = {"NaN", "Infinity", "-Infinity"};
    struct buffer quoted = {.arena = arena};
    bool is_in_text = false;

    for (size_t i = 0, length; i < json.size; i += length) {
        const char *word = NULL;
        for (size_t k = 0; !is_in_text && k < COUNT_OF(words); k++)
            if (json.size - i >= strlen(words[k]) && memcmp(json.start + i, words[k], strlen(words[k])) == 0)
                word = words[k];
        length = word ? strlen(word) : is_in_text && json.start[i] == '\\' && i + 1 < json.size ? 2 : 1;
        is_in_text ^= json.start[i] == '"';
        if (word)
            json_write_text(&quoted, word);
        else
            buffer_add(&quoted, json.start + i, length);
    }
    return (struct bytes){buffer_string(&quoted), quoted.size};
}

/* The members of a group within, such as "values", count as the object's own. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than JSON_MAX_DEPTH
static bool read_members(struct sheet *sheet, const cJSON *object)
{
    const cJSON *member;

    cJSON_ArrayForEach (member, object) {
        const char *name = sheet_name(sheet->arena, member->string), *json = json_print(sheet->arena, member);
        bool is_taken;
        if (cJSON_IsObject(member))
            is_taken = read_members(sheet, member);
        else if (!sheet_is_remark(name))
            is_taken = sheet_add(sheet, name, json, NULL);
        else if (cJSON_IsNull(member) || (cJSON_IsFalse(member) && text_equal(name, "incomplete")))
            is_taken = true;
        else
            is_taken = sheet_remark(sheet, name, cJSON_IsString(member) ? member->valuestring : json);
        if (!is_taken)
            return false;
    }
    return true;
}

static bool read_json(struct sheet *sheet, struct bytes text)
{
    text = with_quoted_non_numbers(sheet->arena, text);
    const cJSON *json = json_parse(sheet->arena, text.start, text.size, sheet->problem);

    if (!json)
        return false;
    if (!cJSON_IsObject(json))
        return problem_set(sheet->problem, PROBLEM_INVALID,
                           "it is a list; expected one panel's object of measurements");
    if (json_member(json, "phases"))
        return sheet_read_openhtf(sheet, json);
    return read_members(sheet, json);
}

static const char *values_of(const struct sheet *sheet)
{
    struct buffer json = {.arena = sheet->arena};

    LIST_EACH (entry, sheet->entries) {
        buffer_text(&json, json.size ? "," : "{");
        json_write_text(&json, entry->name);
        buffer_format(&json, entry->count > 1 ? ":[%s]" : ":%s", entry->json.bytes);
    }
    return json.size ? arena_format(sheet->arena, "%s}", json.bytes) : NULL;
}

bool measured_read(struct arena *arena, struct bytes content, struct table_options options, struct measured *measured,
                   struct problem *problem)
{
    struct sheet sheet = {arena, problem, measured};
    struct bytes text = content;
    size_t start = 0;

    *measured = (struct measured){.at = NO_TIME};
    if (!encoding_from_unicode(arena, &text, problem))
        return false;
    while (start < text.size && text.start[start] && strchr(" \t\r\n", text.start[start]))
        start++;
    if (start == text.size)
        return problem_set(problem, PROBLEM_INVALID, "it is empty");
    bool is_json = text.start[start] == '{' || text.start[start] == '[';
    if (!(is_json ? read_json(&sheet, text) : sheet_read_table(&sheet, text, options)))
        return false;
    *problem = (struct problem){0}; /* of a layout that was tried first */
    measured->values = values_of(&sheet);
    if (measured->values && strlen(measured->values) > MAX_VALUES_BYTES)
        return problem_set(problem, PROBLEM_TOO_LARGE, "its values take %zu bytes; expected at most %d",
                           strlen(measured->values), MAX_VALUES_BYTES);
    return measured->values || measured->result || measured->defect || measured->incomplete ||
           problem_set(problem, PROBLEM_INVALID, "it has neither a measurement nor a result");
}
