#include "station/delivery.h"

#include "common/batch.h"
#include "common/shape_read.h"
#include "common/shape_write.h"
#include "station/briefing.h"

#include <string.h>

/* A batch is one transaction, and holds its panels until it ends. */
enum { RECORDS_AT_ONCE = 50, BYTES_AT_ONCE = 256 * 1024 };

/* The records of one batch. */
struct parcel {
    struct arena *arena;
    struct station *station;
    struct delivery *delivery;
    struct problem *problem;
    const char *const *names;
    struct spool_record records[RECORDS_AT_ONCE];
    size_t count;
};

static bool set_aside(struct parcel *parcel, size_t index, struct spool_record *record, const char *cause)
{
    const char *name = parcel->names[index];

    if (record)
        record->refusal = cause;
    if (!spool_set_aside(parcel->station->spool, parcel->arena, name, record, parcel->problem))
        return false;
    station_warn("SET ASIDE %s: %s (kept as %s/set-aside/%s)", record ? record->subject : "a record", cause,
                 parcel->station->spool_folder, name);
    parcel->delivery->set_aside++;
    return true;
}

/* It ends before a record that cannot be read; where that is the first, the problem says why. */
static void pack(struct parcel *parcel, size_t most)
{
    size_t bytes = 0;

    while (parcel->count < most && parcel->count < RECORDS_AT_ONCE && bytes < BYTES_AT_ONCE &&
           spool_read(parcel->station->spool, parcel->arena, parcel->names[parcel->count],
                      &parcel->records[parcel->count], parcel->problem))
        bytes += strlen(parcel->records[parcel->count++].body);
}

static struct answer post(const struct parcel *parcel)
{
    struct batch_request request = {timestamp_now()};

    for (const struct spool_record *record = parcel->records; record < parcel->records + parcel->count; record++)
        *LIST_ADD(parcel->arena, request.records) = (struct batch_record){record->key, record->path, record->body};
    return client_call(parcel->station->client, parcel->arena,
                       (struct call){"POST", "/v1/batches", shape_json(parcel->arena, &batch_request_shape, &request)});
}

static bool settle(struct parcel *parcel, const char *text)
{
    struct batch_reply reply;
    bool is_sound = shape_parse_stored(parcel->arena, &batch_reply_shape, text, &reply, parcel->problem) &&
                    reply.results.count == parcel->count;

    for (size_t i = 0; is_sound && i < parcel->count; i++)
        is_sound = text_equal(reply.results.items[i].key, parcel->records[i].key) && reply.results.items[i].status;
    if (!is_sound)
        return problem_set(parcel->problem, PROBLEM_UNAVAILABLE, "the server's reply does not account for each record");
    briefing_note_clock(parcel->station, &reply.clock);
    for (size_t i = 0; i < parcel->count; i++) {
        const struct batch_result *result = &reply.results.items[i];
        if (result->status != RECORD_SET_ASIDE) {
            spool_remove(parcel->station->spool, parcel->arena, parcel->names[i]);
            parcel->delivery->delivered++;
            parcel->delivery->too_early += result->status == RECORD_WAITING;
        } else if (!set_aside(parcel, i, &parcel->records[i], result->reason ? result->reason : "refused")) {
            return false;
        }
    }
    return true;
}

/* Deals with one record or more of the `available`; false where they must go on waiting. */
static bool deliver_some(struct parcel *parcel, size_t available)
{
    pack(parcel, available);
    if (!parcel->count)
        return parcel->problem->kind == PROBLEM_MALFORMED && set_aside(parcel, 0, NULL, parcel->problem->detail);

    struct answer answer = post(parcel);
    if (answer.outcome == CALL_REFUSED && parcel->count > 1) { /* one that no batch can carry must not stop the rest */
        parcel->count = 1;
        answer = post(parcel);
    }
    if (answer.outcome == CALL_REFUSED)
        return set_aside(parcel, 0, parcel->records, answer.text);
    return answer.outcome == CALL_DONE ? settle(parcel, answer.text)
                                       : problem_set(parcel->problem, PROBLEM_UNAVAILABLE, "%s", answer.text);
}

struct delivery station_deliver_before(struct station *station, struct arena *arena, const char *own)
{
    struct delivery delivery = {0};
    struct problem problem;
    text_list names = {0};
    bool going = spool_waiting(station->spool, arena, &names, &problem);
    size_t end = 0;

    while (end < names.count && !text_equal(names.items[end], own))
        end++;
    for (size_t done = 0; going && done < end; done = (size_t)(delivery.delivered + delivery.set_aside)) {
        struct parcel parcel = {arena_new(), station, &delivery, &problem, names.items + done};
        going = deliver_some(&parcel, end - done);
        arena_free(parcel.arena);
    }
    delivery.waiting = (int64_t)names.count - delivery.delivered - delivery.set_aside;
    delivery.obstacle = going ? NULL : arena_text(arena, problem.detail);
    return delivery;
}

struct delivery station_deliver(struct station *station, struct arena *arena)
{
    spool_lock(station->spool);
    struct delivery delivery = station_deliver_before(station, arena, NULL);
    spool_unlock(station->spool);
    return delivery;
}

bool station_deliver_if_free(struct station *station, struct arena *arena, struct delivery *delivery)
{
    if (!spool_try_lock(station->spool))
        return false;
    *delivery = station_deliver_before(station, arena, NULL);
    spool_unlock(station->spool);
    return true;
}
