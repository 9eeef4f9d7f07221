#include "backup/reader.h"

#include "common/file.h"
#include "common/shape_read.h"

#include <fcntl.h>
#include <inttypes.h>
#include <sodium.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { CHUNK_BYTES = 64 * 1024, MAX_SIGNATURE_BYTES = 60, MAX_ROW_BYTES = 1 << 30 /* as in PostgreSQL */ };

struct lines {
    gzFile gzip;
    struct bytes unread; /* in the chunk */
    struct buffer line;
    char *chunk;
};

static bool refuse_damage(const struct backup_reader *reader, const char *fault)
{
    return problem_set(reader->problem, PROBLEM_MALFORMED, "%.400s is %s %s %s", reader->name, fault,
                       reader->table ? "at the table" : "in",
                       reader->table ? text_quote(reader->table->name).text : "its manifest");
}

/* Nothing is unread afterwards only at the end of the file. */
static bool refill(const struct backup_reader *reader)
{
    struct lines *lines = reader->lines;
    int size = gzread(lines->gzip, lines->chunk, CHUNK_BYTES), error;

    lines->unread = (struct bytes){lines->chunk, size > 0 ? (size_t)size : 0};
    if (size > 0)
        return true;
    gzerror(lines->gzip, &error);
    if (error == Z_ERRNO)
        return file_problem(reader->problem, "read", reader->name);
    return error == Z_OK || refuse_damage(reader, error == Z_BUF_ERROR ? "cut short" : "damaged");
}

/* Fills `lines->line`. That lacks its line end at the end of the file, or beyond `max_bytes`. */
static bool read_line(const struct backup_reader *reader, size_t max_bytes)
{
    struct lines *lines = reader->lines;
    const char *end = NULL;

    lines->line.size = 0;
    buffer_add(&lines->line, "", 0);
    while (!end && lines->line.size <= max_bytes) {
        if (!lines->unread.size && !refill(reader))
            return false;
        if (!lines->unread.size)
            break;
        end = memchr(lines->unread.start, '\n', lines->unread.size);
        size_t size = end ? (size_t)(end - lines->unread.start) + 1 : lines->unread.size;
        buffer_add(&lines->line, lines->unread.start, size);
        lines->unread = (struct bytes){lines->unread.start + size, lines->unread.size - size};
    }
    return true;
}

static bool read_whole_line(const struct backup_reader *reader)
{
    const struct buffer *line = &reader->lines->line;

    return read_line(reader, MAX_ROW_BYTES) &&
           ((line->size && line->bytes[line->size - 1] == '\n') ||
            refuse_damage(reader, line->size > MAX_ROW_BYTES ? "damaged" : "cut short"));
}

static bool check_line(const struct backup_reader *reader, const char *wanted)
{
    return text_equal(reader->lines->line.bytes, wanted) || refuse_damage(reader, "damaged");
}

static bool read_signature(const struct backup_reader *reader)
{
    const struct buffer *line = &reader->lines->line;
    int64_t format;

    if (!read_line(reader, MAX_SIGNATURE_BYTES))
        return false;
    if (!text_starts_with(line->bytes, BACKUP_SIGNATURE))
        return problem_set(reader->problem, PROBLEM_MALFORMED, "%.400s is %s; expected a file from `panelproof backup`",
                           reader->name, line->size ? "no backup" : "empty");
    if (strchr(line->bytes, '\r'))
        return problem_set(reader->problem, PROBLEM_MALFORMED,
                           "%.400s has had its line ends changed; expected it as `panelproof backup` wrote it",
                           reader->name);
    if (text_to_integer(text_trim(reader->arena, line->bytes + strlen(BACKUP_SIGNATURE)), &format) &&
        format > BACKUP_FORMAT)
        return problem_set(reader->problem, PROBLEM_INVALID,
                           "the backup is newer than this program: it has the format %" PRId64 "; use a later release",
                           format);
    return check_line(reader, arena_format(reader->arena, BACKUP_SIGNATURE "%d\n", BACKUP_FORMAT));
}

static bool read_manifest(struct backup_reader *reader)
{
    const struct buffer *line = &reader->lines->line;

    if (!read_whole_line(reader))
        return false;
    struct bytes json = {arena_copy(reader->arena, line->bytes, line->size), line->size};
    digest_add(&reader->digest, json);
    if (!read_whole_line(reader) || !check_line(reader, digest_line(reader->digest).text))
        return false;
    if (!shape_parse(reader->arena, &manifest_shape, json.start, json.size, &reader->manifest, reader->problem)) {
        problem_prefix(reader->problem, "the manifest of %.400s", reader->name);
        return false;
    }
    reader->summary = summary_of(&reader->manifest);
    return migrations_check(reader->manifest.migrations, "the backup", reader->problem);
}

static void close_gzip(void *gzip)
{
    gzclose(gzip);
}

struct backup_reader *backup_open(struct arena *arena, const char *path, struct problem *problem)
{
    struct backup_reader *reader = arena_alloc(arena, sizeof *reader);
    struct lines *lines = arena_alloc(arena, sizeof *lines);
    bool is_standard = text_equal(path, "-");
    int file = is_standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);

    *reader = (struct backup_reader){arena, problem, .name = is_standard ? "standard input" : path, .lines = lines};
    if (file < 0 || !(lines->gzip = gzdopen(file, "rb"))) {
        file_problem(problem, "open", reader->name);
        return NULL;
    }
    arena_adopt(arena, lines->gzip, close_gzip);
    gzbuffer(lines->gzip, CHUNK_BYTES / 2); /* so that zlib unpacks straight into the chunk */
    lines->line.arena = arena;
    lines->chunk = arena_resize(arena, NULL, CHUNK_BYTES);
    return (sodium_init() >= 0 || problem_set(problem, PROBLEM_INTERNAL, "libsodium cannot start")) &&
                   read_signature(reader) && read_manifest(reader)
               ? reader
               : NULL;
}

bool backup_begin_table(struct backup_reader *reader, const struct saved_table *table)
{
    reader->table = table;
    reader->digest = (struct digest){0};
    return read_whole_line(reader) && check_line(reader, table_opening(reader->arena, table));
}

bool backup_next_row(struct backup_reader *reader, struct bytes *row)
{
    const struct buffer *line = &reader->lines->line;

    *row = (struct bytes){0};
    if (!read_whole_line(reader))
        return false;
    if (text_starts_with(line->bytes, DIGEST_START)) {
        summary_add(reader->arena, &reader->summary, reader->table->name, reader->digest);
        return check_line(reader, digest_line(reader->digest).text);
    }
    *row = (struct bytes){line->bytes, line->size};
    digest_add(&reader->digest, *row);
    return true;
}

bool backup_skip_rows(struct backup_reader *reader)
{
    struct bytes row;

    while (backup_next_row(reader, &row))
        if (!row.size)
            return true;
    return false;
}

bool backup_finish(struct backup_reader *reader)
{
    return read_whole_line(reader) && check_line(reader, BACKUP_END) && read_line(reader, 0) &&
           (!reader->lines->line.size ||
            problem_set(reader->problem, PROBLEM_MALFORMED, "%.400s goes on after the backup's end", reader->name));
}

bool backup_verify(struct backup_reader *reader)
{
    LIST_EACH (table, reader->manifest.tables)
        if (!backup_begin_table(reader, table) || !backup_skip_rows(reader))
            return false;
    return backup_finish(reader);
}
