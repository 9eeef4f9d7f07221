#include "station/spool.h"

#include "common/file.h"
#include "common/shape_read.h"
#include "common/shape_write.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_RECORD_BYTES = 4 * 1024 * 1024 };

struct spool {
    const char *waiting, *set_aside;
    int lock;            /* held for a whole delivery */
    int counter;         /* the last number given out; locked apart, so that adding never waits for the server */
    int64_t last_number; /* the highest on disk when we opened it, which a power cut cannot take back */
};

/* The body is kept as a string, since a repeat must send the very same bytes. */
static const struct field spool_record_fields[] = {
    {AS_INTEGER(struct spool_record, format)},
    {AS_TEXT(struct spool_record, key)},
    {AS_TEXT(struct spool_record, subject)},
    {AS_TEXT(struct spool_record, path)},
    {AS_TEXT(struct spool_record, body)},
    {AS_TEXT(struct spool_record, refusal), .optional = true},
    {0},
};
static const struct shape spool_record_shape = {SHAPE_OF(spool_record), .omits_absent = true};

/* Leaves out the half-written files of a client that was killed, which nobody was told are stored. */
static int is_record(const struct dirent *entry)
{
    const char *extension = strrchr(entry->d_name, '.');

    return extension && text_equal(extension, ".json");
}

static bool list_records(const char *folder, struct arena *arena, text_list *names, struct problem *problem)
{
    struct dirent **entries;
    int count = scandir(folder, &entries, is_record, alphasort);

    if (count < 0)
        return file_problem(problem, "read", folder);
    for (int i = 0; i < count; i++) {
        *LIST_ADD(arena, *names) = arena_text(arena, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return true;
}

static void close_file(void *file)
{
    close(*(int *)file);
}

static bool open_shared_file(struct arena *arena, const char *folder, const char *name, int *file,
                             struct problem *problem)
{
    *file = open(arena_format(arena, "%s/%s", folder, name), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (*file < 0)
        return file_problem(problem, "use the spool", folder);
    arena_adopt(arena, file, close_file);
    return true;
}

/* Its owner could not read, and so never deliver, what root had put there. */
static bool check_owner(const char *folder, struct problem *problem)
{
    struct stat status;

    if (geteuid() != 0 || stat(folder, &status) != 0 || status.st_uid == 0)
        return true;
    const struct passwd *owner = getpwuid(status.st_uid);
    return !owner || problem_set(problem, PROBLEM_INVALID, "the spool %.400s is not root's; run this with sudo -u %s",
                                 folder, owner->pw_name);
}

struct spool *spool_open(struct arena *arena, const char *folder, struct problem *problem)
{
    struct spool *spool = arena_alloc(arena, sizeof *spool);
    text_list names = {0};

    spool->waiting = arena_format(arena, "%s/waiting", folder);
    spool->set_aside = arena_format(arena, "%s/set-aside", folder);
    if (!check_owner(folder, problem))
        return NULL;
    if (!folder_make(spool->waiting, 0700, problem) || !folder_make(spool->set_aside, 0700, problem) ||
        !list_records(spool->waiting, arena, &names, problem) ||
        !list_records(spool->set_aside, arena, &names, problem))
        return NULL;
    LIST_EACH (name, names) {
        int64_t number = strtoll(*name, NULL, 10);
        spool->last_number = number > spool->last_number ? number : spool->last_number;
    }
    bool is_open = open_shared_file(arena, folder, "lock", &spool->lock, problem) &&
                   open_shared_file(arena, folder, "counter", &spool->counter, problem);
    return is_open ? spool : NULL;
}

void spool_lock(struct spool *spool)
{
    TEMP_FAILURE_RETRY(flock(spool->lock, LOCK_EX));
}

bool spool_try_lock(struct spool *spool)
{
    return flock(spool->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void spool_unlock(struct spool *spool)
{
    flock(spool->lock, LOCK_UN);
}

static const char *path_in(struct arena *arena, const char *folder, const char *name)
{
    return arena_format(arena, "%s/%s", folder, name);
}

static bool write_record(struct arena *arena, const char *path, const struct spool_record *record,
                         struct problem *problem)
{
    const char *line = arena_format(arena, "%s\n", shape_json(arena, &spool_record_shape, record));

    return file_write(path, line, strlen(line), 0600, problem);
}

static bool take_number(struct spool *spool, struct problem *problem)
{
    int64_t shared_number;

    TEMP_FAILURE_RETRY(flock(spool->counter, LOCK_EX));
    if (pread(spool->counter, &shared_number, sizeof shared_number, 0) == sizeof shared_number &&
        shared_number > spool->last_number && shared_number < INT64_C(100000000000))
        spool->last_number = shared_number;
    spool->last_number++;
    bool is_taken = pwrite(spool->counter, &spool->last_number, sizeof spool->last_number, 0) >= 0 ||
                    file_problem(problem, "write to", spool->waiting);
    flock(spool->counter, LOCK_UN);
    return is_taken;
}

bool spool_add(struct spool *spool, struct arena *arena, struct spool_record record, const char **name,
               struct problem *problem)
{
    if (!take_number(spool, problem))
        return false;
    record.format = SPOOL_FORMAT;
    *name = arena_format(arena, "%012" PRId64 "-%.8s.json", spool->last_number, record.key);
    return write_record(arena, path_in(arena, spool->waiting, *name), &record, problem);
}

bool spool_waiting(const struct spool *spool, struct arena *arena, text_list *names, struct problem *problem)
{
    return list_records(spool->waiting, arena, names, problem);
}

size_t spool_set_aside_count(const struct spool *spool, struct arena *arena)
{
    text_list names = {0};

    list_records(spool->set_aside, arena, &names, &(struct problem){0});
    return names.count;
}

bool spool_read(const struct spool *spool, struct arena *arena, const char *name, struct spool_record *record,
                struct problem *problem)
{
    const char *path = path_in(arena, spool->waiting, name);
    struct buffer content = {.arena = arena};

    shape_clear(&spool_record_shape, record);
    if (!file_read(path, MAX_RECORD_BYTES, &content, problem))
        return false;
    bool parsed = shape_parse_stored(arena, &spool_record_shape, content.bytes, record, problem);
    if (record->format > SPOOL_FORMAT)
        return problem_set(problem, PROBLEM_INVALID,
                           "%.400s has the spool format %" PRId64 "; a later release must deliver it", path,
                           record->format);
    return (parsed && record->format == SPOOL_FORMAT && record->key && record->path && record->body &&
            record->subject) ||
           problem_set(problem, PROBLEM_MALFORMED, "the record is damaged");
}

/* Not flushed: if it comes back after a power cut, its key makes the repeat harmless. */
void spool_remove(const struct spool *spool, struct arena *arena, const char *name)
{
    unlink(path_in(arena, spool->waiting, name));
}

bool spool_set_aside(const struct spool *spool, struct arena *arena, const char *name,
                     const struct spool_record *record, struct problem *problem)
{
    const char *from = path_in(arena, spool->waiting, name);
    const char *to = path_in(arena, spool->set_aside, name);

    return (!record || write_record(arena, from, record, problem)) &&
           ((rename(from, to) == 0 && file_flush_parent(to)) || file_problem(problem, "move", from));
}
