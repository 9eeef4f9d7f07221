#include "api/api.h"

#include "access/caller.h"
#include "access/session.h"
#include "api/backlog.h"
#include "api/call.h"
#include "api/metrics.h"
#include "common/log.h"
#include "db/memo.h"
#include "db/shared_commit.h"
#include "http/problem_reply.h"
#include "line/station.h"

struct dispatch {
    struct request routed;  /* as the router left it */
    struct request request; /* the latest attempt */
    int attempts;
    struct caller caller;
};

static bool authorise(struct dispatch *dispatch)
{
    struct request *request = &dispatch->request;

    return request->route->is_public || (caller_identify(request, &dispatch->caller) && call_check_role(request));
}

static bool begins_in_haste(const struct route *route)
{
    return route->record || route->carries_records;
}

static bool attempt(struct transaction *tx, void *context)
{
    struct dispatch *dispatch = context;
    struct request *request = &dispatch->request;

    *request = dispatch->routed;
    request->tx = tx;
    tx->is_hasty = !dispatch->attempts++ && begins_in_haste(request->route);
    if (tx->is_hasty && !tx->setup_version)
        memo_assume(tx);
    if (!authorise(dispatch))
        return false;
    if (request->role == ROLE_STATION && route_writes(request->route))
        station_mark_seen(tx, request->actor_name, NO_TIME);
    return (request->route->record == RECORD_ON_PANEL ? backlog_call_in_turn : call_route)(
        request, http_header(request->http, "Idempotency-Key"));
}

/* A station's records are most of the load, so their first attempt is hasty. Only a careful one may refuse. */
static bool run(struct pool *pool, struct dispatch *dispatch)
{
    const struct request *routed = &dispatch->routed;
    enum transaction_mode mode = route_writes(routed->route) ? TRANSACTION_WRITE : TRANSACTION_READ;

    if (routed->route->shares_commit) {
        if (shared_commit_run(pool, routed->arena, routed->problem, attempt, dispatch))
            return true;
        if (routed->problem->kind == PROBLEM_UNAVAILABLE)
            return false;
    }
    return pool_run(pool, mode, routed->arena, routed->problem, attempt, dispatch) ||
           (begins_in_haste(routed->route) && dispatch->attempts == 1 && routed->problem->kind != PROBLEM_UNAVAILABLE &&
            pool_run(pool, mode, routed->arena, routed->problem, attempt, dispatch));
}

static bool attempt_preparation(struct transaction *tx, void *context)
{
    struct dispatch *dispatch = context;
    struct request *request = &dispatch->request;

    *request = dispatch->routed;
    request->tx = tx;
    return authorise(dispatch) && request_read(request) && request->route->prepare(request);
}

static bool work_ahead(struct pool *pool, struct dispatch *dispatch)
{
    struct request *request = &dispatch->request;

    if (!request->route->prepare)
        return true;
    if (!pool_run(pool, request->route->prepare_writes ? TRANSACTION_WRITE : TRANSACTION_READ, request->arena,
                  request->problem, attempt_preparation, dispatch))
        return false;
    request->tx = NULL;
    dispatch->routed.prepared = request->prepared;
    return request->route->compute(request);
}

/* A list as CSV goes out a page at a time, each from a transaction of its own, so it takes no more memory than a page.
 */
struct listing {
    struct pool *pool;
    struct request routed;
    struct arena *arena; /* of the latest page */
    const char *cursor;
};

static void free_page(void *listing)
{
    arena_free(((struct listing *)listing)->arena);
}

static bool export_next_page(void *context, struct bytes *piece)
{
    struct listing *listing = context;
    struct http_request http = *listing->routed.http;
    struct dispatch dispatch = {listing->routed};
    struct problem problem;

    *piece = (struct bytes){0};
    if (!listing->cursor)
        return true;
    http.arena = dispatch.routed.arena = arena_new();
    http.raw_query = (named_text_list){0};
    LIST_EACH (parameter, listing->routed.http->raw_query)
        if (!text_equal(parameter->name, "after") && !text_equal(parameter->name, "limit"))
            *LIST_ADD(http.arena, http.raw_query) = *parameter;
    *LIST_ADD(http.arena, http.raw_query) = (struct named_text){"after", arena_text(http.arena, listing->cursor)};
    if (listing->routed.route->paged_by)
        *LIST_ADD(http.arena, http.raw_query) = (struct named_text){"limit", "1000"};
    free_page(listing);
    listing->arena = http.arena;
    dispatch.routed.http = &http;
    dispatch.routed.problem = &problem;
    dispatch.routed.continues_csv = true;
    if (!pool_run(listing->pool, TRANSACTION_READ, http.arena, &problem, attempt, &dispatch)) {
        log_line("the export of %.300s broke off: %s", http.raw_path, problem.detail);
        return false;
    }
    listing->cursor = dispatch.request.next_cursor;
    *piece = dispatch.request.reply.body;
    return true;
}

static struct http_stream export_the_rest(struct pool *pool, const struct dispatch *dispatch)
{
    struct listing *listing = arena_alloc(dispatch->routed.arena, sizeof *listing);

    *listing = (struct listing){pool, dispatch->routed, arena_new(), dispatch->request.next_cursor};
    arena_adopt(dispatch->routed.arena, listing, free_page);
    return (struct http_stream){export_next_page, listing};
}

/* Apart from the request's own transaction, which may only read. */
static bool renew_session(struct transaction *tx, void *caller)
{
    return session_renew(tx, ((const struct caller *)caller)->session_to_renew);
}

/* The refusal of a body may quote it. */
static void refuse(const struct request *request, struct http_reply *reply)
{
    enum problem_kind kind = request->problem->kind;

    problem_reply(request->arena, request->problem, reply);
    if (request->route && request->route->has_password && (kind == PROBLEM_MALFORMED || kind == PROBLEM_INVALID))
        reply->log_note = request->actor_name;
}

static void answer(void *pool, const struct http_request *http, struct http_reply *reply)
{
    struct problem problem = {0};
    struct dispatch dispatch = {.request = {.arena = http->arena, .problem = &problem, .http = http}};
    struct request *request = &dispatch.request;
    double began_seconds = monotonic_seconds();
    bool is_routed = request_route(request, api_routes);
    bool done = false;

    dispatch.routed = *request;
    if (is_routed && request->route->works_without_database)
        done = call_handler(request);
    else if (is_routed)
        done = work_ahead(pool, &dispatch) && run(pool, &dispatch);
    if (done && dispatch.caller.session_to_renew) /* if this fails, the next request tries again */
        pool_run(pool, TRANSACTION_WRITE, http->arena, &(struct problem){0}, renew_session, &dispatch.caller);

    *reply = done ? request->reply : dispatch.routed.reply;
    reply->log_note = request->actor_name;
    if (done && request->next_cursor && (request->wants_csv || !request->route->paged_by))
        reply->rest = export_the_rest(pool, &dispatch);
    if (!done)
        refuse(request, reply);
    else if (request->location)
        http_reply_header(http->arena, reply, "Location", request->location);
    metrics_count(is_routed ? request->route : NULL, reply->status, monotonic_seconds() - began_seconds);
}

static size_t max_body_bytes(const struct http_request *http)
{
    struct request request = {.arena = http->arena, .problem = &(struct problem){0}, .http = http};

    return request_route(&request, api_routes) && request.route->max_body_bytes ? request.route->max_body_bytes
                                                                                : HTTP_MAX_BODY_BYTES;
}

struct http_application api_application(struct pool *pool)
{
    metrics_begin(pool);
    return (struct http_application){answer, max_body_bytes, pool};
}
