#include "station/station.h"

#include "station/delivery.h"

#include <sodium.h>

enum { OFFLINE_SECONDS = 5, OPERATOR_PATIENCE_SECONDS = 5, DIRECT_TRIES = 3 };

static const struct field station_options_fields[] = {
    {AS_TEXT(struct station_options, server), .has_variable = true, .fallback = "http://127.0.0.1:8470", .max = 2000,
     .doc = "The server's URL."},
    {AS_TEXT(struct station_options, token_file), .optional = true, .has_variable = true, .is_path = true, .max = 4000,
     .doc = "The file that holds this station's token; needed to reach the server."},
    {AS_TEXT(struct station_options, ca_file), .optional = true, .has_variable = true, .is_path = true, .max = 4000,
     .doc = "For https, the PEM certificates to trust instead of the system's."},
    {AS_TEXT(struct station_options, spool), .optional = true, .has_variable = true, .is_path = true, .max = 4000,
     .doc = "A folder that keeps records while the server is away."},
    {0},
};
const struct shape station_options_shape = {SHAPE_OF(station_options)};

static bool open_into(const struct invocation *invocation, struct station *station)
{
    const struct station_options *options = invocation->shared_options;

    station->spool_folder = options->spool;
    if (!options->token_file)
        return problem_set(invocation->problem, PROBLEM_USAGE, "--token-file is missing");
    if (sodium_init() < 0)
        return problem_set(invocation->problem, PROBLEM_INTERNAL, "libsodium cannot start");
    station->client =
        client_open(invocation->arena, options->server, options->token_file, options->ca_file, invocation->problem);
    if (station->client && options->spool)
        station->spool = spool_open(invocation->arena, options->spool, invocation->problem);
    briefing_load(station, invocation->arena);
    return station->client && (station->spool || !options->spool);
}

struct station *station_open(const struct invocation *invocation)
{
    struct station *station = arena_alloc(invocation->arena, sizeof *station);

    return open_into(invocation, station) ? station : NULL;
}

struct station *station_open_with_spool(const struct invocation *invocation)
{
    const struct station_options *options = invocation->shared_options;

    if (options->spool)
        return station_open(invocation);
    problem_set(invocation->problem, PROBLEM_USAGE, "--spool is missing");
    return NULL;
}

void station_note_outage(struct station *station, const char *cause)
{
    station->offline_until = monotonic_seconds() + OFFLINE_SECONDS;
    problem_set(&station->outage, PROBLEM_UNAVAILABLE, "%s", cause);
}

bool station_is_offline(const struct station *station)
{
    return station->offline_until > 0;
}

bool station_get(struct station *station, struct arena *arena, const char *path, struct answer *answer,
                 struct problem *problem)
{
    *answer = client_call(station->client, arena, (struct call){"GET", path});
    return answer->outcome == CALL_DONE || problem_set(problem, PROBLEM_INVALID, "%s", answer->text);
}

static const char *new_key(struct arena *arena)
{
    unsigned char random[16];
    char hex[2 * sizeof random + 1];

    randombytes_buf(random, sizeof random);
    return arena_text(arena, sodium_bin2hex(hex, sizeof hex, random, sizeof random));
}

static struct receipt receipt_of(const char *subject, struct answer answer)
{
    if (answer.outcome == CALL_DONE)
        return (struct receipt){FATE_OK, subject, "recorded", answer.text, answer.json};
    return (struct receipt){answer.outcome == CALL_NO_ANSWER ? FATE_ERROR : FATE_REFUSED, subject, answer.text};
}

struct receipt station_call(struct station *station, struct arena *arena, const char *subject, struct call call)
{
    const char *obstacle = station->spool ? station_deliver(station, arena).obstacle : NULL;

    if (obstacle)
        return (struct receipt){FATE_ERROR, subject, arena_format(arena, "not recorded: %s", obstacle)};
    call.key = new_key(arena);
    struct answer answer = client_call(station->client, arena, call);
    for (int tries = 1; answer.outcome == CALL_NO_ANSWER && tries < DIRECT_TRIES; tries++) {
        sleep_seconds(0.2 * tries);
        answer = client_call(station->client, arena, call);
    }
    if (answer.outcome == CALL_NO_ANSWER)
        answer.text = arena_format(arena, "not confirmed: %s", answer.text);
    else
        station->offline_until = 0;
    return receipt_of(subject, answer);
}

struct receipt station_request(struct station *station, struct arena *arena, const char *subject, const char *path,
                               const char *body)
{
    return station_call(station, arena, subject, (struct call){"POST", path, body});
}

static struct receipt spool_and_deliver(struct station *station, struct arena *arena, struct spool_record record)
{
    struct problem problem;
    const char *name;

    if (!spool_add(station->spool, arena, record, &name, &problem))
        return (struct receipt){FATE_ERROR, record.subject, arena_format(arena, "not recorded: %s", problem.detail)};
    if (monotonic_seconds() >= station->offline_until) {
        const char *obstacle = station_deliver_before(station, arena, name).obstacle;
        struct call call = {"POST", record.path, record.body, record.key, OPERATOR_PATIENCE_SECONDS};
        struct answer answer =
            obstacle ? (struct answer){CALL_NO_ANSWER, .text = obstacle} : client_call(station->client, arena, call);
        if (answer.outcome == CALL_DONE || answer.outcome == CALL_REFUSED) {
            spool_remove(station->spool, arena, name); /* a refusal goes straight to the operator */
            station->offline_until = 0;
            return receipt_of(record.subject, answer);
        }
        station_note_outage(station, answer.text);
    }
    return (struct receipt){FATE_QUEUED, record.subject,
                            arena_format(arena, "kept in the spool, not yet checked: %s", station->outage.detail)};
}

struct receipt station_record(struct station *station, struct arena *arena, struct spool_record record)
{
    if (!station->spool)
        return station_request(station, arena, record.subject, record.path, record.body);

    record.key = new_key(arena);
    spool_lock(station->spool);
    struct receipt receipt = spool_and_deliver(station, arena, record);
    spool_unlock(station->spool);
    return receipt;
}

bool station_queue(struct station *station, struct arena *arena, struct spool_record record, struct problem *problem)
{
    const char *name;

    record.key = new_key(arena);
    return spool_add(station->spool, arena, record, &name, problem);
}
