#include "api/metrics.h"

#include "common/file.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { TALLY_PLACES = 512, STATUS_CLASSES = 6 };
static const double bucket_seconds[] = {0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.3, 1, 3, 10};

struct tally {
    const char *_Atomic name;
    _Atomic uint64_t by_class[STATUS_CLASSES], by_bucket[COUNT_OF(bucket_seconds) + 1], microseconds;
};

/* A hash table by the address of the route's name, with far more places than there are routes. */
static struct tally tallies[TALLY_PLACES];
static struct pool *watched_pool;
static timestamp started_at;

void metrics_begin(struct pool *pool)
{
    watched_pool = pool;
    started_at = timestamp_now();
}

static struct tally *tally_of(const char *name)
{
    for (size_t place = (uintptr_t)name % TALLY_PLACES;; place = (place + 1) % TALLY_PLACES) {
        const char *present = tallies[place].name;
        if (!present && atomic_compare_exchange_strong(&tallies[place].name, &present, name))
            present = name;
        if (present == name)
            return &tallies[place];
    }
}

void metrics_count(const struct route *route, int status, double seconds)
{
    struct tally *tally = tally_of(route ? route->name : "none");
    size_t bucket = 0;

    while (bucket < COUNT_OF(bucket_seconds) && seconds > bucket_seconds[bucket])
        bucket++;
    tally->by_class[status / 100 % STATUS_CLASSES]++;
    tally->by_bucket[bucket]++;
    tally->microseconds += (uint64_t)(seconds * 1e6);
}

static void introduce(struct buffer *text, const char *name, const char *type, const char *help)
{
    buffer_format(text, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void add_single(struct buffer *text, const char *name, const char *type, const char *help, double value)
{
    introduce(text, name, type, help);
    buffer_format(text, "%s %.15g\n", name, value);
}

static void add_counts(struct buffer *text)
{
    static const char name[] = "panelproof_requests_total";

    introduce(text, name, "counter", "Requests answered.");
    for (const struct tally *tally = tallies; tally < tallies + TALLY_PLACES; tally++)
        for (int status_class = 1; status_class < STATUS_CLASSES; status_class++)
            if (tally->by_class[status_class])
                buffer_format(text, "%s{route=\"%s\",code=\"%dxx\"} %" PRIu64 "\n", name, tally->name, status_class,
                              tally->by_class[status_class]);
}

static void add_durations(struct buffer *text)
{
    static const char name[] = "panelproof_request_duration_seconds";

    introduce(text, name, "histogram", "From a request's last byte to its answer.");
    for (const struct tally *tally = tallies; tally < tallies + TALLY_PLACES; tally++) {
        const char *route = tally->name;
        uint64_t count = 0;
        if (!route)
            continue;
        for (size_t i = 0; i <= COUNT_OF(bucket_seconds); i++) {
            count += tally->by_bucket[i];
            buffer_format(text, "%s_bucket{route=\"%s\",le=\"%s\"} %" PRIu64 "\n", name, route,
                          i < COUNT_OF(bucket_seconds) ? text_exact(bucket_seconds[i]).text : "+Inf", count);
        }
        buffer_format(text, "%s_sum{route=\"%s\"} %.6f\n", name, route, (double)tally->microseconds / 1e6);
        buffer_format(text, "%s_count{route=\"%s\"} %" PRIu64 "\n", name, route, count);
    }
}

static void add_database(struct buffer *text)
{
    struct pool_usage usage = pool_usage(watched_pool);

    add_single(text, "panelproof_database_up", "gauge", "Whether the latest transaction reached the database.",
               usage.is_reachable);
    add_single(text, "panelproof_database_connections", "gauge", "The most that may be open.",
               (double)usage.connections);
    add_single(text, "panelproof_database_connections_busy", "gauge", "Those in a transaction.", (double)usage.busy);
    add_single(text, "panelproof_database_waiting_requests", "gauge", "Requests that wait for a connection.",
               (double)usage.waiting);
}

static void add_process(struct buffer *text)
{
    struct buffer pages = {.arena = text->arena};
    struct timespec processor;

    introduce(text, "panelproof_build_info", "gauge", "The release.");
    buffer_text(text, "panelproof_build_info{version=\"" PANELPROOF_VERSION "\"} 1\n");
    add_single(text, "process_start_time_seconds", "gauge", "Since the Unix epoch.", (double)started_at / 1e6);
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &processor);
    add_single(text, "process_cpu_seconds_total", "counter", "User and system time.",
               (double)processor.tv_sec + (double)processor.tv_nsec / 1e9);
    const char *resident =
        file_read("/proc/self/statm", 1024, &pages, &(struct problem){0}) ? strchr(buffer_string(&pages), ' ') : NULL;
    if (resident)
        add_single(text, "process_resident_memory_bytes", "gauge", "Without PostgreSQL's.",
                   strtod(resident, NULL) * (double)sysconf(_SC_PAGESIZE));
}

static bool show_metrics(struct request *request)
{
    struct buffer text = {.arena = request->arena};

    add_counts(&text);
    add_durations(&text);
    add_database(&text);
    add_process(&text);
    return reply_bytes(request, (struct bytes){text.bytes, text.size});
}

static const struct route routes[] = {
    {"GET", "/metrics", .handle = show_metrics, "showMetrics", "Give figures about this server, for Prometheus",
     .reply_type = "text/plain; version=0.0.4; charset=utf-8", .is_public = true, .works_without_database = true},
    {0},
};
const struct route_group metrics_routes = {"Server", routes};
