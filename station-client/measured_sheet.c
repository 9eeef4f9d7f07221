#include "station/measured_sheet.h"

#include "common/quantity.h"
#include "common/table_cell.h"

#include <ctype.h>
#include <string.h>

enum { MAX_NAMES = 300 };

const char *sheet_name(struct arena *arena, const char *heading)
{
    struct buffer name = {.arena = arena};
    bool has_gap = false;

    for (const unsigned char *c = (const unsigned char *)heading; *c; c++) {
        bool is_squared = text_starts_with((const char *)c, "²"), is_degree = text_starts_with((const char *)c, "°");
        if (!isalnum(*c) && *c != '%' && *c < 0x80) {
            has_gap = name.size > 0;
            continue;
        }
        buffer_text(&name, has_gap ? "_" : "");
        buffer_text(&name, is_squared  ? "2"
                           : is_degree ? "deg"
                           : *c == '%' ? "pct"
                                       : (char[]){(char)tolower(*c), '\0'});
        c += is_squared || is_degree;
        has_gap = false;
    }
    return buffer_string(&name);
}

bool sheet_add(struct sheet *sheet, const char *name, const char *json, const char *unit)
{
    struct sheet_entry *entry = NULL;

    if (unit && *sheet_name(sheet->arena, unit) && !quantity_is_in(name, sheet_name(sheet->arena, unit)))
        return problem_set(sheet->problem, PROBLEM_INVALID, "%s is in %s; expected the unit that ends its name",
                           text_quote(name).text, text_quote(unit).text);
    LIST_EACH (known, sheet->entries)
        entry = text_equal(known->name, name) ? known : entry;
    if (!entry && sheet->entries.count == MAX_NAMES)
        return problem_set(sheet->problem, PROBLEM_TOO_LARGE, "it has more than %d measurements", MAX_NAMES);
    if (!entry) {
        entry = LIST_ADD(sheet->arena, sheet->entries);
        *entry = (struct sheet_entry){name, {.arena = sheet->arena}};
    }
    buffer_join(&entry->json, ",", json);
    entry->count++;
    return true;
}

const char *sheet_json_text(struct arena *arena, const char *text)
{
    struct buffer json = {.arena = arena};

    json_write_text(&json, text);
    return json.bytes;
}

#define SERIAL_NAMES " serial serial_number serial_no sn s_n dut_id barcode "

static bool is_result(const char *name)
{
    const char *gap = strrchr(name, '_');

    return word_is_among(name, " status pass_fail passed pass ") ||
           word_is_among(gap ? gap + 1 : name, " result outcome verdict judgement judgment ");
}

bool sheet_is_remark(const char *name)
{
    return word_is_among(name, SERIAL_NAMES) || is_result(name) || word_is_among(name, " defect incomplete note ");
}

/* Of several results, as with one on each row, a single failure decides. */
static void take_result(struct sheet *sheet, const char *name, const char *text)
{
    const char *word = sheet_name(sheet->arena, text);
    struct measured *measured = sheet->measured;

    if (word_is_among(word, " fail failed ng nok false no "))
        measured->result = FAILED;
    else if (!word_is_among(word, " pass passed ok true yes "))
        measured->incomplete = arena_format(sheet->arena, "the fixture's %s is %s", name, text_quote(text).text);
    else if (!measured->result)
        measured->result = PASSED;
}

bool sheet_remark(struct sheet *sheet, const char *name, const char *text)
{
    struct measured *measured = sheet->measured;

    if (!text || !*text)
        return true;
    if (is_result(name)) {
        take_result(sheet, name, text);
        return true;
    }
    if (!word_is_among(name, SERIAL_NAMES)) {
        *(text_equal(name, "defect") ? &measured->defect
          : text_equal(name, "note") ? &measured->note
                                     : &measured->incomplete) = text;
        return true;
    }
    if (measured->serial && !text_equal(measured->serial, text))
        return problem_set(sheet->problem, PROBLEM_INVALID, "it names both %s and %s; expected one panel",
                           text_quote(measured->serial).text, text_quote(text).text);
    measured->serial = text;
    return true;
}
