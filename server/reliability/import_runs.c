#include "reliability/imports.h"

#include "common/scan.h"
#include "lab/recording.h"
#include "lab/run_store.h"
#include "line/panel.h"
#include "reliability/columns.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RUN,
    MODEL,
    TEST,
    SERIAL,
    CONTROL_CODE,
    START,
    FINISH,
    FAILED_AT,
    FAILED_AFTER,
    CAUSE,
    EQUIPMENT,
    CYCLES,
    COLUMN_COUNT
};

#define IMPORTED "Imported"

struct import {
    struct transaction *tx;
    struct table table;
    struct column *columns;
    struct import_result *result;
};

/* The rows of one run, in the table's order. */
typedef LIST_OF(size_t) row_list;

static const char *text_at(const struct import *import, int column, size_t row)
{
    return import->columns[column].matched_name ? import->columns[column].texts[row] : NULL;
}

static timestamp time_at(const struct import *import, int column, size_t row)
{
    return import->columns[column].matched_name ? import->columns[column].times[row] : NO_TIME;
}

/* "High temp operation" is high-temp-operation. */
static const char *as_id(struct arena *arena, const char *text)
{
    char *id = arena_text(arena, text);

    for (char *c = id; *c; c++)
        *c = (char)(*c == ' ' || *c == '_' ? '-' : tolower((unsigned char)*c));
    return id;
}

static bool is_same_setting(const struct import *import, size_t a, size_t b)
{
    return strcasecmp(text_at(import, MODEL, a), text_at(import, MODEL, b)) == 0 &&
           strcasecmp(text_at(import, TEST, a), text_at(import, TEST, b)) == 0 &&
           time_at(import, START, a) == time_at(import, START, b) &&
           time_at(import, FINISH, a) == time_at(import, FINISH, b) &&
           text_at(import, EQUIPMENT, a) == text_at(import, EQUIPMENT, b);
}

static bool register_if_new(const struct import *import, size_t row, const struct panel *known)
{
    struct transaction *tx = import->tx;
    const char *control_code = text_at(import, CONTROL_CODE, row);
    struct panel panel;

    if (known->id != NO_INTEGER)
        return !control_code || text_equal(text_upper(tx->arena, control_code), known->control_code) ||
               problem_field(tx->problem, "control_code", "is %s; expected %s, with which the panel is registered",
                             text_quote(control_code).text, known->control_code);
    if (!control_code)
        return problem_field(tx->problem, "serial",
                             "is %s; expected a registered panel, or a control_code to register it with",
                             text_quote(text_at(import, SERIAL, row)).text);
    import->result->registered_panels++;
    return panel_register(tx,
                          &(struct registration){text_at(import, SERIAL, row), text_at(import, MODEL, row),
                                                 control_code, .note = IMPORTED, .at = time_at(import, START, row)},
                          &panel);
}

static bool create_run(const struct import *import, row_list rows, struct run *run)
{
    struct transaction *tx = import->tx;
    const char *name = text_at(import, RUN, rows.items[0]);
    struct run_request request = {text_at(import, MODEL, rows.items[0]),
                                  as_id(tx->arena, text_at(import, TEST, rows.items[0])),
                                  name ? arena_format(tx->arena, IMPORTED " as %s", text_quote(name).text) : IMPORTED};
    panel_list known = {0};
    int64_t id;

    shape_clear(&run_terms_shape, &request.terms);
    if (rows.count > RUN_MAX_PANELS)
        return table_refuse(&import->table, rows.items[RUN_MAX_PANELS], tx->problem, "the run has more than %d panels",
                            RUN_MAX_PANELS);
    LIST_EACH (row, rows)
        *LIST_ADD(tx->arena, request.panels) = scan_normalise(tx->arena, text_at(import, SERIAL, *row));
    if (!panel_find_all(tx, request.panels, &known))
        return false;
    for (size_t i = 0; i < known.count; i++)
        if (!register_if_new(import, rows.items[i], &known.items[i]))
            return import_blame(tx, &import->table, rows.items[i]);
    if (run_create(tx, &request, &id))
        return run_load_locked(tx, id, run);
    size_t faulty = text_starts_with(tx->problem->pointer, "/panels/")
                        ? strtoul(tx->problem->pointer + sizeof "/panels", NULL, 10)
                        : 0;
    return import_blame(tx, &import->table, rows.items[faulty]);
}

