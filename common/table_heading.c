#include "common/table_heading.h"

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

static bool is_listed_key(const struct column *column, const char *key)
{
    for (const char *const *unit = column->units; *key && unit && *unit; unit++) {
        struct short_text listed = cell_key(cell_of(*unit));
        if (text_equal(key, listed.text) ||
            (*listed.text && text_starts_with(key, "in") && text_equal(key + 2, listed.text)))
            return true;
    }
    return false;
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

struct heading_match heading_match(spelling_list spellings, struct cell heading)
{
    struct heading_match match = {0};
    struct short_text key = cell_key(heading);
    struct cell name, unit;
    const struct spelling *found;

    if (!*key.text)
        return match;
    if (!heading_split(heading, &name, &unit) || !name.size) {
        found = find_with_unit(spellings, key.text);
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
