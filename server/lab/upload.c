#include "lab/upload.h"

#include "access/audit.h"
#include "alerts/alert.h"
#include "lab/equipment_store.h"
#include "lab/place_store.h"
#include "lab/run_alerts.h"
#include "lab/run_store.h"
#include "lab/timeline.h"

#include <inttypes.h>
#include <math.h>

static const char *const source_names[] = {"station", "import", NULL};

static const struct field upload_fields[] = {
    {AS_INTEGER(struct upload, id)},
    {AS_TEXT(struct upload, equipment)},
    {AS_CHOICE(struct upload, source, source_names)},
    {AS_TIME(struct upload, first_at)},
    {AS_TIME(struct upload, last_at)},
    {AS_INTEGER(struct upload, received)},
    {AS_TEXT(struct upload, fault), .optional = true},
    {AS_TEXT(struct upload, withdrawal_reason), .optional = true, .doc = "If it was withdrawn."},
    {AS_FLATTENED(struct upload, authorship, authorship)},
    {0},
};
const struct shape upload_shape = {SHAPE_OF(upload)};

static const struct field traced_run_fields[] = {
    {AS_INTEGER(struct traced_run, run)},
    {AS_NUMBER(struct traced_run, running_hours)},
    {AS_NUMBER(struct traced_run, out_of_tolerance_hours)},
    {AS_NUMBER(struct traced_run, gap_hours)},
    {0},
};
static const struct shape traced_run_shape = {SHAPE_OF(traced_run)};

static const struct field upload_result_fields[] = {
    {AS_INTEGER(struct upload_result, upload), .optional = true, .doc = "Its id; null in a dry run."},
    {AS_INTEGER(struct upload_result, received)},
    {AS_INTEGER(struct upload_result, stored), .doc = "Those that were new; negative for a withdrawal."},
    {AS_LIST(struct upload_result, runs, traced_run),
     .doc = "The runs that were in the equipment then, as they now stand."},
    {0},
};
const struct shape upload_result_shape = {SHAPE_OF(upload_result)};

/* Readings bear on the time to either side of them, and a fault on every run up to the next reading. The state of an
 * open run cannot change meanwhile, for that takes the equipment's lock; only a run that has ended is written to. */
static bool load_concerned(struct transaction *tx, const struct equipment *equipment, struct span window,
                           run_list *runs)
{
    static const struct statement select = {
        .name = "upload_concerns",
        .sql = "WITH concerned AS (SELECT DISTINCT run_id FROM run_place WHERE equipment = $1"
               "  AND during && tstzrange($2, (SELECT min(at) FROM reading WHERE at >= $3"
               "   AND equipment_no = (SELECT number FROM equipment WHERE id = $1)), '[]')),"
               " locked AS (SELECT id FROM run WHERE id IN (TABLE concerned) AND ended_at IS NOT NULL"
               "  ORDER BY id FOR NO KEY UPDATE)"
               " SELECT ARRAY (TABLE concerned UNION TABLE locked)",
    };
    const char *ids;

    return db_text(tx, &select, PARAMS(param_text(equipment->id), param_time(window.from), param_time(window.until)),
                   &ids) &&
           run_load_all(tx, param_text(ids), runs);
}

static bool follow_through(struct transaction *tx, const struct equipment *equipment, const struct upload *upload,
                           struct upload_result *result)
{
    int64_t max_gap = timestamp_add_hours(0, equipment->max_gap_minutes / 60);
    struct span window = {upload->first_at - max_gap, upload->last_at + max_gap};
    run_list runs = {0};

    if (!load_concerned(tx, equipment, window, &runs) || !places_retrace(tx, equipment, runs, window))
        return false;
    LIST_EACH (run, runs) {
        if (!timeline_replay(tx->arena, run, tx->problem))
            return false;
        if (run_has_ended(run))
            run_store_summary(tx, run);
        alert_of_excursions(tx, run, equipment, window);
        *LIST_ADD(tx->arena, result->runs) =
            (struct traced_run){run->summary.id, run->running_hours, run->out_of_tolerance_hours, run->gap_hours};
    }
    return true;
}