/* A type of 0 where the panel did not fail. A cause without a time was found at the end. */
static bool failure_of(const struct import *import, size_t row, struct event_statement *failure)
{
    struct transaction *tx = import->tx;
    const char *cause = text_at(import, CAUSE, row);
    double after_hours = import->columns[FAILED_AFTER].matched_name ? import->columns[FAILED_AFTER].numbers[row] : NAN;
    timestamp at = time_at(import, FAILED_AT, row);

    if (at == NO_TIME && !isnan(after_hours))
        at = time_at(import, START, row) + llround(after_hours * (double)MICROSECONDS_PER_HOUR);
    *failure = event_statement_of(cause || at != NO_TIME ? EVENT_FAILURE : 0,
                                  at == NO_TIME ? time_at(import, FINISH, row) : at);
    failure->panel = scan_normalise(tx->arena, text_at(import, SERIAL, row));
    failure->cause = cause ? choice_find(cause_names, as_id(tx->arena, cause)) : CAUSE_UNKNOWN;
    failure->moment_unknown = at == NO_TIME || at > time_at(import, FINISH, row);
    if (!failure->cause)
        return problem_field(
            tx->problem, "cause", "is %s; expected %s, or an empty cell where the panel did not fail",
            text_quote(cause).text,
            field_expectation(tx->arena, &(struct field){.type = FIELD_CHOICE, .choices = cause_names}));
    return failure->at >= time_at(import, START, row) ||
           problem_field(tx->problem, "failed_at", "is %s; expected no earlier than the start",
                         timestamp_text(failure->at).text);
}

/* A type of 0 where the row gives no count. */
static struct event_statement cycles_of(const struct import *import, size_t row)
{
    double cycles = import->columns[CYCLES].matched_name ? import->columns[CYCLES].numbers[row] : NAN;
    struct event_statement report =
        event_statement_of(isnan(cycles) ? 0 : EVENT_PROGRESS, time_at(import, FINISH, row));

    report.panel = scan_normalise(import->tx->arena, text_at(import, SERIAL, row));
    report.progress.cycles = isnan(cycles) ? NO_INTEGER : (int64_t)cycles;
    return report;
}

static bool import_run(const struct import *import, row_list rows)
{
    struct transaction *tx = import->tx;
    size_t first = rows.items[0];
    LIST_OF(struct event_statement) events = {0};
    row_list event_rows = {0};
    int64_t failures = 0;
    struct run run = {0};
    size_t faulty;

    if (time_at(import, FINISH, first) < time_at(import, START, first))
        return table_refuse(&import->table, first, tx->problem, "finish is %s; expected no earlier than the start, %s",
                            timestamp_text(time_at(import, FINISH, first)).text,
                            timestamp_text(time_at(import, START, first)).text);
    if (!create_run(import, rows, &run))
        return false;
    LIST_EACH (row, rows) {
        struct event_statement failure;
        if (!failure_of(import, *row, &failure))
            return import_blame(tx, &import->table, *row);
        struct event_statement said = failure.type ? failure : cycles_of(import, *row);
        failures += failure.type != 0;
        if (said.type) {
            *LIST_ADD(tx->arena, events) = said;
            *LIST_ADD(tx->arena, event_rows) = *row;
        }
    }
    struct event_statement start = event_statement_of(EVENT_START, time_at(import, START, first));
    start.equipment = text_at(import, EQUIPMENT, first);
    *LIST_ADD(tx->arena, events) = start;
    if (!run.conditions.powered) /* the table says of each panel whether it came out working */
        *LIST_ADD(tx->arena, events) = event_statement_of(EVENT_INSPECTION, time_at(import, FINISH, first));
    *LIST_ADD(tx->arena, events) = event_statement_of(EVENT_FINISH, time_at(import, FINISH, first));
    if (!record_imported(tx, &run, events.items, events.count, &faulty))
        return import_blame(tx, &import->table, faulty < event_rows.count ? event_rows.items[faulty] : first);
    *LIST_ADD(tx->arena, import->result->runs) =
        (struct imported_run){text_at(import, RUN, first), run.summary.id, run.summary.model, run.summary.test,
                              (int64_t)rows.count,         failures,       run.running_hours};
    return true;
}

