#include "common/table_heading.h"

#include <stdio.h>
#include <string.h>

static void add_spelling(struct arena *arena, spelling_list *spellings, struct column *column, const char *name)
{
    *LIST_ADD(arena, *spellings) = (struct spelling){column, name, arena_text(arena, cell_key(cell_of(name)).text)};
}

spelling_list heading_spellings(struct arena *arena, struct column *columns)
{
    spelling_list spellings = {0};

    for (struct column *column = columns; column->name; column++)
        add_spelling(arena, &spellings, column, column->name);
    for (struct column *column = columns; column->name; column++)
        for (const char *const *alias = column->aliases; alias && *alias; alias++)
            add_spelling(arena, &spellings, column, *alias);
    return spellings;
}

bool heading_split(struct cell heading, struct cell *name, struct cell *unit)
{
    static const char *const brackets[][2] = {{"(", ")"}, {"[", "]"},   {"{", "}"},
                                              {"<", ">"}, {"（", "）"}, {"【", "】"}};

    while (heading.size && strchr(":*. ", heading.start[heading.size - 1]))
        heading.size--;
    for (size_t i = 0; i < COUNT_OF(brackets); i++) {
        uint32_t size = (uint32_t)strlen(brackets[i][0]);
        if (heading.size < 2 * size || memcmp(heading.start + heading.size - size, brackets[i][1], size) != 0)
            continue;
        const char *opening = memmem(heading.start, heading.size - size, brackets[i][0], size);
        if (!opening)
            continue;
        uint32_t before = (uint32_t)(opening - heading.start);
        *name = cell_trim((struct cell){heading.start, before});
        *unit = cell_trim((struct cell){opening + size, heading.size - before - 2 * size});
        return true;
    }
    return false;
}

static bool is_among(const char *const *units, const char *key)
{
    for (const char *const *unit = units; *key && unit && *unit; unit++) {
        struct short_text listed = cell_key(cell_of(*unit));
        if (text_equal(key, listed.text) ||
            (*listed.text && text_starts_with(key, "in") && text_equal(key + 2, listed.text)))
            return true;
    }
    return false;
}

const char *const *units_in_force(const struct column *column)
{
    return column->is_in_other_unit ? column->other_units : column->units;
}

static bool is_listed_key(const struct column *column, const char *key)
{
    return is_among(units_in_force(column), key);
}

bool unit_is_other(const struct column *column, struct cell unit)
{
    return is_among(column->other_units, cell_key(unit).text);
}

bool unit_is_listed(const struct column *column, struct cell unit)
{
    return is_listed_key(column, cell_key(unit).text);
}

bool unit_fits(const struct column *column, struct cell unit)
{
    static const char without_dimension[] = " 1 n no pc pcs pieces qty count number unit units ea ratio none ";
    struct short_text key = cell_key(unit);

    if (!*key.text || is_listed_key(column, key.text))
        return true;
    if (!column->units) /* with text, brackets hold a remark, as in "Status (F/S)" */
        return column->type == COLUMN_TEXT || word_is_among(key.text, without_dimension);
    return choice_find(column->units, "*") != 0;
}

static const struct spelling *find_exact(spelling_list spellings, const char *key)
{
    LIST_EACH (spelling, spellings)
        if (*key && text_equal(key, spelling->key))
            return spelling;
    return NULL;
}

static const struct spelling *find_with_unit(spelling_list spellings, const char *key)
{
    const struct spelling *exact = find_exact(spellings, key);

    if (exact)
        return exact;
    LIST_EACH (spelling, spellings)
        if (*spelling->key && text_starts_with(key, spelling->key) &&
            is_listed_key(spelling->column, key + strlen(spelling->key)))
            return spelling;
    return NULL;
}

/* "Temp F": the unit must be passed on, since it changes what the numbers mean. */
static const struct spelling *find_with_other_unit(spelling_list spellings, const char *key, struct short_text *unit)
{
    LIST_EACH (spelling, spellings) {
        if (*spelling->key && text_starts_with(key, spelling->key) &&
            is_among(spelling->column->other_units, key + strlen(spelling->key))) {
            snprintf(unit->text, sizeof unit->text, "%s", key + strlen(spelling->key));
            return spelling;
        }
    }
    return NULL;
}

/* As HOBO loggers write them: "Date Time, GMT+08:00" and "Temp, °F (LGR S/N: 1)". */
static const struct spelling *find_before_comma(spelling_list spellings, struct cell heading, struct short_text *unit)
{
    struct cell remark;

    heading_split(heading, &heading, &remark);
    const char *comma = memchr(heading.start, ',', heading.size);
    if (!comma)
        return NULL;
    uint32_t before = (uint32_t)(comma - heading.start);
    struct cell after = cell_trim((struct cell){comma + 1, heading.size - before - 1});
    const struct spelling *found = find_exact(spellings, cell_key((struct cell){heading.start, before}).text);
    if (!found || !(found->column->type == COLUMN_TIME
                        ? word_is_among(cell_key((struct cell){after.start, after.size < 3 ? 0 : 3}).text, " gmt utc ")
                        : unit_is_listed(found->column, after) || unit_is_other(found->column, after)))
        return NULL;
    snprintf(unit->text, sizeof unit->text, "%.*s", (int)after.size, after.start);
    return found;
}

struct heading_match heading_match(spelling_list spellings, struct cell heading)
{
    struct heading_match match = {0};
    struct short_text key = cell_key(heading);
    struct cell name, unit;
    const struct spelling *found;

    if (!*key.text)
        return match;
    found = find_before_comma(spellings, heading, &match.unit);
    if (found)
        return (struct heading_match){found->column, found->name, match.unit};
    if (!heading_split(heading, &name, &unit) || !name.size) {
        found = find_with_unit(spellings, key.text);
        found = found ? found : find_with_other_unit(spellings, key.text, &match.unit);
    } else {
        /* "Temperature (C)" is temperature_c, but "Time (s)" is not times. */
        found = find_exact(spellings, key.text);
        if (!found || (text_equal(cell_key(unit).text, "s") && !strstr(found->name, "_s"))) {
            found = find_with_unit(spellings, cell_key(name).text);
            memcpy(match.unit.text, unit.start, unit.size); /* it fits, as the heading has a key */
        }
    }
    if (found) {
        match.column = found->column;
        match.name = found->name;
    }
    return match;
}
