#include "db/watchdog.h"

#include "common/list.h"
#include "common/log.h"
#include "common/timestamp.h"
#include "common/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define TICK_SECONDS 0.25
enum { SUSPICION_SECONDS = 1, PATIENCE_SECONDS = 4 };

enum outage { OUTAGE_NONE, OUTAGE_SILENCE, OUTAGE_STANDBY };
static const char *const outage_texts[] = {
    [OUTAGE_NONE] = "the database no longer keeps requests waiting",
    [OUTAGE_SILENCE] = "the database does not answer",
    [OUTAGE_STANDBY] = "the database's synchronous standby does not confirm writes",
};

struct watchdog {
    const char *conninfo;
    _Atomic enum outage outage;
    PGconn *pg;            /* open only while there is something to ask */
    pthread_mutex_t mutex; /* for the watchdog's part of each connection */
    LIST_OF(struct watched) connections;
};

/* What PostgreSQL says of its backends. */
struct survey {
    double began_seconds;
    PGresult *backends; /* NULL if it did not say */
    bool met_silence;
};
enum survey_column { COLUMN_NAME, COLUMN_IS_WORKING, COLUMN_IS_HELD_BY_STANDBY };

static void hang_up(struct watchdog *watchdog)
{
    PQfinish(watchdog->pg);
    watchdog->pg = NULL;
}

static void dismiss(void *object)
{
    struct watchdog *watchdog = object;

    hang_up(watchdog);
    pthread_mutex_destroy(&watchdog->mutex);
}

struct watchdog *watchdog_new(struct arena *arena, const char *conninfo, size_t connection_count)
{
    struct watchdog *watchdog = arena_alloc(arena, sizeof *watchdog);

    watchdog->conninfo = arena_text(arena, conninfo);
    while (watchdog->connections.count < connection_count)
        *LIST_ADD(arena, watchdog->connections) = (struct watched){.watchdog = watchdog, .socket = -1};
    pthread_mutex_init(&watchdog->mutex, NULL);
    arena_adopt(arena, watchdog, dismiss);
    return watchdog;
}

struct watched *watchdog_place(struct watchdog *watchdog, size_t index)
{
    return &watchdog->connections.items[index];
}

static void declare(struct watchdog *watchdog, enum outage outage)
{
    if (atomic_exchange(&watchdog->outage, outage) != outage)
        log_line("%s", outage_texts[outage]);
}

bool watchdog_admits(const struct watchdog *watchdog, bool writes, struct problem *problem)
{
    enum outage outage = watchdog->outage;

    return outage == OUTAGE_NONE || (outage == OUTAGE_STANDBY && !writes) ||
           problem_set(problem, PROBLEM_UNAVAILABLE, "%s; try again", outage_texts[outage]);
}

/* While this grows, a database that is slow to take a new connection is only busy. */
static unsigned count_answers(const struct watchdog *watchdog)
{
    unsigned answers = 0;

    LIST_EACH (watched, watchdog->connections)
        answers += watched->answers;
    return answers;
}

PGconn *watched_dial(struct watched *watched, struct problem *problem)
{
    struct watchdog *watchdog = watched->watchdog;
    unsigned answers = count_answers(watchdog);
    struct dialled dialled = dial_database(watchdog->conninfo, problem);

    if (dialled.met_silence && count_answers(watchdog) == answers)
        declare(watchdog, OUTAGE_SILENCE);
    if (!dialled.pg)
        return NULL;
    int socket = fcntl(PQsocket(dialled.pg), F_DUPFD_CLOEXEC, 0);
    if (socket < 0) {
        problem_set(problem, PROBLEM_UNAVAILABLE, "a connection to the database cannot be kept: %s", strerror(errno));
        PQfinish(dialled.pg);
        return NULL;
    }
    pthread_mutex_lock(&watchdog->mutex);
    watched->socket = socket;
    watched->backend = dialled.backend;
    watched->opened_seconds = monotonic_seconds();
    pthread_mutex_unlock(&watchdog->mutex);
    return dialled.pg;
}

void watched_release(struct watched *watched)
{
    pthread_mutex_lock(&watched->watchdog->mutex);
    if (watched->socket >= 0)
        close(watched->socket);
    watched->socket = -1;
    watched->is_cut = false;
    pthread_mutex_unlock(&watched->watchdog->mutex);
}

static bool is_suspect(const struct watched *watched, double now_seconds)
{
    return watched->seen_waits % 2 && now_seconds - watched->waiting_since_seconds >= SUSPICION_SECONDS;
}

/* Yields whether any connection is suspect. */
static bool time_waits(struct watchdog *watchdog)
{
    double now_seconds = monotonic_seconds();
    bool has_suspect = false;

    LIST_EACH (watched, watchdog->connections) {
        unsigned waits = watched->waits;
        if (waits != watched->seen_waits)
            watched->waiting_since_seconds = watched->vouched_seconds = now_seconds;
        watched->seen_waits = waits;
        has_suspect |= is_suspect(watched, now_seconds);
    }
    return has_suspect;
}

/* A backend is not at work if it waits for us, or has outlasted its statement_timeout twice over. What we may not see
 * of one counts as work. A commit gets a second less than our patience, so that its cause is known before it is cut. */
