#include "line/step.h"

#include "access/audit.h"
#include "line/genealogy.h"
#include "line/hold.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_VALUES = 300, MOST_CAUSES_TOLD = 4 };

static const struct step *step_of_report(const struct passage *passage, const struct workplace *workplace,
                                         const char *name)
{
    struct problem *problem = passage->tx->problem;

    if (!name && workplace->record && workplace->record->steps.count == 1)
        name = workplace->record->steps.items[0];
    if (!name) {
        problem_field(problem, "step", "is missing; expected one of %s",
                      route_step_names(passage->tx->arena, &passage->route));
        return NULL;
    }
    const struct step *step = passage_step(passage, "step", name);
    if (step && step->kind == STEP_PACK) {
        problem_field(problem, "step", "is %s, which is passed by packing the panel into a carton", name);
        return NULL;
    }
    return step && workplace_check_step(workplace, name, problem) ? step : NULL;
}

static bool measure(struct transaction *tx, const struct step *step, const char *json, struct step_record *record)
{
    const cJSON *values = json ? json_parse(tx->arena, json, strlen(json), tx->problem) : NULL;
    struct model_revision found;

    if (!json && !step->measurements.count)
        return true;
    if ((json && !values) || !catalog_model(tx, record->model, NO_INTEGER, &found))
        return false;
    if (cJSON_GetArraySize(values) > MAX_VALUES)
        return problem_field(tx->problem, "values", "has %d names; expected at most %d", cJSON_GetArraySize(values),
                             MAX_VALUES);
    record->values = json;
    record->model_revision = found.revision.revision;
    record->measurements = measurements_judge(tx->arena, &found.model, values, step->measurements);
    return true;
}

/* Adds each measurement with that verdict to the causes, and yields the first one's quantity. */
static const char *tell(struct buffer *causes, measurement_list measurements, enum judgement verdict)
{
    const char *first = NULL;
    size_t count = 0;

    LIST_EACH (measurement, measurements) {
        if (measurement->verdict != verdict)
            continue;
        first = first ? first : measurement->quantity;
        if (count++ < MOST_CAUSES_TOLD)
            buffer_join(causes, "; ", measurement_text(causes->arena, measurement));
    }
    if (count > MOST_CAUSES_TOLD)
        buffer_format(causes, "; and %zu more", count - MOST_CAUSES_TOLD);
    return first;
}

static bool tell_missing(const struct passage *passage, const struct step *step, struct buffer *causes)
{
    fitted_part_list parts = {0};

    if (step->kind == STEP_EDID && passage->panel.edid_version == NO_INTEGER)
        buffer_join(causes, "; ", "no read-back proves its EDID");
    if (step->components.count && !genealogy_parts(passage->tx, passage->panel.id, &parts))
        return false;
    LIST_EACH (kind, step->components) {
        bool is_fitted = false;
        LIST_EACH (part, parts)
            is_fitted |= part->removed_at == NO_TIME && text_equal(part->part.kind, *kind);
        if (!is_fitted)
            buffer_join(causes, "; ", arena_format(causes->arena, "no %s is on record", *kind));
    }
    return true;
}

static bool refuse_defect(const struct passage *passage, const char *given)
{
    struct buffer codes = {.arena = passage->tx->arena};

    LIST_EACH (defect, passage->route.defects)
        buffer_join(&codes, ", ", defect->code);
    return problem_field(passage->tx->problem, "defect", "is %s; expected one of %s", text_quote(given).text,
                         buffer_string(&codes));
}

/* A failure outweighs whatever is missing. What is missing is the fixture's fault, and costs the panel no retest. */
static bool conclude(const struct passage *passage, const struct step *step, const struct step_report *report,
                     const struct defect *defect, struct step_record *record)
{
    struct buffer causes = {.arena = passage->tx->arena};

    if (defect)
        buffer_text(&causes, defect->code);
    const char *failed_quantity = tell(&causes, record->measurements, JUDGED_FAIL);
    record->defect = defect                     ? defect->code
                     : failed_quantity          ? failed_quantity
                     : report->result == FAILED ? "unspecified"
                                                : NULL;
    if (!record->defect) {
        if (report->incomplete)
            buffer_text(&causes, report->incomplete);
        tell(&causes, record->measurements, JUDGED_INVALID);
        if (!tell_missing(passage, step, &causes))
            return false;
    }
    record->result = record->defect ? STEP_FAILED : causes.size ? STEP_INVALID : STEP_PASSED;
    if (record->result == STEP_PASSED)
        tell(&causes, record->measurements, JUDGED_WARNING);
    record->summary = arena_format(causes.arena, "%s %s%s%s", step->step,
                                   record->result == STEP_INVALID ? "is to be repeated"
                                                                  : choice_name(step_result_names, record->result),
                                   causes.size ? ": " : "", buffer_string(&causes));
    return true;
}

static bool store_scrap(struct passage *passage, const struct workplace *workplace, timestamp at, const char *reason,
                        struct step_record *record)
{
    *record = passage_record(passage, passage->due, STEP_SCRAPPED, workplace, at);
    record->summary = arena_format(passage->tx->arena, "Scrapped: %s", reason);
    return passage_store(passage, record);
}

bool step_attempt(struct passage *passage, const struct workplace *workplace, const struct step_report *report,
                  struct step_record *record)
{
    const struct step *step = step_of_report(passage, workplace, report->step);
    const struct defect *defect = report->defect ? route_defect(&passage->route, report->defect) : NULL;
    struct step_record scrapping;

    if (!step || (report->defect && !defect && !refuse_defect(passage, report->defect)) ||
        !passage_check_may_fail(passage, step))
        return false;
    *record = passage_record(passage, step, STEP_PASSED, workplace, report->build.at);
    record->note = report->note;
    record->source_id = report->source_id;
    if (!measure(passage->tx, step, report->values, record))
        return false;

