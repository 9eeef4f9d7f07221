/* Alerts that no request brings about: a chamber falls silent, a calibration runs out. */
#include "lab/routes.h"

#include "alerts/alert.h"
#include "lab/equipment_store.h"

#define CALIBRATION_NOTICE (30 * MICROSECONDS_PER_DAY)

/* Only equipment that is running a test, and that a station feeds or that is marked as logged, owes readings. */
static bool watch_for_silence(struct transaction *tx, void *has_more)
{
    static const struct statement select = {
        .name = "silent_equipment",
        .sql = "SELECT e.id AS equipment, since + max_gap_minutes * interval '1 minute' AS at FROM equipment e,"
               " LATERAL (SELECT min(p.started_at) AS busy_since FROM run_place p JOIN run ON run.id = run_id"
               "  WHERE p.equipment = e.id AND run.ended_at IS NULL AND state = 'running' AND upper_inf(during)) busy"
               " LEFT JOIN LATERAL (SELECT at, num_nonnulls(temperature_c, humidity_pct) = 0 AS is_fault FROM reading"
               "  WHERE equipment_no = number ORDER BY at DESC LIMIT 1) latest ON true,"
               " greatest(busy_since, latest.at) since"
               " WHERE NOT is_bench AND busy_since IS NOT NULL AND is_fault IS NOT TRUE"
               " AND since + max_gap_minutes * interval '1 minute' < now()"
               " AND (is_logged OR (SELECT source FROM upload WHERE equipment = e.id"
               " ORDER BY id DESC LIMIT 1) = 'station')",
    };
    LIST_OF(struct alert) alerts = {0};

    (void)has_more;
    if (!db_rows(tx, &select, NO_PARAMS, &alert_shape, &alerts))
        return false;
    LIST_EACH (alert, alerts) {
        alert->kind = ALERT_SILENT_CHAMBER;
        alert->subject = alert->equipment;
        alert->summary = arena_format(tx->arena, "%s is running a test and sends no readings.", alert->equipment);
        alert_raise(tx, alert);
    }
    return true;
}

const struct chore silence_watch = {"watching for silent chambers", 2, watch_for_silence};

static void review_calibration(struct transaction *tx, const struct equipment *equipment, timestamp now)
{
    span_list calibrated = equipment_calibrated(tx->arena, equipment);
    timestamp expiry = NO_TIME;

    LIST_EACH (span, calibrated)
        if (span->from <= now)
            expiry = span->until;
    if (equipment->retired || expiry == NO_TIME || expiry - CALIBRATION_NOTICE > now) {
        alert_clear(tx, ALERT_CALIBRATION_DUE, equipment->id, now);
        return;
    }
    alert_raise(tx, &(struct alert){ALERT_CALIBRATION_DUE, equipment->id, expiry - CALIBRATION_NOTICE, NO_TIME,
                                    arena_format(tx->arena, "The calibration of %s %s at %s.", equipment->id,
                                                 expiry > now ? "expires" : "expired", timestamp_text(expiry).text),
                                    .equipment = equipment->id});
}

static bool watch_calibrations(struct transaction *tx, void *has_more)
{
    equipment_list all = {0};

    (void)has_more;
    if (!equipment_load_all(tx, NULL, NO_INTEGER, &all))
        return false;
    LIST_EACH (equipment, all)
        review_calibration(tx, equipment, timestamp_now());
    return true;
}

const struct chore calibration_watch = {"watching calibrations", 5, watch_calibrations};
