#include "support/bench.h"

struct bench bench_at(const struct server *server, const char *token)
{
    return (struct bench){server->url, scratch_file("token", token, strlen(token)),
                          FORMAT("%s/spool", scratch_folder(arena))};
}

struct bench cut_off(struct bench bench)
{
    bench.url = FORMAT("%s/nowhere", bench.url);
    return bench;
}

const char *first_words(const char *output)
{
    struct buffer words = {.arena = arena};

    for (const char *line = output; strchr(line, '\n'); line = strchr(line, '\n') + 1)
        buffer_join(&words, " ", arena_copy(arena, line, strcspn(line, " \n")));
    return buffer_string(&words);
}

const char *scans_of(text_list serials)
{
    struct buffer scans = {.arena = arena};

    LIST_EACH (serial, serials)
        buffer_format(&scans, "%s\n", *serial);
    return buffer_string(&scans);
}