    bool fails = defect || report->result == FAILED ||
                 tell(&(struct buffer){.arena = passage->tx->arena}, record->measurements, JUDGED_FAIL);
    return (fails || passage_check_due(passage, step, record->at)) &&
           genealogy_record(passage->tx, &passage->panel, &report->build) &&
           conclude(passage, step, report, defect, record) && passage_store(passage, record) &&
           (!defect || !defect->scraps || store_scrap(passage, workplace, record->at, defect->code, &scrapping));
}

bool step_waive(struct passage *passage, const struct workplace *workplace, const char *name, const char *reason,
                struct step_record *record)
{
    const struct step *step = passage_step(passage, "step", name);
    struct transaction *tx = passage->tx;

    if (!step)
        return false;
    if (step->kind == STEP_PACK)
        return problem_field(tx->problem, "step", "is %s, which cannot be waived", name);
    bool has_failed = passage->panel.stage == STAGE_REPAIR && step == passage->due;
    if (has_failed)
        passage->panel.stage = STAGE_IN_WORK;
    if (!passage_check_due(passage, step, timestamp_now()))
        return false;
    *record = passage_record(passage, step, STEP_WAIVED, workplace, timestamp_now());
    record->summary = arena_format(tx->arena, "%s waived%s: %s", name, has_failed ? " after its failure" : "", reason);
    audit_record(tx, "step_waived", passage->panel.serial, record->summary);
    return passage_store(passage, record);
}

static bool check_retests(const struct passage *passage, const struct workplace *workplace, const char *reason)
{
    struct transaction *tx = passage->tx;
    int64_t left;

    if (!passage_retests_left(passage, &left))
        return false;
    if (!left && workplace->is_engineer && reason)
        audit_record(tx, "retest_allowed", passage->panel.serial,
                     arena_format(tx->arena, "Allowed another retest of %s: %s", passage->due->step, reason));
    else if (!left)
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "%s has had its %" PRId64
                           " retests of %s; scrap it, or have an engineer give a reason for another",
                           passage->panel.serial, passage->due->max_retests, passage->due->step);
    return true;
}

static bool check_in_repair(const struct passage *passage, const char *objection)
{
    return passage->panel.stage == STAGE_REPAIR ||
           problem_set(passage->tx->problem, passage->panel.stage < STAGE_PACKED ? PROBLEM_TOO_EARLY : PROBLEM_CONFLICT,
                       "%s %s; it is %s", passage->panel.serial, objection,
                       choice_name(stage_names, passage->panel.stage));
}

bool step_repair(struct passage *passage, const struct workplace *workplace, const struct repair_report *report,
                 struct step_record *record)
{
    struct transaction *tx = passage->tx;

    if (!workplace_check_step(workplace, REPAIR_STEP, tx->problem) ||
        !check_in_repair(passage, "has no failure to repair"))
        return false;
    const struct step *next = report->return_to ? passage_step(passage, "return_to", report->return_to) : passage->due;
    if (!next)
        return false;
    if (next > passage->due)
        return problem_field(tx->problem, "return_to", "is %s; expected %s, which failed, or an earlier step",
                             next->step, passage->due->step);
    *record = passage_record(passage, next, STEP_REPAIRED, workplace, report->build.at);
    record->summary = arena_format(tx->arena, "Repaired, and sent to %s: %s", next->step, report->action);
    record->note = report->reason;
    return passage_check_time(passage, "the repair", record->at) && hold_check_free(tx, &passage->panel) &&
           check_retests(passage, workplace, report->reason) && genealogy_record(tx, &passage->panel, &report->build) &&
           passage_store(passage, record);
}

/* A repair station scraps what has failed; anything else takes an engineer. */
bool step_scrap(struct passage *passage, const struct workplace *workplace, const struct scrap_report *report,
                struct step_record *record)
{
    struct transaction *tx = passage->tx;

    if (!workplace->is_engineer &&
        !(workplace_check_step(workplace, REPAIR_STEP, tx->problem) &&
          check_in_repair(passage, "has not failed, so only an engineer may scrap it") &&
          passage_check_time(passage, "the scrapping", report->at) && hold_check_free(tx, &passage->panel)))
        return false;
    return passage_check_on_line(passage) && store_scrap(passage, workplace, report->at, report->reason, record);
}

bool step_follow_edid(struct passage *passage, const struct workplace *workplace, const struct edid_attempt *attempt)
{
    const struct step *step = passage->due;
    struct transaction *tx = passage->tx;

    if (!(attempt->result == PASSED ? passage_check_due(passage, step, attempt->at)
                                    : passage_check_may_fail(passage, step)))
        return !db_has_failed(tx);

    /* These say nothing against the panel. */
    bool is_invalid = attempt->cause == EDID_NO_IMAGE || attempt->cause == EDID_REASON_MISSING ||
                      attempt->cause == EDID_SHORT_READ || attempt->cause == EDID_WRONG_PANEL ||
                      (attempt->cause == EDID_BLANK && attempt->mode == EDID_VERIFY);
    enum step_result result = attempt->result == PASSED ? STEP_PASSED : is_invalid ? STEP_INVALID : STEP_FAILED;
    struct step_record record = passage_record(passage, step, result, workplace, attempt->at);
    if (record.result == STEP_FAILED)
        record.defect = arena_format(tx->arena, "edid_%s", choice_name(edid_cause_names, attempt->cause));
    record.summary = arena_format(tx->arena, "%s %s", step->step,
                                  is_invalid ? "is to be repeated" : choice_name(step_result_names, record.result));
    return passage_store(passage, &record);
}
