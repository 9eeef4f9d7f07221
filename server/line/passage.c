#include "line/passage.h"

#include "common/shape_write.h"
#include "line/history.h"
#include "line/hold.h"

#include <inttypes.h>
#include <math.h>

/* Between two stations' clocks. */
#define CLOCK_LEEWAY (2 * MICROSECONDS_PER_MINUTE)

const char *const step_result_names[] = {"passed", "failed", "invalid", "waived", "repaired", "scrapped", NULL};

static const struct field step_record_fields[] = {
    {AS_INTEGER(struct step_record, id)},
    {AS_TEXT(struct step_record, serial)},
    {AS_TEXT(struct step_record, model)},
    {AS_TEXT(struct step_record, control_code)},
    {AS_TEXT(struct step_record, step), .optional = true},
    {AS_CHOICE(struct step_record, result, step_result_names),
     .doc = "An invalid attempt proves nothing, and is to be repeated."},
    {AS_INTEGER(struct step_record, try), .optional = true,
     .doc = "Counts the panel's passes and failures at the step."},
    {AS_TEXT(struct step_record, defect), .optional = true,
     .doc = "A code of the route, or the first quantity that failed."},
    {AS_TEXT(struct step_record, summary)},
    {AS_TEXT(struct step_record, station)},
    {AS_TEXT(struct step_record, operator), .optional = true},
    {AS_TEXT(struct step_record, note), .optional = true},
    {AS_TEXT(struct step_record, source_id), .optional = true},
    {AS_INTEGER(struct step_record, model_revision), .optional = true, .doc = "Whose limits judged it."},
    {AS_JSON(struct step_record, values), .optional = true, .doc = "As they were sent."},
    {AS_LIST(struct step_record, measurements, measurement)},
    {AS_TIME(struct step_record, at)},
    {AS_FLATTENED(struct step_record, authorship, authorship)},
    {0},
};
const struct shape step_record_shape = {SHAPE_OF(step_record)};

bool passage_open(struct transaction *tx, const struct panel *panel, struct passage *passage)
{
    struct route_revision found;

    if (!(panel->route
              ? document_read(tx, &line_route_kind, panel->route, panel->route_revision, &found.route, &found.revision)
              : route_in_force(tx, panel->model, &found)))
        return false;
    *passage = (struct passage){tx, *panel, found.route, found.revision.revision};
    passage->due = panel->route ? route_step(&passage->route, panel->due_step) : passage->route.steps.items;
    return true;
}

const struct step *passage_step(const struct passage *passage, const char *field, const char *name)
{
    const struct step *step = route_step(&passage->route, name);

    if (!step)
        problem_field(passage->tx->problem, field, "is %s; the route of %s has %s", text_quote(name).text,
                      passage->panel.serial, route_step_names(passage->tx->arena, &passage->route));
    return step;
}

bool passage_check_on_line(const struct passage *passage)
{
    return passage->panel.stage < STAGE_PACKED ||
           problem_set(passage->tx->problem, PROBLEM_CONFLICT, "%s is %s%s", passage->panel.serial,
                       choice_name(stage_names, passage->panel.stage),
                       passage->panel.stage == STAGE_PACKED ? "; unpack it first, or it ships as it is" : "");
}

bool passage_check_may_fail(const struct passage *passage, const struct step *step)
{
    struct problem *problem = passage->tx->problem;

    if (!passage_check_on_line(passage))
        return false;
    if (passage->panel.stage == STAGE_REPAIR && step >= passage->due)
        return problem_set(problem, PROBLEM_TOO_EARLY, "%s failed %s; repair is due", passage->panel.serial,
                           passage->due->step);
    return !passage->due || step <= passage->due ||
           problem_set(problem, PROBLEM_TOO_EARLY, "%s is not ready for %s; %s is due", passage->panel.serial,
                       step->step, passage->due->step);
}

bool passage_check_time(const struct passage *passage, const char *what, timestamp at)
{
    static const struct statement select = {
        "step_last_repair", "SELECT max(at) FILTER (WHERE result = 'repaired') FROM step_record WHERE panel_id = $1"};
    const struct panel *panel = &passage->panel;
    timestamp repaired_at;

    if (at >= panel->moved_at)
        return true;
    /* Clocks differ a little, but what was found before a repair is no retest. */
    if (!db_time(passage->tx, &select, PARAMS(param_integer(panel->id)), &repaired_at))
        return false;
    return (at + CLOCK_LEEWAY >= panel->moved_at && at >= repaired_at) ||
           problem_set(
               passage->tx->problem, PROBLEM_CONFLICT,
               "%s at %.19sZ came before %s was ready for it, at %.19sZ; do it again, or check this station's clock",
               what, timestamp_text(at).text, panel->serial, timestamp_text(panel->moved_at).text);
}

bool passage_check_due(const struct passage *passage, const struct step *step, timestamp at)
{
    const struct panel *panel = &passage->panel;
    struct problem *problem = passage->tx->problem;

    if (!passage_check_may_fail(passage, step))
        return false;
    if (!passage->due || step != passage->due)
        return problem_set(problem, PROBLEM_CONFLICT, "%s has passed %s; %s is due", panel->serial, step->step,
                           panel->stage == STAGE_REPAIR ? "repair"
                           : passage->due               ? passage->due->step
                                                        : "no step");
    return passage_check_time(passage, step->step, at) && hold_check_free(passage->tx, panel);
}

