#include "lab/place_store.h"

#include "lab/equipment_store.h"
#include "lab/timeline.h"
#include "lab/trace.h"

#include <inttypes.h>
#include <math.h>

/* Readings are fetched a day at a time, so that memory does not grow with a run's length. */
#define PIECE MICROSECONDS_PER_DAY

#define OF_EQUIPMENT "equipment_no = (SELECT number FROM equipment WHERE id = $1)"

bool places_load(struct transaction *tx, struct param run_ids, place_list *places)
{
    /* A controller that was dead as the run began owes it readings too. */
    static const struct statement select = {
        .name = "place_load",
        .sql =
            "SELECT p.id, run_id AS run, equipment, started_at AS from, ended_at, p.max_gap_minutes,"
            " coalesce(ended_at, upper(during)) AS until, spans_json(covered) AS covered,"
            " spans_json(in_band) AS in_band, spans_json(in_low_band) AS in_low_band,"
            " spans_json(in_range) AS in_range, p.slots,"
            " spans_json(multirange(during * tstzrange(NULL, now())) * out_of_service) AS out_of_service,"
            " spans_json(multirange(during * tstzrange(NULL, now())) - calibrated) AS uncalibrated,"
            " (SELECT max(at) FROM reading WHERE equipment_no = number AND at >= started_at AND at < ends"
            "  AND num_nonnulls(temperature_c, humidity_pct) > 0) AS last_reading_at,"
            " was_logged OR (SELECT at >= started_at OR num_nonnulls(temperature_c, humidity_pct) = 0 FROM reading"
            "  WHERE equipment_no = number AND at < ends ORDER BY at DESC, temperature_c DESC LIMIT 1) AS has_readings"
            " FROM run_place p JOIN equipment ON equipment.id = p.equipment,"
            " coalesce(ended_at, upper(during), 'infinity') ends"
            " WHERE run_id = ANY ($1::bigint[]) ORDER BY run_id, started_at, ends",
    };

    return db_rows(tx, &select, PARAMS(run_ids), &place_shape, places);
}

/* A place that is being drawn. */
struct canvas {
    const struct test *test;
    struct place *place;
    struct span window;
};
typedef LIST_OF(struct canvas) canvas_list;

/* Starts at the first reading from `*cursor` on, and moves the cursor past the piece; to FOREVER if there is none. */
static bool draw_piece(struct transaction *tx, const struct equipment *equipment, canvas_list canvases,
                       struct span window, timestamp *cursor)
{
    static const struct statement select_first = {"reading_next",
                                                  "SELECT min(at) FROM reading WHERE " OF_EQUIPMENT " AND at >= $2"};
    static const struct statement select_piece = {
        "reading_piece", "SELECT at, temperature_c, humidity_pct FROM reading WHERE " OF_EQUIPMENT
                         " AND at BETWEEN $2 AND $3 ORDER BY at"};
    int64_t max_gap = timestamp_add_hours(0, equipment->max_gap_minutes / 60);
    reading_list readings = {0};
    timestamp first;

    if (!db_time(tx, &select_first, PARAMS(param_text(equipment->id), param_time(*cursor - max_gap)), &first))
        return false;
    if (first == NO_TIME || first >= window.until) {
        *cursor = FOREVER;
        return true;
    }
    struct span piece = {timestamp_later(*cursor, first)};
    *cursor = piece.until = timestamp_earlier(piece.from + PIECE, window.until);

    struct transaction brief = *tx;
    brief.arena = arena_new();
    bool done = db_rows(&brief, &select_piece,
                        PARAMS(param_text(equipment->id), param_time(first), param_time(piece.until + max_gap)),
                        &reading_shape, &readings);
    LIST_EACH (canvas, canvases) {
        struct span part = {timestamp_later(piece.from, canvas->window.from),
                            timestamp_earlier(piece.until, canvas->window.until)};
        if (done && part.from < part.until)
            trace_patch(tx->arena, &canvas->place->trace, part,
                        trace_draw(brief.arena, canvas->test, readings, max_gap));
    }
    arena_free(brief.arena);
    return done;
}