static bool insert_readings(struct transaction *tx, const struct upload *upload, reading_list readings, int64_t *stored)
{
    static const struct statement provide = {
        .name = "reading_partitions",
        .sql =
            "SELECT provide_reading_partition(month) FROM (SELECT DISTINCT date_trunc('month', at AT TIME ZONE 'UTC')"
            " FROM unnest($1::timestamptz[]) at ORDER BY 1) months (month)",
    };
    static const struct statement insert = {
        .name = "reading_insert",
        .sql = "WITH added AS (INSERT INTO reading (upload_id, equipment_no, at, temperature_c, humidity_pct)"
               "  SELECT $1, (SELECT number FROM equipment WHERE id = $2), *"
               "  FROM unnest($3::timestamptz[], $4::float8[], $5::float8[]) ON CONFLICT DO NOTHING RETURNING 1)"
               " SELECT count(*) FROM added",
    };
    static const struct statement insert_repeats = {
        .name = "reading_repeats",
        .sql = "INSERT INTO repeated_reading (upload_id, equipment_no, at, temperature_c, humidity_pct)"
               " SELECT $1, (SELECT number FROM equipment WHERE id = $2), * FROM ("
               "  SELECT * FROM unnest($3::timestamptz[], $4::float8[], $5::float8[])"
               "  EXCEPT SELECT at, temperature_c, humidity_pct FROM reading WHERE upload_id = $1"
               "  AND equipment_no = (SELECT number FROM equipment WHERE id = $2) AND at BETWEEN $6 AND $7) repeats",
    };
    struct buffer days = {.arena = tx->arena};
    struct buffer times = {.arena = tx->arena};
    struct buffer temperatures = {.arena = tx->arena};
    struct buffer humidities = {.arena = tx->arena};

    LIST_EACH (reading, readings) {
        if (reading == readings.items || reading->at / MICROSECONDS_PER_DAY != reading[-1].at / MICROSECONDS_PER_DAY)
            array_add(&days, param_time(reading->at));
        array_add(&times, param_time(reading->at));
        array_add(&temperatures, param_number(reading->temperature_c));
        array_add(&humidities, param_number(reading->humidity_pct));
    }
    db_defer(tx, &provide, PARAMS(param_array(&days)));
    if (!db_integer(tx, &insert,
                    PARAMS(param_integer(upload->id), param_text(upload->equipment), param_array(&times),
                           param_array(&temperatures), param_array(&humidities)),
                    stored))
        return false;
    if (*stored < (int64_t)readings.count)
        db_defer(tx, &insert_repeats,
                 PARAMS(param_integer(upload->id), param_text(upload->equipment), param_array(&times),
                        param_array(&temperatures), param_array(&humidities), param_time(upload->first_at),
                        param_time(upload->last_at)));
    return true;
}

static const char *silence_subject(struct arena *arena, const char *equipment, enum sensor_kind sensor)
{
    return sensor ? arena_format(arena, "%s/%s", equipment, choice_name(sensor_names, sensor)) : equipment;
}

/* A row with no value breaks the coverage. Where one sensor goes on, its readings show the other's gap. */
static bool mark_fault(struct transaction *tx, const struct upload *upload, timestamp at, enum sensor_kind sensor)
{
    static const struct statement select = {
        .name = "reading_after_fault",
        .sql =
            "SELECT min(at) FROM reading WHERE equipment_no = (SELECT number FROM equipment WHERE id = $1) AND at > $2"
            " AND CASE $3::text WHEN 'temperature' THEN temperature_c WHEN 'humidity' THEN humidity_pct"
            "  ELSE coalesce(temperature_c, humidity_pct) END IS NOT NULL",
    };
    struct alert alert = {ALERT_SILENT_CHAMBER, silence_subject(tx->arena, upload->equipment, sensor), at,
                          .equipment = upload->equipment};
    int64_t stored;

    if ((!sensor && !insert_readings(tx, upload, (reading_list){&(struct reading){at, NAN, NAN}, 1}, &stored)) ||
        !db_time(tx, &select, PARAMS(param_text(upload->equipment), param_time(at), param_choice(sensor_names, sensor)),
                 &alert.cleared_at))
        return false;
    alert.summary = arena_format(tx->arena, "%s gives no %s: %s", upload->equipment,
                                 sensor ? choice_name(sensor_names, sensor) : "readings", upload->fault);
    alert_raise(tx, &alert);
    return true;
}

/* From the first to the last reading with that sensor's value, or with any for 0. */
static struct span heard_from(reading_list readings, enum sensor_kind sensor)
{
    struct span heard = {FOREVER, NO_TIME};

    LIST_EACH (reading, readings)
        if (!sensor || !isnan(sensor == SENSOR_HUMIDITY ? reading->humidity_pct : reading->temperature_c))
            heard =
                (struct span){timestamp_earlier(heard.from, reading->at), timestamp_later(heard.until, reading->at)};
    return heard;
}

