#include "api/call.h"

#include "api/idempotency.h"

bool call_check_role(const struct request *request)
{
    return (request->route->role && request->role >= request->route->role) ||
           problem_set(request->problem, PROBLEM_FORBIDDEN, "the %s's role is %s; this needs at least %s",
                       request->user_name ? "user" : "token", choice_name(role_names, request->role),
                       choice_name(role_names, request->route->role));
}

bool call_handler(struct request *request)
{
    return request_read(request) && request->route->handle(request);
}

bool call_route(struct request *request, const char *key)
{
    struct idempotency claim = {.actor_name = request->actor_name, .key = key};
    bool is_repeat;

    if (!key || !route_writes(request->route) || request->route->has_password)
        return call_handler(request);
    if (!idempotency_claim(request, &claim, &is_repeat))
        return false;
    if (is_repeat)
        return true;
    if (!call_handler(request))
        return false;
    idempotency_store(request, &claim);
    return true;
}
