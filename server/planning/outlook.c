#include "planning/outlook.h"

#include "calendar/calendar_store.h"
#include "lab/completion.h"
#include "lab/equipment_store.h"
#include "lab/feasibility.h"
#include "lab/run_store.h"
#include "planning/plan_store.h"

#include <stdlib.h>
#include <strings.h>

static const struct field ending_fields[] = {{AS_INTEGER(struct ending, run)}, {AS_TIME(struct ending, ended_at)}, {0}};
static const struct shape ending_shape = {SHAPE_OF(ending)};

static const struct field departure_fields[] = {
    {AS_TEXT(struct departure, equipment)},
    {AS_TIME(struct departure, at)},
    {AS_STRUCT(struct departure, conditions, test)},
    {0},
};
static const struct shape departure_shape = {SHAPE_OF(departure)};

bool outlook_load(struct transaction *tx, timestamp now, struct outlook *outlook)
{
    static const struct statement select_ids = {"unended_runs",
                                                "SELECT ARRAY (SELECT id FROM run WHERE ended_at IS NULL)"};
    static const struct statement select_endings = {
        .name = "sequence_endings",
        .sql = "SELECT before.id AS run, before.ended_at FROM run JOIN run before ON before.id = run.after_run_id"
               " WHERE run.ended_at IS NULL AND before.ended_at IS NOT NULL AND before.started_at IS NOT NULL",
    };
    static const struct statement select_departures = {
        .name = "departures",
        .sql =
            "SELECT DISTINCT ON (equipment) equipment, p.ended_at AS at, conditions"
            " FROM run_place p JOIN run ON run.id = run_id WHERE p.ended_at IS NOT NULL"
            " AND during && tstzrange($1::timestamptz - interval '30 days', NULL) ORDER BY equipment, p.ended_at DESC",
    };
    const char *ids;

    *outlook = (struct outlook){now};
    return calendar_load(tx, &outlook->calendar, &outlook->zone) &&
           equipment_load_all(tx, NULL, NO_INTEGER, &outlook->equipment) && db_text(tx, &select_ids, NO_PARAMS, &ids) &&
           run_load_all(tx, param_text(ids), &outlook->runs) &&
           db_rows(tx, &select_endings, NO_PARAMS, &ending_shape, &outlook->endings) &&
           db_rows(tx, &select_departures, PARAMS(param_time(now)), &departure_shape, &outlook->departures) &&
           plan_id_in_force(tx, &outlook->plan) && plan_load_bookings(tx, outlook->plan, &outlook->bookings);
}

static int compare_run_id(const void *id, const void *run)
{
    return COMPARE(*(const int64_t *)id, ((const struct run *)run)->summary.id);
}

struct run *outlook_run(const struct outlook *outlook, int64_t id)
{
    return outlook->runs.count
               ? bsearch(&id, outlook->runs.items, outlook->runs.count, sizeof(struct run), compare_run_id)
               : NULL;
}

struct equipment *outlook_equipment(const struct outlook *outlook, const char *id)
{
    LIST_EACH (equipment, outlook->equipment)
        if (id && strcasecmp(equipment->id, id) == 0)
            return equipment;
    return NULL;
}

const struct equipment *outlook_host(const struct outlook *outlook, const struct run *run)
{
    const struct place *place = run_current_place(run);
    const struct equipment *host = place ? outlook_equipment(outlook, place->equipment) : NULL;

    return host && run->summary.state == RUN_PAUSED && (host->retired || equipment_outage_at(host, outlook->now))
               ? NULL
               : host;
}

timestamp outlook_expected_end(const struct outlook *outlook, const struct run *run)
{
    const struct equipment *host = outlook_host(outlook, run);
    timestamp end = timestamp_later(completion_expected_end(run, outlook->now), outlook->now);

    if (!host || !equipment_is_bench(host))
        return end;
    return timestamp_later(end, timestamp_add_hours(run_current_place(run)->from, feasibility_hours(host, run)));
}
