/* Stations that each post their share of the bodies on standard input, with no pause between a reply and the next.
 * Usage: bench-stations URL PATH TOKEN_FILE...; prints the median and 99th percentile in ms, and the rate a second. */
#include "common/file.h"
#include "common/list.h"
#include "common/timestamp.h"
#include "station/client.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *path;
static text_list bodies;
static double *latencies_ms;
static atomic_size_t next_body;

static void *work(void *client)
{
    for (size_t i; (i = next_body++) < bodies.count;) {
        struct arena *arena = arena_new();
        double began = monotonic_seconds();
        struct answer answer = client_call(
            client, arena, (struct call){"POST", path, bodies.items[i], arena_format(arena, "%zu %f", i, began)});
        latencies_ms[i] = (monotonic_seconds() - began) * 1000;
        if (answer.outcome != CALL_DONE) {
            fprintf(stderr, "%s\n", answer.text);
            _Exit(1);
        }
        arena_free(arena);
    }
    return NULL;
}

static int ascending(const void *a, const void *b)
{
    return COMPARE(*(const double *)a, *(const double *)b);
}

int main(int argc, char **argv)
{
    struct arena *arena = arena_new();
    struct buffer input = {.arena = arena};
    LIST_OF(pthread_t) threads = {0};
    struct problem problem;
    char *rest = NULL;

    if (argc < 4 || !file_read("-", 1 << 30, &input, &problem) || !input.size)
        return 2;
    for (char *line = strtok_r(input.bytes, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        *LIST_ADD(arena, bodies) = line;
    latencies_ms = arena_array(arena, bodies.count, sizeof *latencies_ms);
    path = argv[2];

    double began = monotonic_seconds();
    for (int i = 3; i < argc; i++) {
        struct client *client = client_open(arena, argv[1], argv[i], NULL, &problem);
        if (!client || pthread_create(LIST_ADD(arena, threads), NULL, work, client) != 0)
            return 1;
    }
    LIST_EACH (thread, threads)
        pthread_join(*thread, NULL);
    double seconds = monotonic_seconds() - began;
    qsort(latencies_ms, bodies.count, sizeof *latencies_ms, ascending);
    printf("%.1f %.1f %.0f\n", latencies_ms[bodies.count / 2], latencies_ms[bodies.count * 99 / 100],
           (double)bodies.count / seconds);
    arena_free(arena);
    return 0;
}
