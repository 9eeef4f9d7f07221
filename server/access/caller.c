#include "access/caller.h"

#include "access/cookie.h"
#include "access/session.h"
#include "access/token.h"

#include <string.h>

static bool identify_user(struct request *request, const char *secret, struct caller *caller)
{
    struct session session;

    if (!session_authenticate(request->tx, secret, &session))
        return false;
    *caller = (struct caller){session.name, session.needs_renewal ? session.id : 0};
    request->actor_name = arena_format(request->arena, USER_ACTOR_NAME, session.name);
    request->user_name = session.name;
    request->session_id = session.id;
    request->role = session.role;
    return cookie_check_intent(request->http, request->problem);
}

bool caller_identify(struct request *request, struct caller *caller)
{
    const char *authorization = http_header(request->http, "Authorization");
    const char *cookie = cookie_read(request->http);
    struct token token;

    /* Behind a proxy that asks for a password of its own, a browser sends another scheme. */
    if (cookie && (!authorization || strncasecmp(authorization, "Bearer", strlen("Bearer")) != 0))
        return identify_user(request, cookie, caller);
    if (!token_authenticate(request->tx, authorization, &token))
        return false;
    *caller = (struct caller){token.name};
    request->actor_name = token.name;
    request->role = token.role;
    return true;
}