bool passage_find_source(const struct passage *passage, const char *source_id, struct step_record *record, bool *found)
{
    static const struct statement select = {
        "step_of_source", "SELECT" STEP_RECORD_COLUMNS "FROM step_record s WHERE panel_id = $1 AND source_id = $2"};

    return db_row(passage->tx, &select, PARAMS(param_integer(passage->panel.id), param_text(source_id)),
                  &step_record_shape, record, found);
}

struct step_record passage_record(const struct passage *passage, const struct step *step, enum step_result result,
                                  const struct workplace *workplace, timestamp at)
{
    struct step_record record;

    shape_clear(&step_record_shape, &record);
    record.serial = passage->panel.serial;
    record.model = passage->panel.model;
    record.control_code = passage->panel.control_code;
    record.step = step ? step->step : NULL;
    record.result = result;
    record.station = workplace->station;
    record.operator= workplace->badge;
    record.at = at;
    return record;
}

static void advance(struct passage *passage, const struct step_record *record)
{
    const struct step *step = route_step(&passage->route, record->step);
    const struct step *end = passage->route.steps.items + passage->route.steps.count;
    struct panel *panel = &passage->panel;

    if (record->result == STEP_SCRAPPED) {
        panel->stage = STAGE_SCRAPPED;
        passage->due = NULL;
    } else if (record->result == STEP_FAILED || record->result == STEP_REPAIRED) {
        panel->stage = record->result == STEP_FAILED ? STAGE_REPAIR : STAGE_IN_WORK;
        passage->due = step;
    } else {
        passage->due = step + 1 < end ? step + 1 : NULL;
        panel->stage = step->kind == STEP_PACK                            ? STAGE_PACKED
                       : !passage->due || passage->due->kind == STEP_PACK ? STAGE_FINISHED
                                                                          : STAGE_IN_WORK;
    }
    panel->route = passage->route.model;
    panel->route_revision = passage->route_revision;
    panel->due_step = passage->due ? passage->due->step : NULL;
    panel->moved_at = record->at;
}

/* Only what was judged, or could have been, goes into charts. */
static const char *figures_of(struct arena *arena, const struct step_record *record)
{
    struct buffer json = {.arena = arena};

    LIST_EACH (measurement, record->measurements) {
        if (record->result == STEP_INVALID || !isfinite(measurement->value) || measurement->verdict == JUDGED_INVALID)
            continue;
        buffer_text(&json, json.size ? "," : "{");
        json_write_text(&json, measurement->quantity);
        buffer_format(&json, ":%s", text_exact(measurement->value).text);
    }
    if (json.size)
        buffer_text(&json, "}");
    return json.bytes;
}

bool passage_store(struct passage *passage, struct step_record *record)
{
    static const struct statement insert = {
        .name = "step_insert",
        .sql = "INSERT INTO step_record AS s (panel_id, model, control_code, step, result, try, finishes, defect, "
               "summary, station,"
               " operator, note, model_revision, raw_values, measurements, figures, at, actor_id, starts, source_id)"
               " SELECT $1, $2, $3, $4, $5, CASE WHEN $5 IN ('passed', 'failed')"
               " THEN count(try) FILTER (WHERE step = $4) + 1 END,"
               "  $6 AND bool_or(finishes) IS NOT TRUE, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17,"
               "  $5 NOT IN ('invalid', 'scrapped') AND bool_or(starts) IS NOT TRUE, $18"
               " FROM step_record WHERE panel_id = $1 RETURNING id, try," AUTHORSHIP_COLUMNS("s"),
    };
    struct transaction *tx = passage->tx;
    struct panel *panel = &passage->panel;
    struct step_record stored;

    if (record->result != STEP_INVALID) {
        advance(passage, record);
        panel_store_progress(tx, panel);
    }
    if (!db_row(tx, &insert,
                PARAMS(param_integer(panel->id), param_text(panel->model), param_text(panel->control_code),
                       param_text(record->step), param_choice(step_result_names, record->result),
                       param_boolean(panel->stage == STAGE_FINISHED), param_text(record->defect),
                       param_text(record->summary), param_text(record->station), param_text(record->operator),
                       param_text(record->note), param_integer(record->model_revision), param_text(record->values),
                       param_text(record->measurements.count
                                      ? shape_list_json(tx->arena, &measurement_shape, &record->measurements)
                                      : NULL),
                       param_text(figures_of(tx->arena, record)), param_time(record->at), param_integer(tx->actor_id),
                       param_text(record->source_id)),
                &step_record_shape, &stored, NULL))
        return false;
    record->id = stored.id;
    record->try = stored.try;
    record->authorship = stored.authorship;
    history_append(tx, panel->id,
                   &(struct history_entry){
                       arena_format(tx->arena, "step_%s", choice_name(step_result_names, record->result)), record->at,
                       record->summary, arena_format(tx->arena, "{\"record\":%" PRId64 "}", record->id)});
    return true;
}

bool passage_retests_left(const struct passage *passage, int64_t *left)
{
    /* With the result in the WHERE, a plan made on an empty table reads the index of all failures. */
    static const struct statement select = {
        "step_failures",
        "SELECT count(*) FILTER (WHERE result = 'failed') FROM step_record WHERE panel_id = $1 AND step = $2"};
    int64_t failures;

    if (!db_integer(passage->tx, &select, PARAMS(param_integer(passage->panel.id), param_text(passage->due->step)),
                    &failures))
        return false;
    *left = failures > passage->due->max_retests ? 0 : passage->due->max_retests + 1 - failures;
    return true;
}
