/* What the readers of measurements share: a sheet that they fill value by value. */
#pragma once

#include "station/measured.h"

struct sheet_entry {
    const char *name;
    struct buffer json; /* its values, with commas between them */
    size_t count;
};

struct sheet {
    struct arena *arena;
    struct problem *problem;
    struct measured *measured;
    LIST_OF(struct sheet_entry) entries;
};

/* In small letters with underscores: "Supply voltage (V)" is supply_voltage_v. */
const char *sheet_name(struct arena *arena, const char *heading);

/* `name` is from sheet_name; one that comes again makes a list. A `unit` that belies the name is refused. */
bool sheet_add(struct sheet *sheet, const char *name, const char *json, const char *unit);

/* Whether the name is one of `struct measured`, such as serial or result, and no measurement. */
bool sheet_is_remark(const char *name);
bool sheet_remark(struct sheet *sheet, const char *name, const char *text);

const char *sheet_json_text(struct arena *arena, const char *text);

bool sheet_read_table(struct sheet *sheet, struct bytes content, struct table_options options);
bool sheet_read_openhtf(struct sheet *sheet, const cJSON *record);
