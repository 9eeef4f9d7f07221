#include "lab/request_store.h"

#include "access/audit.h"
#include "common/shape_write.h"
#include "lab/recording.h"
#include "lab/run_store.h"

#include <inttypes.h>
#include <math.h>

#define LOOK_AHEAD (28 * MICROSECONDS_PER_DAY)
#define COLUMNS " id, content, next_round, expand_at, cancelled_at, last_error," AUTHORSHIP_COLUMNS("lab_request")

static const struct field stored_request_fields[] = {
    {AS_INTEGER(struct stored_request, id)},
    {AS_STRUCT(struct stored_request, content, lab_request)},
    {AS_INTEGER(struct stored_request, next_round)},
    {AS_TIME(struct stored_request, expand_at)},
    {AS_TIME(struct stored_request, cancelled_at)},
    {AS_TEXT(struct stored_request, last_error)},
    {AS_FLATTENED(struct stored_request, authorship, authorship)},
    {0},
};
static const struct shape stored_request_shape = {SHAPE_OF(stored_request)};

bool request_load(struct transaction *tx, int64_t id, struct stored_request *request)
{
    static const struct statement select = {"request_load", "SELECT" COLUMNS "FROM lab_request WHERE id = $1"};
    bool found;

    return db_row(tx, &select, PARAMS(param_integer(id)), &stored_request_shape, request, &found) &&
           (found || problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no request %" PRId64, id));
}

bool request_load_locked(struct transaction *tx, int64_t id, struct stored_request *request)
{
    static const struct statement lock = {"request_lock", "SELECT FROM lab_request WHERE id = $1 FOR NO KEY UPDATE"};

    db_defer(tx, &lock, PARAMS(param_integer(id)));
    return request_load(tx, id, request);
}

bool request_list_page(struct transaction *tx, const char *model, struct page page, stored_request_list *requests)
{
    static const struct statement select = {
        .name = "request_list",
        .sql = "SELECT" COLUMNS "FROM lab_request WHERE model = coalesce($1, model) AND" PAGE_SQL("id", "$2", "$3"),
    };

    return catalog_resolve_filter(tx, &model) &&
           db_rows(tx, &select, PARAMS(param_text(model), PAGE_PARAMS(page)), &stored_request_shape, requests);
}

static void store(struct transaction *tx, const struct stored_request *request)
{
    static const struct statement update = {
        .name = "request_update",
        .sql =
            "UPDATE lab_request SET content = $2, next_round = $3, expand_at = $4, last_error = $5, cancelled_at = $6"
            " WHERE id = $1",
    };

    db_defer(tx, &update,
             PARAMS(param_integer(request->id),
                    param_text(shape_json(tx->arena, &lab_request_shape, &request->content)),
                    param_integer(request->next_round), param_time(request->expand_at), param_text(request->last_error),
                    param_time(request->cancelled_at)));
}

static bool create_round(struct transaction *tx, const struct stored_request *request, int64_t plan_revision,
                         wanted_run_list runs)
{
    const struct lab_request *content = &request->content;
    int64_t id = NO_INTEGER;

    LIST_EACH (run, runs) {
        struct run_summary summary = {
            .model = content->model,
            .test = run->conditions.test,
            .terms = request_terms(content, run->conditions.test, request->next_round),
            .origin = {request->id, request->next_round, content->control_code,
                       isnan(run->recovery_hours) ? NO_INTEGER : id, run->recovery_hours},
        };
        if (!run_insert(tx, &summary, plan_revision, &run->conditions, &id))
            return false;
    }
    return true;
}

/* NO_TIME where the request has no such round. */
static timestamp round_begins(const struct lab_request *request, int64_t round)
{
    timestamp begins = request_terms(request, NULL, round).not_before;

    return round == 1 || (request->repeat && begins <= span_of(NO_TIME, request->repeat->until).until) ? begins
                                                                                                       : NO_TIME;
}

static void schedule_next_round(struct stored_request *request)
{
    timestamp begins = round_begins(&request->content, request->next_round);

    request->expand_at = begins == NO_TIME ? NO_TIME : begins - LOOK_AHEAD;
}

/* A round that the next has already overtaken, as after a long stop of the server, is left out. */
static bool expand(struct transaction *tx, struct stored_request *request)
{
    timestamp now = timestamp_now();
    wanted_run_list runs = {0};
    struct plan_revision plan;

    if (!run_load_plan(tx, request->content.model, &plan) ||
        !request_expand(tx->arena, &request->content, &plan.plan, &runs, tx->problem))
        return false;
    do {
        timestamp overtaken_at = round_begins(&request->content, request->next_round + 1);
        if ((overtaken_at == NO_TIME || overtaken_at > now) && !create_round(tx, request, plan.revision.revision, runs))
            return false;
        request->next_round++;
        schedule_next_round(request);
    } while (request->expand_at != NO_TIME && request->expand_at <= now);
    request->last_error = NULL;
    store(tx, request);
    return true;
}

static bool check_dates(const struct lab_request *request, struct problem *problem)
{
    timestamp now = timestamp_now();
    timestamp not_before = request->terms.not_before;

    if (request->terms.due != NO_TIME && request->terms.due <= now && !request->repeat)
        return problem_field(problem, "due", "is %s; expected a time to come", timestamp_text(request->terms.due).text);
    if (!request->repeat)
        return true;
    if (not_before < now - 366 * MICROSECONDS_PER_DAY)
        return problem_field(problem, "not_before", "is %s; expected no more than a year ago",
                             timestamp_text(not_before).text);
    return span_of(NO_TIME, request->repeat->until).until >= timestamp_later(not_before, now) ||
           problem_field(problem, "repeat", "ends before its first round, or has ended");
}

bool request_create(struct transaction *tx, struct lab_request request, int64_t *id)
{
    static const struct statement insert = {
        "request_insert", "INSERT INTO lab_request (model, content, actor_id) VALUES ($1, '{}', $2) RETURNING id"};
    struct model_revision found;

    if (!catalog_model_of_field(tx, request.model, &found))
        return false;
    request.model = found.model.id;
    if (request.control_code) {
        request.control_code = text_upper(tx->arena, text_trim(tx->arena, request.control_code));
        if (!identity_check_control_code(tx->arena, &found.model.identity, request.control_code, tx->problem))
            return false;
    }
    if (request.repeat && request.terms.not_before == NO_TIME)
        request.terms.not_before = timestamp_now() / MICROSECONDS_PER_MINUTE * MICROSECONDS_PER_MINUTE;
    return check_dates(&request, tx->problem) &&
           db_integer(tx, &insert, PARAMS(param_text(request.model), param_integer(tx->actor_id)), id) &&
           expand(tx, &(struct stored_request){*id, request, 1, .cancelled_at = NO_TIME});
}

static bool load_unended_runs(struct transaction *tx, int64_t request_id, run_list *runs)
{
    static const struct statement select = {
        .name = "request_runs_lock",
        .sql = "SELECT ARRAY (SELECT id FROM run WHERE request_id = $1 AND ended_at IS NULL"
               " ORDER BY id FOR NO KEY UPDATE)",
    };
    const char *ids;

    return db_text(tx, &select, PARAMS(param_integer(request_id)), &ids) && run_load_all(tx, param_text(ids), runs);
}

static void audit(struct transaction *tx, const struct stored_request *request, const char *action, const char *what)
{
    const char *id = arena_format(tx->arena, "%" PRId64, request->id);

    audit_record(tx, action, id, arena_format(tx->arena, "Request %s: %s", id, what));
}

static bool check_stands(const struct stored_request *request, struct problem *problem)
{
    return request->cancelled_at == NO_TIME ||
           problem_set(problem, PROBLEM_CONFLICT, "request %" PRId64 " was cancelled at %s", request->id,
                       timestamp_text(request->cancelled_at).text);
}

bool request_set_terms(struct transaction *tx, struct stored_request *request, struct run_terms terms)
{
    run_list runs = {0};

    if (!check_stands(request, tx->problem) || !load_unended_runs(tx, request->id, &runs))
        return false;
    if (request->content.repeat && terms.not_before == NO_TIME)
        terms.not_before = request->content.terms.not_before;
    request->content.terms = terms;
    LIST_EACH (run, runs) {
        struct run_terms own = request_terms(&request->content, run->summary.test, run->summary.origin.round);
        run_store_terms(tx, run->summary.id, &own);
    }
    schedule_next_round(request);
    store(tx, request);
    audit(tx, request, "request_terms_set", shape_json(tx->arena, &run_terms_shape, &terms));
    return true;
}

bool request_cancel(struct transaction *tx, const struct stored_request *request, const char *reason)
{
    struct event_request abort = {event_statement_of(EVENT_ABORT, NO_TIME), NO_TIME};
    struct stored_request cancelled = *request;
    const struct run_event *recorded;
    run_list runs = {0};

    if (!check_stands(request, tx->problem) || !load_unended_runs(tx, request->id, &runs))
        return false;
    abort.said.reason = reason;
    LIST_EACH (run, runs)
        if (run->summary.state == RUN_PLANNED && !record_event(tx, ROLE_ENGINEER, run, &abort, &recorded))
            return false;
    cancelled.cancelled_at = timestamp_now();
    cancelled.expand_at = NO_TIME;
    store(tx, &cancelled);
    audit(tx, request, "request_cancelled", arena_format(tx->arena, "cancelled: %s", reason));
    return true;
}

/* A request that no longer fits its model's plan says so, and is tried again in an hour. */
static bool expand_one_due(struct transaction *tx, void *has_more)
{
    static const struct statement select = {
        "request_due",
        "SELECT id FROM lab_request WHERE expand_at <= now() ORDER BY expand_at LIMIT 1 FOR NO KEY UPDATE"};
    struct stored_request request;
    int64_t id;

    if (!db_integer(tx, &select, NO_PARAMS, &id))
        return false;
    if (id == NO_INTEGER)
        return true;
    *(bool *)has_more = true;
    if (!actor_become_program(tx) || !request_load(tx, id, &request))
        return false;
    if (expand(tx, &request))
        return true;
    if (tx->problem->kind != PROBLEM_INVALID)
        return false;
    request.last_error = arena_text(tx->arena, tx->problem->detail);
    request.expand_at = timestamp_now() + MICROSECONDS_PER_HOUR;
    store(tx, &request);
    return true;
}

const struct chore request_recurrence = {"creating the runs of recurring requests", 5, expand_one_due};
