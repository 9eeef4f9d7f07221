#include "access/cookie.h"

#include <string.h>

#define COOKIE_START "panelproof_session="

/* 400 days, the longest that browsers allow. The database decides when a session ends. */
#define LONGEST_AGE "; Max-Age=34560000"

const char *cookie_read(const struct http_request *http)
{
    for (const char *pair = http_header(http, "Cookie"); pair && *pair; pair += strcspn(pair, ";")) {
        pair += strspn(pair, "; ");
        if (text_starts_with(pair, COOKIE_START))
            return arena_copy(http->arena, pair + strlen(COOKIE_START), strcspn(pair, ";") - strlen(COOKIE_START));
    }
    return NULL;
}

void cookie_write(struct request *request, const char *secret, bool outlasts_browser)
{
    const char *scheme = http_header(request->http, "X-Forwarded-Proto");
    bool is_secure = request->http->has_tls || (scheme && strncasecmp(scheme, "https", strlen("https")) == 0);

    http_reply_header(request->arena, &request->reply, "Set-Cookie",
                      arena_format(request->arena, COOKIE_START "%s; Path=/%s; HttpOnly; SameSite=Strict%s",
                                   secret ? secret : "",
                                   !secret            ? "; Max-Age=0"
                                   : outlasts_browser ? LONGEST_AGE
                                                      : "",
                                   is_secure ? "; Secure" : ""));
}

static bool has_host(const char *origin, const char *host)
{
    const char *separator = strstr(origin, "://");

    return separator && host && strcasecmp(separator + strlen("://"), host) == 0;
}

/* Sec-Fetch-Site holds even where a proxy rewrites Host, but browsers do not send it over plain HTTP. */
bool cookie_check_origin(const struct http_request *http, struct problem *problem)
{
    const char *site = http_header(http, "Sec-Fetch-Site");
    const char *origin = http_header(http, "Origin");
    bool is_ours = site ? text_equal(site, "same-origin") || text_equal(site, "none")
                        : !origin || has_host(origin, http_header(http, "Host")) ||
                              has_host(origin, http_header(http, "X-Forwarded-Host"));

    return is_ours || problem_set(problem, PROBLEM_FORBIDDEN,
                                  "the request came from another site; expected this server's own pages, or a token");
}

bool cookie_check_intent(const struct http_request *http, struct problem *problem)
{
    if (text_equal(http->method, "GET") || text_equal(http->method, "HEAD"))
        return true;
    if (!text_equal(http_header(http, "X-Requested-With"), "panelproof"))
        return problem_set(problem, PROBLEM_FORBIDDEN,
                           "a request with a session's cookie needs the header X-Requested-With: panelproof");
    return cookie_check_origin(http, problem);
}
