#include "shipping/routes.h"

#include "shipping/subject.h"

struct lookup_query {
    const char *scan;
};

static const struct field lookup_query_fields[] = {
    {AS_TEXT(struct lookup_query, scan), .doc = "A serial, alias or SSCC, as a scanner or a person gives it."},
    {0},
};
static const struct shape lookup_query_shape = {SHAPE_OF(lookup_query)};

struct lookup {
    const char *kind, *id, *reason;
};

static const struct field lookup_fields[] = {
    {AS_TEXT(struct lookup, kind), .optional = true, .doc = "panel, carton or pallet; null where the scan names none."},
    {AS_TEXT(struct lookup, id), .optional = true, .doc = "Its serial or SSCC."},
    {AS_TEXT(struct lookup, reason), .optional = true, .doc = "Why nothing was found."},
    {0},
};
static const struct shape lookup_shape = {SHAPE_OF(lookup)};

static bool look_up(struct request *request)
{
    struct label_subject subject;
    struct lookup found = {0};

    if (subject_find(request->tx, ((const struct lookup_query *)request->query)->scan, &subject)) {
        found.kind = subject.is_panel ? "panel" : choice_name(package_kind_names, subject.package.kind);
        found.id = subject.name;
    } else if (request->problem->kind == PROBLEM_NOT_FOUND) {
        found.reason = arena_format(request->arena, "%s", request->problem->detail);
        *request->problem = (struct problem){0};
    } else {
        return false;
    }
    return reply_with(request, &found);
}

static const struct route routes[] = {
    {"GET", "/v1/lookup", ROLE_VIEWER, look_up, "lookUp", "Say which panel, carton or pallet a scan names",
     .query = &lookup_query_shape, .reply = &lookup_shape},
    {0},
};
const struct route_group lookup_routes = {"Panels", routes};
