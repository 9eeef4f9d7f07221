#include "figures/series_spread.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { VALUES_AT_ONCE = 40000, WORD_DIGITS = 16, POINT_DIGITS = 3 * WORD_DIGITS };

/* The values of one digest, or of one range of the rest. */
struct series_part {
    timestamp at;
    int64_t n;
    double low, high;
};

static const struct field series_part_fields[] = {
    {AS_TIME(struct series_part, at)},
    {AS_INTEGER(struct series_part, n)},
    {AS_NUMBER(struct series_part, low)},
    {AS_NUMBER(struct series_part, high)},
    {0},
};
static const struct shape series_part_shape = {SHAPE_OF(series_part)};

struct point {
    int64_t at, id;
    double value;
};

/* From PostgreSQL's hex, which has only digits and small letters. */
static void read_word(const char *hex, void *word)
{
    uint64_t bits = 0;

    for (int i = 0; i < WORD_DIGITS; i++)
        bits = bits << 4 | (uint64_t)((hex[i] & 15) + 9 * (hex[i] >> 6));
    memcpy(word, &bits, sizeof bits);
}

static int compare_points(const void *a, const void *b)
{
    const struct point *first = a;
    const struct point *second = b;

    return first->at != second->at ? COMPARE(first->at, second->at) : COMPARE(first->id, second->id);
}

static void add_points(struct arena *arena, const char *hex, struct spread *spread)
{
    size_t count = strlen(hex) / POINT_DIGITS;
    struct point *points = arena_array(arena, count, sizeof *points);

    for (struct point *point = points; point < points + count; point++, hex += POINT_DIGITS) {
        read_word(hex, &point->at);
        read_word(hex + WORD_DIGITS, &point->id);
        read_word(hex + POINT_DIGITS - WORD_DIGITS, &point->value);
    }
    qsort(points, count, sizeof *points, compare_points);
    for (size_t i = 0; i < count; i++)
        spread_add(spread, points[i].value);
}

static bool add_parts(const struct transaction *tx, const struct series *series, struct digest_cover cover,
                      struct span starts, struct spread *spread)
{
    static const struct statement select = {
        .name = "figure_points",
        .sql = "SELECT encode(string_agg(points, ''), 'hex') FROM" SERIES_COUNTS "AND quantity = $10",
        .plan_each_time = true,
    };
    struct transaction brief = *tx;
    const char *hex;

    brief.arena = arena_new();
    bool done = db_text(&brief, &select,
                        PARAMS(WINDOW_PARAMS(&series->scope, starts.from, starts.until), param_text(cover.digested),
                               param_text(cover.rest), SERIES_PARAMS(series), param_text(series->query->quantity)),
                        &hex);
    if (done)
        add_points(brief.arena, hex, spread);
    arena_free(brief.arena);
    return done;
}

bool series_spread(struct transaction *tx, const struct series *series, struct spread *spread)
{
    static const struct statement select = {
        .name = "figure_parts",
        .sql = "SELECT at, sum(n) AS n, min(low) AS low, max(high) AS high FROM" SERIES_COUNTS
               "AND quantity = $10 GROUP BY 1 ORDER BY 1",
        .plan_each_time = true,
    };
    const struct scope *scope = &series->scope;
    struct series_part all = {.low = NAN, .high = NAN};
    struct series_part gathered = {scope->window.from};
    LIST_OF(struct series_part) parts = {0};
    struct digest_cover cover;

    if (!digest_cover(tx, scope->spans, scope->periods, &cover) ||
        !db_rows(tx, &select,
                 PARAMS(COUNTS_PARAMS(scope, cover), SERIES_PARAMS(series), param_text(series->query->quantity)),
                 &series_part_shape, &parts))
        return false;
    LIST_EACH (part, parts)
        all = (struct series_part){
            .n = all.n + part->n, .low = fmin(all.low, part->low), .high = fmax(all.high, part->high)};
    *spread = spread_begin(all.n, all.low, all.high, (size_t)series->query->subgroup_size);
    LIST_EACH (part, parts) {
        gathered.n += part->n;
        if (gathered.n < VALUES_AT_ONCE && spread->count + gathered.n < all.n)
            continue;
        if (!add_parts(tx, series, cover, (struct span){gathered.at, part->at + 1}, spread))
            return false;
        gathered = (struct series_part){part->at + 1};
    }
    return true;
}
