#include "backup/summary.h"

static const struct field table_summary_fields[] = {
    {AS_TEXT(struct table_summary, name)},
    {AS_INTEGER(struct table_summary, rows)},
    {AS_TEXT(struct table_summary, checksum)},
    {0},
};
static const struct shape table_summary_shape = {SHAPE_OF(table_summary)};

static const struct field backup_summary_fields[] = {
    {AS_INTEGER(struct backup_summary, format)}, {AS_TEXT(struct backup_summary, release)},
    {AS_TEXT(struct backup_summary, migration)}, {AS_TIME(struct backup_summary, taken_at)},
    {AS_INTEGER(struct backup_summary, rows)},   {AS_LIST(struct backup_summary, tables, table_summary)},
    {AS_TEXTS(struct backup_summary, notes)},    {0},
};
const struct shape backup_summary_shape = {SHAPE_OF(backup_summary)};

struct backup_summary summary_of(const struct manifest *manifest)
{
    return (struct backup_summary){BACKUP_FORMAT, manifest->release,
                                   manifest->migrations.items[manifest->migrations.count - 1].name, manifest->taken_at};
}

void summary_add(struct arena *arena, struct backup_summary *summary, const char *table, struct digest digest)
{
    *LIST_ADD(arena, summary->tables) =
        (struct table_summary){table, digest.rows, arena_text(arena, digest_checksum(digest).text)};
    summary->rows += digest.rows;
}

const char *summary_text(struct arena *arena, const struct backup_summary *summary)
{
    return arena_format(arena, "%s rows of %zu tables, as of %.19sZ", text_grouped((double)summary->rows, 0).text,
                        summary->tables.count, timestamp_text(summary->taken_at).text);
}