static void end_silences(struct transaction *tx, const char *equipment, reading_list readings)
{
    for (enum sensor_kind sensor = 0; sensor <= SENSOR_HUMIDITY; sensor++) {
        struct span heard = heard_from(readings, sensor);
        if (heard.until == NO_TIME)
            continue;
        alert_clear(tx, ALERT_SILENT_CHAMBER, silence_subject(tx->arena, equipment, sensor), heard.from);
        alert_clear(tx, ALERT_SILENT_CHAMBER, silence_subject(tx->arena, equipment, sensor), heard.until);
    }
}

bool upload_store(struct transaction *tx, const struct equipment *equipment, enum upload_source source,
                  const struct readings_request *sent, struct upload_result *result)
{
    static const struct statement insert = {
        .name = "upload_insert",
        .sql = "INSERT INTO upload (equipment, source, first_at, last_at, received, fault, actor_id)"
               " VALUES ($1, $2, $3, $4, $5, $6, $7) RETURNING id",
    };
    struct span heard = heard_from(sent->readings, 0);
    struct upload upload = {NO_INTEGER, equipment->id, source, heard.from, heard.until, (int64_t)sent->readings.count,
                            sent->fault};
    if (sent->fault) {
        upload.first_at = timestamp_earlier(upload.first_at, sent->fault_at);
        upload.last_at = timestamp_later(upload.last_at, sent->fault_at);
    }

    equipment_lock(tx, equipment->id);
    if (!db_integer(tx, &insert,
                    PARAMS(param_text(equipment->id), param_choice(source_names, source), param_time(upload.first_at),
                           param_time(upload.last_at), param_integer(upload.received), param_text(upload.fault),
                           param_integer(tx->actor_id)),
                    &upload.id))
        return false;
    *result = (struct upload_result){upload.id, upload.received};
    if (sent->readings.count) {
        if (!insert_readings(tx, &upload, sent->readings, &result->stored))
            return false;
        end_silences(tx, equipment->id, sent->readings);
    }
    return (!sent->fault || mark_fault(tx, &upload, sent->fault_at, sent->fault_sensor)) &&
           follow_through(tx, equipment, &upload, result);
}

bool upload_withdraw(struct transaction *tx, int64_t id, const char *reason, struct upload_result *result)
{
    static const struct statement mark = {
        .name = "upload_withdraw",
        .sql = "UPDATE upload SET withdrawal_reason = $2 WHERE id = $1 AND withdrawal_reason IS NULL"
               " RETURNING id, equipment, first_at, last_at, received, fault",
    };
#define OF_ITS_TIME "equipment_no = (SELECT number FROM equipment WHERE id = $2) AND at BETWEEN $3 AND $4"
    static const struct statement move = {
        .name = "reading_withdraw",
        .sql = "WITH gone AS (DELETE FROM reading WHERE " OF_ITS_TIME " AND upload_id = $1 RETURNING *),"
               " repeats AS (DELETE FROM repeated_reading WHERE " OF_ITS_TIME " AND upload_id = $1 RETURNING *),"
               " kept AS (INSERT INTO withdrawn_reading TABLE gone UNION TABLE repeats) SELECT count(*) FROM gone",
    };
    static const struct statement restore = {
        .name = "reading_restore",
        .sql = "WITH added AS (INSERT INTO reading SELECT * FROM repeated_reading WHERE " OF_ITS_TIME
               " AND upload_id <> $1 ON CONFLICT DO NOTHING RETURNING 1) SELECT count(*) FROM added",
    };
    int64_t moved, restored;
    struct equipment equipment;
    struct upload upload;
    bool found;

    if (!db_row(tx, &mark, PARAMS(param_integer(id), param_text(reason)), &upload_shape, &upload, &found))
        return false;
    if (!found)
        return problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no upload %" PRId64 " that still stands", id);
    *result = (struct upload_result){id, upload.received};
    equipment_lock(tx, upload.equipment);
    audit_record(tx, "upload_withdrawn", upload.equipment,
                 arena_format(tx->arena, "Withdrew the readings of upload %" PRId64 " from %s: %s", id,
                              upload.equipment, reason));
    for (enum sensor_kind sensor = 0; upload.fault && sensor <= SENSOR_HUMIDITY; sensor++)
        alert_clear(tx, ALERT_SILENT_CHAMBER, silence_subject(tx->arena, upload.equipment, sensor), timestamp_now());
    const struct param *params = PARAMS(param_integer(id), param_text(upload.equipment), param_time(upload.first_at),
                                        param_time(upload.last_at));
    if (!db_integer(tx, &move, params, &moved) || !db_integer(tx, &restore, params, &restored))
        return false;
    result->stored = restored - moved;
    return equipment_of_field(tx, upload.equipment, &equipment) && follow_through(tx, &equipment, &upload, result);
}