static struct survey take_survey(struct watchdog *watchdog)
{
    static const char select[] =
        "SELECT name, (wait_event = 'SyncRep' OR now() - state_change > CASE wait_event_type"
        "  WHEN 'Client' THEN interval '1 s' ELSE 2 * current_setting('statement_timeout')::interval END) IS NOT TRUE,"
        " wait_event = 'SyncRep' AND now() - query_start > interval '3 s'"
        "  AND application_name = current_setting('application_name')"
        " FROM pg_stat_activity, LATERAL (SELECT " BACKEND_NAME_SQL(
            "pid") " AS name) named WHERE datname = current_database()";
    struct survey survey = {monotonic_seconds()};

    if (!watchdog->pg) {
        struct dialled dialled = dial_database(watchdog->conninfo, &(struct problem){0});
        watchdog->pg = dialled.pg;
        survey.met_silence = dialled.met_silence;
    }
    if (!watchdog->pg)
        return survey;
    survey.backends = dial_ask(watchdog->pg, select);
    if (PQresultStatus(survey.backends) != PGRES_TUPLES_OK) {
        survey.met_silence = !survey.backends && PQstatus(watchdog->pg) == CONNECTION_OK;
        PQclear(survey.backends);
        survey.backends = NULL;
        hang_up(watchdog);
    }
    return survey;
}

/* -1 for none. */
static int find_backend(const struct survey *survey, enum survey_column column, const char *value)
{
    for (int row = 0; row < PQntuples(survey->backends); row++)
        if (text_equal(PQgetvalue(survey->backends, row, (int)column), value))
            return row;
    return -1;
}

static bool is_overdue(const struct watched *watched)
{
    return watched->seen_waits % 2 && monotonic_seconds() - watched->vouched_seconds >= PATIENCE_SECONDS;
}

static void cut(struct watched *watched, const char *why)
{
    if (watched->socket < 0 || watched->is_cut)
        return;
    log_line("a connection to the database is given up: %s", why);
    watched->is_cut = true;
    shutdown(watched->socket, SHUT_RDWR);
}

/* The idle connections go too, or each would keep a later request waiting. */
static void judge_silence(struct watchdog *watchdog)
{
    LIST_EACH (watched, watchdog->connections)
        if (is_overdue(watched))
            declare(watchdog, OUTAGE_SILENCE);
    if (watchdog->outage == OUTAGE_SILENCE)
        LIST_EACH (watched, watchdog->connections)
            cut(watched, outage_texts[OUTAGE_SILENCE]);
}

/* A host that is busy or refuses one more connection is alive, and would have closed ours if their backends had ended.
 */
static void judge_refusal(struct watchdog *watchdog)
{
    if (watchdog->outage == OUTAGE_SILENCE)
        declare(watchdog, OUTAGE_NONE);
    LIST_EACH (watched, watchdog->connections)
        watched->vouched_seconds = monotonic_seconds();
}

/* Yields a backend that has lost touch with us and may hold locks, or an empty name. One is enough for a tick. */
static struct short_text judge_backends(struct watchdog *watchdog, const struct survey *survey)
{
    bool lacks_standby = find_backend(survey, COLUMN_IS_HELD_BY_STANDBY, "t") >= 0;
    struct short_text stray = {""};

    declare(watchdog, lacks_standby ? OUTAGE_STANDBY : OUTAGE_NONE);
    LIST_EACH (watched, watchdog->connections) {
        int row = find_backend(survey, COLUMN_NAME, watched->backend.text);
        if (watched->socket < 0 || watched->is_cut || watched->opened_seconds >= survey->began_seconds)
            continue;
        if (row < 0) {
            cut(watched, "the host that answers does not have its backend");
        } else if (lacks_standby && watched->writes && is_suspect(watched, monotonic_seconds())) {
            cut(watched, outage_texts[OUTAGE_STANDBY]);
        } else if (text_equal(PQgetvalue(survey->backends, row, COLUMN_IS_WORKING), "t")) {
            watched->vouched_seconds = monotonic_seconds();
        } else if (is_overdue(watched) && !*stray.text) {
            cut(watched, "its backend neither works nor answers");
            stray = watched->backend;
        }
    }
    return stray;
}

/* Not one that waits for the standby: its end would show a write that the standby lacks. */
static void end_backend(struct watchdog *watchdog, const char *name)
{
    char sql[400];

    snprintf(sql, sizeof sql,
             "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
             " WHERE wait_event IS DISTINCT FROM 'SyncRep' AND " BACKEND_NAME_SQL("pid") " = '%s'",
             name);
    PGresult *result = dial_ask(watchdog->pg, sql);
    if (!result)
        hang_up(watchdog);
    PQclear(result);
}

static double patrol(void *context)
{
    struct watchdog *watchdog = context;
    struct short_text stray = {""};

    if (!time_waits(watchdog) && watchdog->outage == OUTAGE_NONE) {
        hang_up(watchdog);
        return TICK_SECONDS;
    }
    unsigned answers = count_answers(watchdog);
    struct survey survey = take_survey(watchdog);
    time_waits(watchdog); /* some may have had their answer meanwhile */
    pthread_mutex_lock(&watchdog->mutex);
    if (survey.backends)
        stray = judge_backends(watchdog, &survey);
    else if (survey.met_silence && count_answers(watchdog) == answers)
        judge_silence(watchdog);
    else
        judge_refusal(watchdog);
    pthread_mutex_unlock(&watchdog->mutex);
    PQclear(survey.backends);
    if (!*stray.text)
        return TICK_SECONDS;
    end_backend(watchdog, stray.text);
    return 0;
}

bool watchdog_start(struct arena *arena, struct watchdog *watchdog, struct problem *problem)
{
    return worker_start(arena, patrol, watchdog, problem);
}
