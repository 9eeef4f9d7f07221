#include "station/station.h"

#include "common/shape_write.h"

#include <sodium.h>
#include <stdio.h>

enum { OFFLINE_SECONDS = 5, DIRECT_TRIES = 3 };

static const struct field station_options_fields[] = {
    {AS_TEXT(struct station_options, server), .fallback = "http://127.0.0.1:8470", .max = 2000,
     .doc = "The server's URL."},
    {AS_TEXT(struct station_options, token_file), .optional = true, .max = 4000,
     .doc = "The file that holds this station's token; needed to reach the server."},
    {AS_TEXT(struct station_options, spool), .optional = true, .max = 4000,
     .doc = "A folder that keeps records while the server is away."},
    {0},
};
const struct shape station_options_shape = {SHAPE_OF(station_options)};

static const char *const fate_names[] = {"ok", "queued", "refused", "error", NULL};

static const struct field receipt_fields[] = {
    {AS_CHOICE(struct receipt, status, fate_names)},
    {AS_TEXT(struct receipt, subject)},
    {AS_TEXT(struct receipt, detail)},
    {AS_JSON(struct receipt, reply), .optional = true},
    {0},
};
static const struct shape receipt_shape = {SHAPE_OF(receipt)};

bool station_open(const struct invocation *invocation, struct station *station)
{
    const struct station_options *options = invocation->shared_options;

    *station = (struct station){.spool_folder = options->spool};
    if (!options->token_file)
        return problem_set(invocation->problem, PROBLEM_USAGE, "--token-file is missing");
    if (sodium_init() < 0)
        return problem_set(invocation->problem, PROBLEM_INTERNAL, "libsodium cannot start");
    station->client = client_open(invocation->arena, options->server, options->token_file, invocation->problem);
    if (station->client && options->spool)
        station->spool = spool_open(invocation->arena, options->spool, invocation->problem);
    return station->client && (station->spool || !options->spool);
}

bool station_open_with_spool(const struct invocation *invocation, struct station *station)
{
    const struct station_options *options = invocation->shared_options;

    return options->spool ? station_open(invocation, station)
                          : problem_set(invocation->problem, PROBLEM_USAGE, "--spool is missing");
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

static struct answer post(struct station *station, struct arena *arena, const struct spool_record *record)
{
    return client_call(station->client, arena, (struct call){"POST", record->path, record->body, record->key});
}

static bool set_aside(struct station *station, struct arena *arena, const char *name, const struct spool_record *record,
                      const char *cause, struct problem *problem)
{
    if (!spool_set_aside(station->spool, arena, name, record, problem))
        return false;
    char *line = arena_format(arena, "SET ASIDE %s: %s (kept as %s/set-aside/%s)",
                              record ? record->subject : "a record", cause, station->spool_folder, name);
    text_make_printable(line);
    fprintf(stderr, "%s\n", line);
    return true;
}

/* False where the record must go on waiting. */
static bool deliver_one(struct station *station, struct arena *arena, const char *name, struct delivery *delivery,
                        struct problem *problem)
{
    struct spool_record record;
    bool is_sound = spool_read(station->spool, arena, name, &record, problem);

    if (is_sound) {
        struct answer answer = post(station, arena, &record);
        if (answer.outcome == CALL_DONE) {
            spool_remove(station->spool, arena, name);
            delivery->delivered++;
            return true;
        }
        if (answer.outcome != CALL_REFUSED)
            return problem_set(problem, PROBLEM_UNAVAILABLE, "%s", answer.text);
        record.refusal = answer.text;
    } else if (problem->kind != PROBLEM_MALFORMED) {
        return false;
    }
    if (!set_aside(station, arena, name, is_sound ? &record : NULL, is_sound ? record.refusal : problem->detail,
                   problem))
        return false;
    delivery->set_aside++;
    return true;
}

/* Stops before `own`, if that is given. The caller holds the lock. */
static struct delivery deliver_before(struct station *station, struct arena *arena, const char *own)
{
    struct delivery delivery = {0};
    struct problem problem;
    text_list names = {0};
    bool going = spool_waiting(station->spool, arena, &names, &problem);

    for (size_t i = 0; going && i < names.count && !text_equal(names.items[i], own); i++) {
        struct arena *scratch = arena_new();
        going = deliver_one(station, scratch, names.items[i], &delivery, &problem);
        arena_free(scratch);
    }
    delivery.waiting = (int64_t)names.count - delivery.delivered - delivery.set_aside;
    delivery.obstacle = going ? NULL : arena_text(arena, problem.detail);
    return delivery;
}

struct delivery station_deliver(struct station *station, struct arena *arena)
{
    spool_lock(station->spool);
    struct delivery delivery = deliver_before(station, arena, NULL);
    spool_unlock(station->spool);
    return delivery;
}

bool station_deliver_if_free(struct station *station, struct arena *arena, struct delivery *delivery)
{
    if (!spool_try_lock(station->spool))
        return false;
    *delivery = deliver_before(station, arena, NULL);
    spool_unlock(station->spool);
    return true;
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
    if (monotonic_seconds() < station->offline_until)
        return (struct receipt){FATE_QUEUED, record.subject, "kept in the spool, not yet checked"};

    const char *obstacle = deliver_before(station, arena, name).obstacle;
    struct answer answer = obstacle ? (struct answer){CALL_NO_ANSWER, .text = obstacle} : post(station, arena, &record);
    if (answer.outcome == CALL_DONE || answer.outcome == CALL_REFUSED) {
        spool_remove(station->spool, arena, name); /* a refusal goes straight to the operator */
        return receipt_of(record.subject, answer);
    }
    station->offline_until = monotonic_seconds() + OFFLINE_SECONDS;
    return (struct receipt){FATE_QUEUED, record.subject,
                            arena_format(arena, "kept in the spool, not yet checked: %s", answer.text)};
}

struct receipt station_record(struct station *station, struct arena *arena, const char *subject, const char *path,
                              const char *body)
{
    if (!station->spool)
        return station_request(station, arena, subject, path, body);

    spool_lock(station->spool);
    struct receipt receipt = spool_and_deliver(
        station, arena, (struct spool_record){.key = new_key(arena), .path = path, .body = body, .subject = subject});
    spool_unlock(station->spool);
    return receipt;
}

bool station_queue(struct station *station, struct arena *arena, const char *subject, const char *path,
                   const char *body, struct problem *problem)
{
    const struct spool_record record = {.key = new_key(arena), .path = path, .body = body, .subject = subject};
    const char *name;

    return spool_add(station->spool, arena, record, &name, problem);
}

bool receipt_print(struct arena *arena, const struct receipt *receipt, bool as_json)
{
    if (as_json) {
        puts(shape_json(arena, &receipt_shape, receipt));
    } else {
        char *line = arena_format(arena, "%s %.60s: %s", text_upper(arena, choice_name(fate_names, receipt->status)),
                                  receipt->subject, receipt->detail);
        text_make_printable(line);
        puts(line);
    }
    fflush(stdout);
    return receipt->status == FATE_OK || receipt->status == FATE_QUEUED;
}
