#include "reliability/report_run.h"

#include "lab/equipment_store.h"

#include <math.h>

enum { TRACE_POINTS = 200 };

static const struct field equipment_use_fields[] = {
    {AS_TEXT(struct equipment_use, equipment)},
    {AS_TEXT(struct equipment_use, name), .optional = true},
    {AS_TIME(struct equipment_use, from)},
    {AS_TIME(struct equipment_use, until), .doc = "For an open run, its latest record."},
    {AS_LIST(struct equipment_use, calibrations, calibration), .doc = "Those that were valid in that time."},
    {AS_BOOLEAN(struct equipment_use, calibrated), .doc = "Whether they cover all of it."},
    {AS_INTEGER(struct equipment_use, readings)},
    {AS_NUMBER(struct equipment_use, min_temperature_c), .optional = true,
     .doc = "These four are of all those readings, pauses and excursions included."},
    {AS_NUMBER(struct equipment_use, max_temperature_c), .optional = true},
    {AS_NUMBER(struct equipment_use, min_humidity_pct), .optional = true},
    {AS_NUMBER(struct equipment_use, max_humidity_pct), .optional = true},
    {0},
};
static const struct shape equipment_use_shape = {SHAPE_OF(equipment_use)};

static const struct field report_run_fields[] = {
    {AS_FLATTENED(struct report_run, run, run)},
    {AS_LIST(struct report_run, equipment, equipment_use)},
    {AS_LIST(struct report_run, failures, run_event), .doc = "Those that stand; voided ones are among the events."},
    {AS_STRUCT(struct report_run, trace, run_chart)},
    {AS_TEXTS(struct report_run, reservations), .doc = "Missing evidence and corrected failures, whatever the result."},
    {0},
};
const struct shape report_run_shape = {SHAPE_OF(report_run)};

static bool concerns_kept_panels(const struct run *whole, const struct run *kept, const struct run_event *event)
{
    while (event && !event->panel && event->event != NO_INTEGER)
        event = run_event(whole, event->event);
    return !event || !event->panel || run_stay(kept, event->panel_id);
}

static void keep_own_panels(struct arena *arena, const char *model, const struct run *run, struct report_run *shown)
{
    struct run *kept = &shown->run;

    *kept = *run;
    kept->panels = (__typeof__(kept->panels)){0};
    kept->events = (__typeof__(kept->events)){0};
    LIST_EACH (stay, run->panels) {
        if (!text_equal(stay->model, model))
            continue;
        *LIST_ADD(arena, kept->panels) = *stay;
        if (stay->failure)
            *LIST_ADD(arena, shown->failures) = *stay->failure;
    }
    LIST_EACH (event, run->events)
        if (concerns_kept_panels(run, kept, event))
            *LIST_ADD(arena, kept->events) = *event;
}

static void note_extremes(const struct chart *chart, struct equipment_use *use)
{
    use->readings = chart->count;
    use->min_temperature_c = use->max_temperature_c = use->min_humidity_pct = use->max_humidity_pct = NAN;
    LIST_EACH (point, chart->readings) {
        use->min_temperature_c = fmin(use->min_temperature_c, point->min_temperature_c);
        use->max_temperature_c = fmax(use->max_temperature_c, point->max_temperature_c);
        use->min_humidity_pct = fmin(use->min_humidity_pct, point->min_humidity_pct);
        use->max_humidity_pct = fmax(use->max_humidity_pct, point->max_humidity_pct);
    }
}

static bool add_use(struct transaction *tx, const struct place *place, const struct chart *chart,
                    struct report_run *shown)
{
    struct arena *arena = tx->arena;
    struct equipment equipment;

    if (!equipment_of_field(tx, place->equipment, &equipment))
        return false;
    struct equipment_use use = {equipment.id, equipment.name, place->from, place->until};
    if (use.until == NO_TIME)
        use.until = timestamp_later(use.from, shown->run.last_evidence_at);
    LIST_EACH (calibration, equipment.calibrations)
        if (calibration->until > use.from && (calibration->from < use.until || calibration->from <= use.from))
            *LIST_ADD(arena, use.calibrations) = *calibration;
    const struct span *valid = spans_find(equipment_calibrated(arena, &equipment), use.from);
    use.calibrated = valid && valid->until >= use.until;
    note_extremes(chart, &use);
    *LIST_ADD(arena, shown->equipment) = use;

    if (!use.calibrated)
        *LIST_ADD(arena, shown->reservations) =
            arena_format(arena, "No calibration of %s covers the whole time.", equipment.id);
    if (test_has_climate(&shown->run.conditions) && !use.readings)
        *LIST_ADD(arena, shown->reservations) =
            arena_format(arena, "No readings of %s prove the conditions.", equipment.id);
    return true;
}

/* Any of these can turn a failed test into a passed one. */
static void note_corrected_failures(struct arena *arena, struct report_run *shown)
{
    LIST_EACH (event, shown->run.events) {
        const struct run_event *corrected = event->event == NO_INTEGER ? NULL : run_event(&shown->run, event->event);
        if (corrected && corrected->type == EVENT_FAILURE && !event->voided)
            *LIST_ADD(arena, shown->reservations) =
                arena_format(arena, "A failure of %s was %s. The reason given: %s", corrected->panel,
                             event->type == EVENT_VOID     ? "taken back"
                             : event->type == EVENT_RETIME ? "given another time"
                                                           : "given another cause",
                             event->reason);
    }
}

bool report_run_of(struct transaction *tx, const char *model, const struct run *run, struct report_run *shown)
{
    *shown = (struct report_run){0};
    keep_own_panels(tx->arena, model, run, shown);
    note_corrected_failures(tx->arena, shown);
    if (!run_chart_draw(tx, run, span_of(NO_TIME, NO_TIME), TRACE_POINTS, &shown->trace))
        return false;
    for (size_t i = 0; i < shown->trace.places.count; i++) /* with no window, each place has its chart */
        if (!add_use(tx, &run->places.items[i], &shown->trace.places.items[i], shown))
            return false;
    if (run->summary.started_at != NO_TIME &&
        (!run->places.count || run->places.items[0].from > run->summary.started_at))
        *LIST_ADD(tx->arena, shown->reservations) =
            "It was started with no equipment on record, so no calibration or readings stand behind that time.";
    return true;
}