static void store_trace(struct transaction *tx, const struct place *place)
{
    static const struct statement update = {
        "place_trace",
        "UPDATE run_place SET max_gap_minutes = $2, covered = $3, in_band = $4, in_low_band = $5, in_range = $6"
        " WHERE id = $1"};

    db_defer(tx, &update,
             PARAMS(param_integer(place->id), param_number(place->max_gap_minutes),
                    param_text(spans_text(tx->arena, place->trace.covered)),
                    param_text(spans_text(tx->arena, place->trace.in_band)),
                    param_text(spans_text(tx->arena, place->trace.in_low_band)),
                    param_text(spans_text(tx->arena, place->trace.in_range))));
}

bool places_retrace(struct transaction *tx, const struct equipment *equipment, run_list runs, struct span window)
{
    struct span all = {FOREVER, NO_TIME};
    canvas_list canvases = {0};

    LIST_EACH (run, runs) {
        LIST_EACH (place, run->places) {
            struct span own = span_of(place->from, place->until);
            if (place->max_gap_minutes == equipment->max_gap_minutes)
                own = (struct span){timestamp_later(own.from, window.from), timestamp_earlier(own.until, window.until)};
            if (!text_equal(place->equipment, equipment->id) || !test_has_climate(&run->conditions) ||
                own.from >= own.until)
                continue;
            trace_patch(tx->arena, &place->trace, own, (struct trace){0});
            place->max_gap_minutes = equipment->max_gap_minutes;
            *LIST_ADD(tx->arena, canvases) = (struct canvas){&run->conditions, place, own};
            all = (struct span){timestamp_earlier(all.from, own.from), timestamp_later(all.until, own.until)};
        }
    }
    for (timestamp cursor = all.from; cursor < all.until;)
        if (!draw_piece(tx, equipment, canvases, all, &cursor))
            return false;
    LIST_EACH (canvas, canvases)
        store_trace(tx, canvas->place);
    return true;
}

static bool is_same_visit(const struct place *a, const struct place *b)
{
    return text_equal(a->equipment, b->equipment) && a->from == b->from;
}

/* Yields whether anything had to change. Places are in order, so those up to the first difference stay. */
static bool write_changes(struct transaction *tx, const struct run *run)
{
    static const struct statement delete = {"place_delete", "DELETE FROM run_place WHERE id = $1"};
    static const struct statement update = {"place_end", "UPDATE run_place SET ended_at = $2 WHERE id = $1"};
    static const struct statement insert = {
        "place_insert",
        "INSERT INTO run_place (run_id, equipment, condition, started_at, ended_at) VALUES ($1, $2, $3, $4, $5)"};
    const struct place *stored = run->places.items;
    const struct place *wanted = run->wanted_places.items;
    size_t kept = 0;

    while (kept < run->places.count && kept < run->wanted_places.count && is_same_visit(&stored[kept], &wanted[kept]))
        kept++;
    bool changed = kept < run->places.count || kept < run->wanted_places.count;
    /* The equipment is locked before the place, as by an upload, or the two would deadlock. */
    for (size_t i = kept; i < run->places.count; i++) {
        equipment_lock(tx, stored[i].equipment);
        db_defer(tx, &delete, PARAMS(param_integer(stored[i].id)));
    }
    for (size_t i = 0; i < kept; i++) {
        if (stored[i].ended_at != wanted[i].ended_at) {
            equipment_lock(tx, stored[i].equipment);
            db_defer(tx, &update, PARAMS(param_integer(stored[i].id), param_time(wanted[i].ended_at)));
            changed = true;
        }
    }
    for (size_t i = kept; i < run->wanted_places.count; i++)
        db_defer(tx, &insert,
                 PARAMS(param_integer(run->summary.id), param_text(wanted[i].equipment),
                        param_text(test_condition(tx->arena, &run->conditions)), param_time(wanted[i].from),
                        param_time(wanted[i].ended_at)));
    return changed;
}

bool places_store(struct transaction *tx, struct run *run)
{
    if (!write_changes(tx, run))
        return true;
    run->places = (place_list){0};
    if (!places_load(tx, param_text(arena_format(tx->arena, "{%" PRId64 "}", run->summary.id)), &run->places))
        return false;
    LIST_EACH (place, run->places) {
        struct equipment equipment;
        if (!isnan(place->max_gap_minutes))
            continue;
        if (!equipment_of_field(tx, place->equipment, &equipment) ||
            !places_retrace(tx, &equipment, (run_list){run, 1}, (struct span){0}))
            return false;
    }
    return timeline_replay(tx->arena, run, tx->problem);
}
