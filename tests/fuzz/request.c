/* Any text as a request's head: "METHOD PATH?QUERY", then a header a line. */
#include "promise.h"

#include "access/cookie.h"
#include "api/api.h"

static named_text_list pairs_of(struct arena *arena, char *text, const char *between, const char *within)
{
    named_text_list pairs = {0};

    for (char *value; (value = strsep(&text, between));) {
        const char *name = strsep(&value, within);
        *LIST_ADD(arena, pairs) = (struct named_text){name, value ? value : ""};
    }
    return pairs;
}

static void try_escapes(struct arena *arena, const char *text)
{
    struct buffer escaped = {.arena = arena};

    for (const char *c = text; *c; c++)
        buffer_format(&escaped, "%%%02x", (unsigned char)*c);
    require_same(percent_decode(arena, buffer_string(&escaped), escaped.size), is_utf8(text) ? text : NULL,
                 "escaped UTF-8 is decoded, and nothing else");
}

static void try_cookie(struct arena *arena, const struct http_request *http)
{
    const char *secret = cookie_read(http);
    struct problem problem = {0};

    require(!secret || (!strchr(secret, ';') &&
                        strstr(http_header(http, "Cookie"), arena_format(arena, "panelproof_session=%s", secret))),
            "a session's secret is one cookie's value");
    if (taken_or_explained(cookie_check_intent(http, &problem), &problem) && text_equal(http->method, "POST"))
        require(http_header(http, "X-Requested-With") && !text_equal(http_header(http, "Sec-Fetch-Site"), "cross-site"),
                "no other site can write");
}

static void try_route(struct arena *arena, const struct http_request *http)
{
    struct problem problem = {0};
    struct request request = {.arena = arena, .problem = &problem, .http = http};

    if (!taken_or_explained(request_route(&request, api_routes), &problem))
        return;
    LIST_EACH (value, request.path_values) {
        int64_t id;
        require(*value->text && is_utf8(value->text), "a path's value is UTF-8");
        require(!taken_or_explained(request_path_id(&request, value->name, &id), &problem) || id >= 0,
                "an id is not negative");
    }
    if (taken_or_explained(request_read(&request), &problem) && request.route->query) {
        const char *json = shape_json(arena, request.route->query, request.query);
        require(json_parse(arena, json, strlen(json), &problem), "a query's values can be written as JSON");
    }
}

static void try_input(struct arena *arena, struct bytes input)
{
    char *headers = arena_copy(arena, input.start, input.size);
    char *query = strsep(&headers, "\n");
    struct http_request http = {.arena = arena, .method = strsep(&query, " ")};

    if (!query)
        return;
    http.raw_path = strsep(&query, "?");
    http.raw_query = pairs_of(arena, query, "&", "=");
    http.headers = pairs_of(arena, headers, "\n", ":");
    try_escapes(arena, arena_format(arena, "%.16s", http.raw_path));
    try_cookie(arena, &http);
    try_route(arena, &http);
}
