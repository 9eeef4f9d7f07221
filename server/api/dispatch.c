#include "api/api.h"

#include "access/token.h"
#include "api/idempotency.h"
#include "http/problem_reply.h"

struct dispatch {
    struct request routed;  /* as the router left it */
    struct request request; /* the latest attempt */
    const char *actor_name;
};

static bool authorise(struct dispatch *dispatch)
{
    struct request *request = &dispatch->request;
    const struct route *route = request->route;
    struct token token;

    if (route->is_public)
        return true;
    if (!token_authenticate(request->tx, http_header(request->http, "Authorization"), &token))
        return false;
    dispatch->actor_name = token.name;
    request->role = token.role;
    return (route->role && token.role >= route->role) ||
           problem_set(request->problem, PROBLEM_FORBIDDEN, "the token's role is %s; this needs at least %s",
                       choice_name(role_names, token.role), choice_name(role_names, route->role));
}

static bool handle(struct request *request)
{
    return request_read(request) && request->route->handle(request);
}

static bool attempt(struct transaction *tx, void *context)
{
    struct dispatch *dispatch = context;
    struct request *request = &dispatch->request;
    bool is_repeat;

    *request = dispatch->routed;
    request->tx = tx;
    if (!authorise(dispatch))
        return false;

    struct idempotency claim = {.actor_name = dispatch->actor_name,
                                .key = http_header(request->http, "Idempotency-Key")};
    if (!claim.key || !route_writes(request->route))
        return handle(request);
    if (!idempotency_claim(request, &claim, &is_repeat))
        return false;
    if (is_repeat)
        return true;
    if (!handle(request))
        return false;
    idempotency_store(request, &claim);
    return true;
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
    if (!pool_run(pool, TRANSACTION_READ, request->arena, request->problem, attempt_preparation, dispatch))
        return false;
    request->tx = NULL;
    dispatch->routed.prepared = request->prepared;
    return request->route->compute(request);
}

static void answer(void *pool, const struct http_request *http, struct http_reply *reply)
{
    struct problem problem = {0};
    struct dispatch dispatch = {.request = {.arena = http->arena, .problem = &problem, .http = http}};
    struct request *request = &dispatch.request;
    bool is_routed = request_route(request, api_routes);
    bool done = false;

    dispatch.routed = *request;
    if (is_routed && request->route->works_without_database)
        done = handle(request);
    else if (is_routed)
        done = work_ahead(pool, &dispatch) &&
               pool_run(pool, route_writes(request->route) ? TRANSACTION_WRITE : TRANSACTION_READ, http->arena,
                        &problem, attempt, &dispatch);

    *reply = done ? request->reply : dispatch.routed.reply;
    reply->log_note = dispatch.actor_name;
    if (!done)
        problem_reply(http->arena, &problem, reply);
    else if (request->location)
        http_reply_header(http->arena, reply, "Location", request->location);
}

static size_t max_body_bytes(const struct http_request *http)
{
    struct request request = {.arena = http->arena, .problem = &(struct problem){0}, .http = http};

    return request_route(&request, api_routes) && request.route->max_body_bytes ? request.route->max_body_bytes
                                                                                : HTTP_MAX_BODY_BYTES;
}

struct http_application api_application(struct pool *pool)
{
    return (struct http_application){answer, max_body_bytes, pool};
}