/* Rows are of one run if they have its name, or without names if they agree in model, test, start and finish. */
static bool collect_run(const struct import *import, size_t first, bool *is_taken, row_list *rows)
{
    const char *name = text_at(import, RUN, first);

    for (size_t row = first; row < import->table.row_count; row++) {
        if (is_taken[row] || (name ? text_at(import, RUN, row) != name : !is_same_setting(import, first, row)))
            continue;
        if (!is_same_setting(import, first, row))
            return table_refuse(&import->table, row, import->tx->problem,
                                "the run %s differs from line %u; expected one model, test, start, finish and "
                                "equipment on all its rows",
                                text_quote(name).text, (unsigned)import->table.lines[first]);
        is_taken[row] = true;
        *LIST_ADD(import->tx->arena, *rows) = row;
    }
    return true;
}

bool import_runs(struct transaction *tx, struct table_request source, struct import_result *result)
{
    struct column columns[COLUMN_COUNT + 1] = {
        [RUN] = {"run", COLUMN_TEXT, NAMES("run_id", "run_name", "batch")},
        [MODEL] = {"model", COLUMN_TEXT, .required = true},
        [TEST] = {"test", COLUMN_TEXT, .required = true},
        [SERIAL] = {"serial", COLUMN_TEXT, NAMES("panel", "serial_number", "sn", "barcode"), .required = true},
        [CONTROL_CODE] = {"control_code", COLUMN_TEXT, .may_be_empty = true},
        [START] = {"start", COLUMN_TIME, NAMES("started", "started_at", "start_time", "start_date"), .required = true},
        [FINISH] = {"finish", COLUMN_TIME, NAMES("finished", "finished_at", "end", "ended_at", "end_time", "end_date"),
                    .required = true},
        [FAILED_AT] = {"failed_at", COLUMN_TIME, NAMES("failure_date"), .may_be_empty = true},
        [FAILED_AFTER] = {"failed_after", COLUMN_NUMBER, NAMES("hours_to_failure"), NAMES("h", "hr", "hrs", "hours"),
                          .may_be_empty = true},
        [CAUSE] = {"cause", COLUMN_TEXT, NAMES("failure_cause", "failure_mode"), .may_be_empty = true},
        [EQUIPMENT] = {"equipment", COLUMN_TEXT, NAMES("equipment_id"), .may_be_empty = true},
        [CYCLES] = {"cycles", COLUMN_NUMBER, NAMES("starts"), .may_be_empty = true},
    };
    struct import import = {tx, .columns = columns, .result = result};

    if (!import_read(tx, source, columns, &import.table, result) ||
        !column_check_range(&import.table, &columns[FAILED_AFTER], 0, 1e6, "0 to 1,000,000 hours", tx->problem) ||
        !column_check_range(&import.table, &columns[CYCLES], 0, 1e9, "a count", tx->problem))
        return false;
    /* Failures under a heading that we do not know would otherwise be imported as survivors. */
    if (!columns[CAUSE].matched_name && !columns[FAILED_AT].matched_name && !columns[FAILED_AFTER].matched_name)
        return problem_set(tx->problem, PROBLEM_INVALID,
                           "the table has no place for failures; expected a column cause, failed_at or "
                           "failed_after_hours, even if it is empty");

    bool *is_taken = arena_array(tx->arena, import.table.row_count, sizeof *is_taken);
    for (size_t first = 0; first < import.table.row_count; first++) {
        row_list rows = {0};
        if (!is_taken[first] &&
            !(collect_run(&import, first, is_taken, &rows) && (!rows.count || import_run(&import, rows))))
            return false;
    }
    return true;
}
