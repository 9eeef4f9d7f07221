/* Any bytes as a backup; and as the manifest and rows of one whose checksums are right, which mutation never keeps. */
#include "promise.h"

#include "backup/reader.h"
#include "common/embedded.h"

#include <sodium.h>
#include <sys/mman.h>
#include <unistd.h>

extern const struct embedded_file migration_files[];

static struct backup_reader *read_whole(struct arena *arena, struct bytes content)
{
    int file = memfd_create("backup", 0);
    struct problem *problem = arena_alloc(arena, sizeof *problem);

    require(file >= 0 && write(file, content.start, content.size) == (ssize_t)content.size, "the input is written");
    struct backup_reader *reader = backup_open(arena, arena_format(arena, "/proc/self/fd/%d", file), problem);
    close(file);
    return taken_or_explained(reader && backup_verify(reader), problem) ? reader : NULL;
}

/* Yields how many there are. */
static int64_t add_rows(struct buffer *file, const char *rows)
{
    struct digest digest = {0};

    for (const char *end; (end = strchr(rows, '\n')); rows = end + 1) {
        struct bytes row = {rows, (size_t)(end - rows) + 1};
        if (text_starts_with(rows, DIGEST_START))
            continue;
        digest_add(&digest, row);
        buffer_add(file, row.start, row.size);
    }
    buffer_text(file, digest_line(digest).text);
    return digest.rows;
}

static migration_list first_migration(struct arena *arena)
{
    static char checksum[2 * crypto_hash_sha256_BYTES + 1];
    unsigned char hash[crypto_hash_sha256_BYTES];
    migration_list list = {0};

    if (!*checksum) {
        crypto_hash_sha256(hash, (const unsigned char *)migration_files->text, migration_files->size);
        sodium_bin2hex(checksum, sizeof checksum, hash, sizeof hash);
    }
    *LIST_ADD(arena, list) = (struct migration){migration_files->name, checksum};
    return list;
}

/* The first line is the manifest, and the others are the rows of each table. */
static void try_sealed(struct arena *arena, struct bytes input)
{
    char *rows = arena_copy(arena, input.start, input.size);
    const char *json = strsep(&rows, "\n");
    struct buffer file = {.arena = arena};
    struct manifest manifest;
    int64_t row_count = 0;

    if (!rows || !shape_parse(arena, &manifest_shape, json, strlen(json), &manifest, &(struct problem){0}))
        return;
    manifest.migrations = first_migration(arena);
    buffer_text(&file, BACKUP_SIGNATURE "1\n");
    add_rows(&file, arena_format(arena, "%s\n", shape_json(arena, &manifest_shape, &manifest)));
    LIST_EACH (table, manifest.tables) {
        bool is_quoted = false;
        for (const char *c = table->partition_of ? table->bound : ""; *c; is_quoted ^= *c++ == '\'')
            require(*c != '\\' && (is_quoted || !strchr(";-/$\"", *c)), "a bound cannot start other SQL");
        buffer_text(&file, table_opening(arena, table));
        row_count += add_rows(&file, rows);
    }
    buffer_text(&file, BACKUP_END);
    const struct backup_reader *reader = read_whole(arena, (struct bytes){file.bytes, file.size});
    require(reader && reader->summary.rows == row_count, "a sound backup gives all its rows");

    struct digest dice = {0};
    digest_add(&dice, input);
    size_t place = dice.sums[0] % file.size;
    require(!read_whole(arena, (struct bytes){file.bytes, place}), "a cut is noticed");
    file.bytes[place] = (char)(file.bytes[place] ^ (int)(1 + dice.sums[1] % 255));
    require(!read_whole(arena, (struct bytes){file.bytes, file.size}), "a changed byte is noticed");
}

static void try_input(struct arena *arena, struct bytes input)
{
    read_whole(arena, input);
    try_sealed(arena, input);
}
