#include "http/route.h"

#include "common/csv_write.h"
#include "common/shape_write.h"

#include <string.h>

const char *const role_names[] = {"viewer", "station", "engineer", "admin", NULL};

bool route_writes(const struct route *route)
{
    return !text_equal(route->method, "GET") && !route->only_reads;
}

bool route_exports(const struct route *route)
{
    return route->paged_by || route->table;
}

/* On a match, `values` has the variable segments, each NULL if it does not decode. */
static bool path_matches(struct arena *arena, const char *pattern, const char *path, named_text_list *values)
{
    values->count = 0;
    while (*pattern == '/' && *path == '/') {
        size_t pattern_size = strcspn(++pattern, "/");
        size_t path_size = strcspn(++path, "/");
        if (*pattern == '{' && path_size)
            *LIST_ADD(arena, *values) = (struct named_text){arena_copy(arena, pattern + 1, pattern_size - 2),
                                                            percent_decode(arena, path, path_size)};
        else if (pattern_size != path_size || memcmp(pattern, path, path_size) != 0)
            return false;
        pattern += pattern_size;
        path += path_size;
    }
    return !*pattern && !*path;
}

static bool check_path_values(const struct request *request)
{
    LIST_EACH (value, request->path_values)
        if (!value->text)
            return problem_set(request->problem, PROBLEM_MALFORMED,
                               "the %s in the path %s cannot be read; expected percent-encoded UTF-8 without a NUL",
                               value->name, text_quote(request->http->raw_path).text);
    return true;
}

bool request_route(struct request *request, const struct route_group *const *groups)
{
    const struct http_request *http = request->http;
    const char *method = text_equal(http->method, "HEAD") ? "GET" : http->method;
    struct buffer allowed = {.arena = request->arena};

    for (; *groups; groups++) {
        for (const struct route *route = (*groups)->routes; route->path; route++) {
            if (!path_matches(request->arena, route->path, http->raw_path, &request->path_values))
                continue;
            if (text_equal(route->method, method)) {
                request->route = route;
                return check_path_values(request);
            }
            buffer_join(&allowed, ", ", route->method);
        }
    }
    if (!allowed.size)
        return problem_set(request->problem, PROBLEM_NOT_FOUND, "there is no route %s; /openapi.json lists them",
                           text_quote(http->raw_path).text);
    http_reply_header(request->arena, &request->reply, "Allow", allowed.bytes);
    return problem_set(request->problem, PROBLEM_METHOD, "the method is %s; this path takes %s",
                       text_quote(http->method).text, allowed.bytes);
}

static bool read_query(struct request *request)
{
    static const struct field no_fields[] = {{0}};
    static const struct shape no_query = {.fields = no_fields};
    const struct shape *shape = request->route->query ? request->route->query : &no_query;
    void *query = arena_alloc(request->arena, shape->size);
    named_text_list texts = {0};

    LIST_EACH (raw, request->http->raw_query) {
        struct named_text decoded = {percent_decode(request->arena, raw->name, strlen(raw->name)),
                                     percent_decode(request->arena, raw->text, strlen(raw->text))};
        if (!decoded.name || !decoded.text)
            return problem_set(request->problem, PROBLEM_MALFORMED,
                               "the query parameter %s cannot be read; expected percent-encoded UTF-8 without a NUL",
                               text_quote(raw->name).text);
        if (route_exports(request->route) && text_equal(decoded.name, "format")) {
            request->wants_csv = text_equal(decoded.text, "csv");
            if (!request->wants_csv && *decoded.text && !text_equal(decoded.text, "json"))
                return problem_set(request->problem, PROBLEM_INVALID,
                                   "in the query: format is %s; expected json or csv", text_quote(decoded.text).text);
        } else if (*decoded.text) /* as a form sends a filter that was left blank */
            *LIST_ADD(request->arena, texts) = decoded;
    }
    request->query = query;
    if (shape_read_texts(request->arena, shape, texts, query, request->problem))
        return true;
    request->problem->pointer[0] = '\0'; /* a pointer is into the body */
    problem_prefix(request->problem, "in the query");
    return false;
}

static bool read_body(struct request *request)
{
    const struct shape *shape = request->route->body;
    struct bytes sent = request->http->body;

    if (!shape)
        return true;
    if (!sent.size && text_equal(request->route->method, "POST"))
        sent = (struct bytes){"{}", 2};
    void *body = arena_alloc(request->arena, shape->size);
    request->body = body;
    return shape_parse(request->arena, shape, sent.start, sent.size, body, request->problem);
}

bool request_read(struct request *request)
{
    return read_query(request) && read_body(request);
}

const char *request_path(const struct request *request, const char *name)
{
    LIST_EACH (value, request->path_values)
        if (text_equal(value->name, name))
            return value->text;
    return "";
}

bool request_path_id(const struct request *request, const char *name, int64_t *id)
{
    const char *text = request_path(request, name);

    return (text_has_only(text, DIGITS) && text_to_integer(text, id)) ||
           problem_set(request->problem, PROBLEM_NOT_FOUND, "the %s in the path is %s; expected a whole number", name,
                       text_quote(text).text);
}

bool reply_bytes(struct request *request, struct bytes content)
{
    request->reply.status = request->route->creates ? 201 : 200;
    request->reply.media_type = request->route->reply_type ? request->route->reply_type : "application/json";
    request->reply.body = content;
    return true;
}

bool reply_with(struct request *request, const void *value)
{
    if (request->wants_csv) {
        struct members members = shape_members(request->route->reply);
        const struct member *table = members_find(&members, request->route->table);
        return reply_csv(request, NULL, table->field->shape, (const char *)value + table->offset);
    }
    const char *json = shape_json(request->arena, request->route->reply, value);

    return reply_bytes(request, (struct bytes){json, strlen(json)});
}

bool reply_csv(struct request *request, const char *file_name, const struct shape *shape, const void *list)
{
    struct buffer csv = {.arena = request->arena};

    (request->continues_csv ? csv_write_rows : csv_write_list)(&csv, shape, list);
    if (!file_name)
        file_name = arena_format(request->arena, "%s.csv", strrchr(request->route->path, '/') + 1);
    http_reply_header(request->arena, &request->reply, "Content-Disposition",
                      arena_format(request->arena, "attachment; filename=\"%s\"", file_name));
    reply_bytes(request, (struct bytes){buffer_string(&csv), csv.size});
    request->reply.media_type = CSV_TYPE;
    return true;
}
