#include "backup/format.h"

#include <endian.h>
#include <inttypes.h>
#include <regex.h>
#include <sodium.h>
#include <stdio.h>

enum { MAX_TABLES = 200000, MAX_COLUMNS = 1600 };

static const struct field saved_table_fields[] = {
    {AS_TEXT(struct saved_table, name)},
    {AS_TEXTS(struct saved_table, columns), .min_items = 1, .max_items = MAX_COLUMNS},
    {AS_TEXT(struct saved_table, partition_of), .optional = true},
    {AS_TEXT(struct saved_table, bound), .optional = true, .max = 2000},
    {0},
};

/* A bound is the one part of a file that becomes SQL, so it may hold nothing but keywords and constants. */
static bool is_plain_bound(const char *bound)
{
    static const char pattern[] = "^(DEFAULT|FOR VALUES(FROM|TO|IN|WITH|M(IN|AX)VALUE|NULL|true|false|modulus|remainder"
                                  "|[ (),0-9]|'[^'\\\\]*')+)$";
    regex_t plain;

    if (!bound || regcomp(&plain, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        return false;
    bool matches = regexec(&plain, bound, 0, NULL, 0) == 0;
    regfree(&plain);
    return matches;
}

static bool check_table(const void *value, struct problem *problem)
{
    const struct saved_table *table = value;

    return !table->partition_of || is_plain_bound(table->bound) ||
           problem_field(problem, "bound", "is %s; expected FOR VALUES and constants",
                         text_quote(table->bound ? table->bound : "").text);
}

static const struct shape saved_table_shape = {SHAPE_OF(saved_table), .check = check_table, .omits_absent = true};

static const struct field saved_sequence_fields[] = {
    {AS_TEXT(struct saved_sequence, name)},
    {AS_TEXT(struct saved_sequence, last_value), .alphabet = &(const struct alphabet){"-" DIGITS, "digits"}},
    {0},
};
static const struct shape saved_sequence_shape = {SHAPE_OF(saved_sequence)};

static const struct field manifest_fields[] = {
    {AS_TEXT(struct manifest, release)},
    {AS_TIME(struct manifest, taken_at)},
    {AS_LIST(struct manifest, migrations, migration), .min_items = 1, .max_items = MAX_TABLES},
    {AS_LIST(struct manifest, tables, saved_table), .min_items = 1, .max_items = MAX_TABLES},
    {AS_LIST(struct manifest, sequences, saved_sequence), .optional = true, .max_items = MAX_TABLES},
    {0},
};
const struct shape manifest_shape = {SHAPE_OF(manifest)};

void digest_add(struct digest *digest, struct bytes row)
{
    uint64_t hash[2];

    crypto_generichash((unsigned char *)hash, sizeof hash, (const unsigned char *)row.start, row.size, NULL, 0);
    digest->sums[0] += be64toh(hash[0]);
    digest->sums[1] += be64toh(hash[1]);
    digest->rows++;
}

struct short_text digest_checksum(struct digest digest)
{
    struct short_text checksum;

    snprintf(checksum.text, sizeof checksum.text, "%016" PRIx64 "%016" PRIx64, digest.sums[0], digest.sums[1]);
    return checksum;
}

struct short_text digest_line(struct digest digest)
{
    struct short_text line;

    snprintf(line.text, sizeof line.text, DIGEST_START " %" PRId64 " %.32s\n", digest.rows,
             digest_checksum(digest).text);
    return line;
}

const char *table_opening(struct arena *arena, const struct saved_table *table)
{
    char *name = arena_text(arena, table->name);

    text_make_printable(name);
    return arena_format(arena, "table %s\n", name);
}

const char *table_for_copy(struct arena *arena, struct direct *db, const struct saved_table *table)
{
    struct buffer columns = {.arena = arena};

    LIST_EACH (column, table->columns)
        buffer_join(&columns, ", ", direct_name(db, *column));
    return arena_format(arena, "%s (%s)", direct_name(db, table->name), buffer_string(&columns));
}
