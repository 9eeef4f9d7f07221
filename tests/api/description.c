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

TEST(the_manual_lists_every_route_with_its_role)
{
    const char *manual = read_text(SOURCE_DIR "/docs/api.md");

    for (const struct route_group *const *group = api_routes; *group; group++) {
        for (const struct route *route = (*group)->routes; route->path; route++) {
            const char *row = FORMAT("| `%s %s` | %s |", route->method, route->path,
                                     route->is_public ? "none" : choice_name(role_names, route->role));
            CHECK_THAT(strstr(manual, row), "docs/api.md lacks %s", row);
        }
    }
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

TEST(every_route_admits_its_role_and_no_lower_one)
{
    const char *tokens[] = {"", new_token("viewer"), new_token("station"), new_token("engineer"), new_token("admin")};

    for (const struct route_group *const *group = api_routes; *group; group++) {
        for (const struct route *route = (*group)->routes; route->path; route++) {
            CHECK_THAT(route->is_public ==
                           (!text_starts_with(route->path, "/v1/") || text_equal(route->name, "signIn") ||
                            text_equal(route->name, "showSession")),
                       "%s", route->path);
            for (unsigned role = 0; role < COUNT_OF(tokens); role++) {
                long status =
                    SEND(.method = route->method, .path = with_values(route->path), .token = tokens[role]).status;
                long refusal = route->is_public || role >= route->role ? 0 : role ? 403 : 401;
                CHECK_THAT(refusal ? status == refusal : status != 401 && status != 403 && status < 500,
                           "%s %s gives role %u a %ld", route->method, route->path, role, status);
            }
        }
    }
}
