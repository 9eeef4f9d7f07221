#include "cli/label_draft.h"

#include "common/file.h"
#include "common/text.h"

#include <sys/stat.h>
#include <unistd.h>

static void discard(void *object)
{
    const struct label_draft *draft = object;

    fclose(draft->stream);
    if (draft->part_path)
        unlink(draft->part_path);
}

struct label_draft *label_draft_open(struct arena *arena, const char *path, struct problem *problem)
{
    struct label_draft *draft = arena_alloc(arena, sizeof *draft);
    struct stat status;

    draft->path = path;
    if (text_equal(path, "-") || (stat(path, &status) == 0 && !S_ISREG(status.st_mode))) {
        draft->stream = tmpfile();
    } else {
        draft->part_path = arena_format(arena, "%s.%d.part", path, getpid());
        unlink(draft->part_path); /* left by a process that was killed */
        draft->stream = fopen(draft->part_path, "wxe");
    }
    if (!draft->stream) {
        file_problem(problem, "write", path);
        return NULL;
    }
    arena_adopt(arena, draft, discard);
    return draft;
}

static bool copy_out(const struct label_draft *draft)
{
    FILE *output = text_equal(draft->path, "-") ? stdout : fopen(draft->path, "we");
    char chunk[32 * 1024];

    if (!output)
        return false;
    bool done = fseek(draft->stream, 0, SEEK_SET) == 0;
    for (size_t size; done && (size = fread(chunk, 1, sizeof chunk, draft->stream));)
        done = fwrite(chunk, 1, size, output) == size;
    return (output == stdout ? fflush(output) : fclose(output)) == 0 && done && !ferror(draft->stream);
}

static bool move_into_place(const struct label_draft *draft)
{
    return fflush(draft->stream) == 0 && fsync(fileno(draft->stream)) == 0 &&
           rename(draft->part_path, draft->path) == 0 && file_flush_parent(draft->path);
}

bool label_draft_publish(struct label_draft *draft, struct problem *problem)
{
    return (draft->part_path ? move_into_place(draft) : copy_out(draft)) || file_problem(problem, "write", draft->path);
}
