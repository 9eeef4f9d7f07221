#include "station/batch.h"

#include "common/shape_write.h"

enum { MAX_READINGS_PER_RECORD = 1000, MAX_FAULT_BYTES = 500 }; /* both within what the server takes */

/* A fault closes its request, so that the server hears of it after the readings before it, and before those after. */
static struct readings_request *open_request(struct batch *batch)
{
    if (batch_is_empty(batch)) {
        batch->arena = arena_new();
        batch->held_since = monotonic_seconds();
    } else {
        struct readings_request *last = &batch->requests.items[batch->requests.count - 1];
        if (!last->fault && last->readings.count < MAX_READINGS_PER_RECORD)
            return last;
    }
    struct readings_request *request = LIST_ADD(batch->arena, batch->requests);
    request->fault_at = NO_TIME;
    return request;
}

void batch_add_reading(struct batch *batch, struct reading reading)
{
    struct readings_request *request = open_request(batch);

    *LIST_ADD(batch->arena, request->readings) = reading;
}

void batch_add_fault(struct batch *batch, const struct sample *sample, timestamp since)
{
    struct readings_request *request = open_request(batch);
    char *fault = arena_format(batch->arena, "%.*s", MAX_FAULT_BYTES, sample->cause);

    text_make_printable(fault);
    request->fault = fault;
    request->fault_at = since;
    if (sample_has_value(sample))
        request->fault_sensor = sample->misses == MISSES_HUMIDITY ? SENSOR_HUMIDITY : SENSOR_TEMPERATURE;
}

bool batch_is_empty(const struct batch *batch)
{
    return !batch->arena;
}

static bool spool_request(const struct batch *batch, const struct readings_request *request, struct problem *problem)
{
    struct arena *arena = arena_new();
    timestamp from = request->readings.count ? request->readings.items[0].at : request->fault_at;
    const char *subject = arena_format(arena, "%s of %s from %s", request->readings.count ? "readings" : "fault",
                                       batch->equipment, timestamp_text(from).text);
    bool is_safe = station_queue(
        batch->station, arena,
        (struct spool_record){subject, batch->path, shape_json(arena, &readings_request_shape, request)}, problem);

    arena_free(arena);
    return is_safe;
}

bool batch_spool(struct batch *batch, struct problem *problem)
{
    for (; batch->spooled_count < batch->requests.count; batch->spooled_count++)
        if (!spool_request(batch, &batch->requests.items[batch->spooled_count], problem))
            return false;
    batch_discard(batch);
    return true;
}

void batch_discard(struct batch *batch)
{
    arena_free(batch->arena);
    *batch = (struct batch){batch->station, batch->equipment, batch->path};
}
