#include "reliability/imports.h"

#include "common/scan.h"
#include "lab/recording.h"
#include "lab/run_store.h"
#include "lab/timeline.h"
#include "reliability/columns.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RUN, SERIAL, AT, HOURS, LUMINANCE, COLUMN_COUNT };

/* A readout of the run, on record or in the table. */
struct sighting {
    const char *serial;
    timestamp at;
    size_t row; /* one more than its index; 0 for one on record */
};

static int compare_sightings(const void *a, const void *b)
{
    const struct sighting *first = a;
    const struct sighting *second = b;
    int by_serial = strcmp(first->serial, second->serial);

    return by_serial                 ? by_serial
           : first->at != second->at ? COMPARE(first->at, second->at)
                                     : COMPARE(first->row, second->row);
}

/* The same file imported twice would double every reading's weight. */
static bool check_no_repeat(struct transaction *tx, const struct table *table, const struct run *run,
                            const struct event_statement *events, const size_t *rows, size_t count)
{
    LIST_OF(struct sighting) sightings = {0};

    LIST_EACH (event, run->events)
        if (event->type == EVENT_READOUT && !event->voided)
            *LIST_ADD(tx->arena, sightings) = (struct sighting){event->panel, event->effective_at, 0};
    for (size_t i = 0; i < count; i++)
        *LIST_ADD(tx->arena, sightings) = (struct sighting){events[i].panel, events[i].at, rows[i] + 1};
    LIST_SORT(sightings, compare_sightings);
    for (size_t i = 1; i < sightings.count; i++) {
        const struct sighting *later = &sightings.items[i];
        if (later->row && later->at == later[-1].at && text_equal(later->serial, later[-1].serial)) {
            problem_set(tx->problem, PROBLEM_DUPLICATE, "the panel %s already has a readout at %s", later->serial,
                        timestamp_text(later->at).text);
            return import_blame(tx, table, later->row - 1);
        }
    }
    return true;
}

static bool readout_of(struct transaction *tx, const struct column *columns, size_t row, const struct run *run,
                       struct event_statement *readout)
{
    timestamp at =
        columns[AT].matched_name ? columns[AT].times[row] : timeline_moment_after(run, columns[HOURS].numbers[row]);

    *readout = event_statement_of(EVENT_READOUT, at);
    readout->panel = scan_normalise(tx->arena, columns[SERIAL].texts[row]);
    readout->luminance_cd_m2 = columns[LUMINANCE].numbers[row];
    readout->reason = "Imported";
    return at != NO_TIME ||
           problem_field(tx->problem, "hours", "is %g; expected at most the %g that run %" PRId64 " has run",
                         columns[HOURS].numbers[row], spans_hours(run->spans, FOREVER), run->summary.id);
}

static bool import_for_run(struct transaction *tx, const struct table *table, const struct column *columns,
                           size_t first, bool *is_taken)
{
    double id = columns[RUN].numbers[first];
    LIST_OF(struct event_statement) events = {0};
    LIST_OF(size_t) rows = {0};
    struct run run;
    size_t faulty;

    if (id != floor(id))
        return table_refuse(table, first, tx->problem, "run is %g; expected a run's id", id);
    if (!run_load_locked(tx, (int64_t)id, &run))
        return import_blame(tx, table, first);
    for (size_t row = first; row < table->row_count; row++) {
        if (columns[RUN].numbers[row] != id)
            continue;
        is_taken[row] = true;
        *LIST_ADD(tx->arena, rows) = row;
        if (!readout_of(tx, columns, row, &run, LIST_ADD(tx->arena, events)))
            return import_blame(tx, table, row);
    }
    return check_no_repeat(tx, table, &run, events.items, rows.items, rows.count) &&
           (record_imported(tx, &run, events.items, events.count, &faulty) ||
            import_blame(tx, table, faulty < rows.count ? rows.items[faulty] : first));
}

bool import_readouts(struct transaction *tx, struct table_request source, struct import_result *result)
{
    struct column columns[COLUMN_COUNT + 1] = {
        [RUN] = {"run", COLUMN_NUMBER, NAMES("run_id"), .required = true},
        [SERIAL] = {"serial", COLUMN_TEXT, NAMES("panel", "unit", "serial_number", "sn", "barcode"), .required = true},
        [AT] = {"at", COLUMN_TIME, NAMES("date", "timestamp", "date_time", "read_at")},
        [HOURS] = hours_column(),
        [LUMINANCE] = luminance_column(),
    };
    struct table table;

    columns[LUMINANCE].required = true;
    columns[LUMINANCE].units = NAMES("cd_m2", "nit", "nits");
    if (!import_read(tx, source, columns, &table, result) ||
        !column_check_range(&table, &columns[RUN], 1, 1e15, "a run's id", tx->problem) ||
        !column_check_range(&table, &columns[HOURS], 0, 1e6, "0 to 1,000,000", tx->problem) ||
        !column_check_range(&table, &columns[LUMINANCE], 0.001, 1e6,
                            "0.001 to 1,000,000 cd/m2; a dead lamp is a failure of the run instead", tx->problem))
        return false;
    if (!columns[AT].matched_name && !columns[HOURS].matched_name)
        return problem_set(tx->problem, PROBLEM_INVALID, "the table has no times; expected a column hours or at");

    bool *is_taken = arena_array(tx->arena, table.row_count, sizeof *is_taken);
    for (size_t first = 0; first < table.row_count; first++)
        if (!is_taken[first] && !import_for_run(tx, &table, columns, first, is_taken))
            return false;
    result->readouts = (int64_t)table.row_count;
    return true;
}
