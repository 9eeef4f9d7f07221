#include "support/conformance.h"
#include "support/factory.h"

#include "api/api.h"

static const char *const methods[] = {"GET", "POST", "PUT", "PATCH", "DELETE"};

static const char *with_values(const char *pattern)
{
    struct buffer path = {.arena = arena};

    if (text_equal(pattern, "/assets/{name}")) /* being public, it gets as far as looking for the file */
        return "/assets/icon.svg";
    for (const char *c = pattern; *c; c += *c == '{' ? strcspn(c, "/") : 1)
        buffer_add(&path, *c == '{' ? "0" : c, 1);
    return buffer_string(&path);
}

TEST(the_served_description_and_the_routes_are_the_same)
{
    const cJSON *description = EXPECT(200, SEND(.method = "GET", .path = "/openapi.json", .token = ""));
    const cJSON *paths = json_member(description, "paths");
    const cJSON *path;
    int unmatched = 0;

    CHECK_TEXT(dig_text(description, "openapi"), "3.1.0");
    cJSON_ArrayForEach (path, paths) {
        for (size_t i = 0; i < COUNT_OF(methods); i++) {
            bool is_described = cJSON_GetObjectItem(path, methods[i]) != NULL;
            struct reply reply = SEND(.method = methods[i], .path = with_values(path->string), .token = "");
            CHECK_THAT(is_described == (reply.status != 404 && reply.status != 405), "%s %s gives %ld", methods[i],
                       path->string, reply.status);
            unmatched += is_described;
        }
    }
    for (const struct route_group *const *group = api_routes; *group; group++) {
        for (const struct route *route = (*group)->routes; route->path; route++, unmatched--)
            CHECK_TEXT(dig_text(cJSON_GetObjectItem(json_member(paths, route->path), route->method), "operationId"),
                       route->name);
    }
    CHECK_EQUAL(unmatched, 0);
}

TEST(a_reply_that_strays_from_the_description_is_noticed)
{
    static const char *const strays[] = {"{'status':'ok','version':'1'}",
                                         "{'status':'ok','version':1,'demo_data':true}",
                                         "{'status':'ok','version':'1','demo_data':true,'extra':1}"};

    for (size_t i = 0; i < COUNT_OF(strays); i++) {
        const cJSON *reply = json_parse(arena, double_quoted(strays[i]), strlen(strays[i]), &problem);
        CHECK(reply && conformance_fault("GET", "/healthz", 200, "application/json", reply));
    }
    CHECK(conformance_fault("GET", "/undescribed", 200, "application/json", NULL));
}

typedef LIST_OF(struct shape) shape_list;

static void check_names_are_unique(const struct shape *shape, shape_list *seen)
{
    if (!shape)
        return;
    LIST_EACH (other, *seen) {
        if (text_equal(other->name, shape->name)) {
            CHECK_THAT(other->fields == shape->fields, "two shapes share the schema name %s", shape->name);
            return;
        }
    }
    *LIST_ADD(arena, *seen) = *shape;
    for (const struct field *field = shape->fields; field->name; field++)
        check_names_are_unique(field->shape, seen);
}

TEST(no_two_shapes_share_a_schema)
{
    shape_list seen = {0};

    for (const struct route_group *const *group = api_routes; *group; group++) {
        for (const struct route *route = (*group)->routes; route->path; route++) {
            check_names_are_unique(route->body, &seen);
            check_names_are_unique(route->reply, &seen);
        }
    }
}

/* What docs/api.md gives as the least role: 0 for none, and 1 for a viewer to 4 for an admin. */
static size_t documented_rank(const char *manual, const struct route *route)
{
    static const char *const roles[] = {"none", "viewer", "station", "engineer", "admin"};

    for (size_t rank = 0; rank < COUNT_OF(roles); rank++)
        if (strstr(manual, FORMAT("| `%s %s` | %s |", route->method, route->path, roles[rank])))
            return rank;
    CHECK_THAT(false, "docs/api.md lacks %s %s", route->method, route->path);
    test_abandon();
}

static const char *revoked_admin_token(void)
{
    const cJSON *issued = EXPECT(201, POST("/v1/tokens", "{'name':'former admin','role':'admin'}"));

    EXPECT(200, SEND(.method = "GET", .path = "/v1/tokens", .token = dig_text(issued, "token")));
    EXPECT(200, DELETE("/v1/tokens/%.0f", dig_number(issued, "id")));
    return dig_text(issued, "token");
}

TEST(every_route_admits_the_roles_that_the_manual_says_and_no_others)
{
    const char *manual = read_text(SOURCE_DIR "/docs/api.md");
    const struct {
        const char *name, *token;
        size_t rank;
    } callers[] = {
        {"no token", ""},
        {"a made-up token", "ppt_made_up"},
        {"a revoked token", revoked_admin_token()},
        {"a viewer", new_token("viewer"), 1},
        {"a station", new_token("station"), 2},
        {"an engineer", new_token("engineer"), 3},
        {"an admin", new_token("admin"), 4},
    };
    int unmatched = 0;

    for (const struct route_group *const *group = api_routes; *group; group++) {
        for (const struct route *route = (*group)->routes; route->path; route++, unmatched--) {
            size_t least = documented_rank(manual, route);
            CHECK_THAT(!least == (!text_starts_with(route->path, "/v1/") || text_equal(route->name, "signIn") ||
                                  text_equal(route->name, "showSession")),
                       "%s", route->path);
            for (size_t i = 0; i < COUNT_OF(callers); i++) {
                long status =
                    SEND(.method = route->method, .path = with_values(route->path), .token = callers[i].token).status;
                long refusal = callers[i].rank >= least ? 0 : callers[i].rank ? 403 : 401;
                CHECK_THAT(refusal ? status == refusal : status && status != 401 && status != 403 && status < 500,
                           "%s %s gives %s a %ld", route->method, route->path, callers[i].name, status);
            }
        }
    }
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        for (const char *row = manual; (row = strstr(row + 1, FORMAT("\n| `%s /", methods[i])));)
            unmatched++;
    CHECK_THAT(!unmatched, "docs/api.md lists %d routes that do not exist", unmatched);
}
