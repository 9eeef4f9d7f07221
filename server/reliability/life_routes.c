/* Life data: of a model's own runs, and of imported sets. */
#include "reliability/routes.h"

#include "reliability/assessment.h"
#include "reliability/life_data_store.h"

#include <inttypes.h>

struct lives_query {
    struct subject_query subject;
    const char *test;
};

static const struct field lives_query_fields[] = {
    {AS_FLATTENED(struct lives_query, subject, subject_query)},
    {AS_TEXT(struct lives_query, test), .optional = true, .doc = "Only the runs of this test."},
    {0},
};
static const struct shape lives_query_shape = {SHAPE_OF(lives_query)};

struct model_life_query {
    struct lives_query lives;
    struct life_options options;
};

static const struct field model_life_query_fields[] = {
    {AS_FLATTENED(struct model_life_query, lives, lives_query)},
    {AS_FLATTENED(struct model_life_query, options, life_options)},
    {0},
};
static const struct shape model_life_query_shape = {SHAPE_OF(model_life_query)};

struct set_filter {
    const char *model;
    struct page page;
};

static const struct field set_filter_fields[] = {
    {AS_TEXT(struct set_filter, model), .optional = true, .doc = "Only this model."},
    {AS_FLATTENED(struct set_filter, page, page)},
    {0},
};
static const struct shape set_filter_shape = {SHAPE_OF(set_filter)};

struct analysed_set {
    struct life_data_set data_set;
    struct life_report report;
};

static const struct field analysed_set_fields[] = {
    {AS_STRUCT(struct analysed_set, data_set, life_data_set)},
    {AS_FLATTENED(struct analysed_set, report, life_report)},
    {0},
};
static const struct shape analysed_set_shape = {SHAPE_OF(analysed_set)};

static bool load_lives(struct request *request, struct lives_query query, struct subject *subject,
                       panel_life_list *lives)
{
    struct model model;
    run_list runs = {0};

    if (!subject_load(request, query.subject, subject, &model, &runs))
        return false;
    *lives = panel_lives_of(request->arena, careers_of(request->arena, model.id, runs), query.test);
    return true;
}

static bool show_model_life(struct request *request)
{
    const struct model_life_query *query = request->query;
    struct model_life reply;
    panel_life_list lives;

    return load_lives(request, query->lives, &reply.subject, &lives) &&
           assess_life(request->arena, lives, &query->options, &reply.report, request->problem) &&
           reply_with(request, &reply);
}

static bool export_model_life(struct request *request)
{
    const struct lives_query *query = request->query;
    struct subject subject;
    panel_life_list lives;

    return load_lives(request, *query, &subject, &lives) &&
           reply_csv(request, arena_format(request->arena, "%s-life.csv", subject.model), &panel_life_shape, &lives);
}

static bool list_sets(struct request *request)
{
    struct set_filter filter = *(const struct set_filter *)request->query;
    life_data_set_list sets = {0};

    return catalog_resolve_filter(request->tx, &filter.model) &&
           life_data_list_page(request->tx, filter.model, filter.page, &sets) &&
           reply_page(request, &sets, filter.page.limit);
}

static bool load_set(struct request *request, struct life_data_set *set)
{
    int64_t id;

    return request_path_id(request, "id", &id) && life_data_load(request->tx, id, set);
}

static bool show_set(struct request *request)
{
    struct analysed_set reply;

    if (!load_set(request, &reply.data_set))
        return false;
    struct life_data data = life_data_from_rows(request->arena, reply.data_set.content);
    return life_analyse(request->arena, &data, request->query, &reply.report, request->problem) &&
           reply_with(request, &reply);
}

static bool export_set(struct request *request)
{
    struct life_data_set set;

    return load_set(request, &set) &&
           reply_csv(request, arena_format(request->arena, "life-data-%" PRId64 ".csv", set.id), &life_row_shape,
                     &set.content);
}

static const struct route routes[] = {
    {"GET", "/v1/models/{id}/life", ROLE_VIEWER, show_model_life, "showModelLife",
     "Fit life distributions to a model's runs", .query = &model_life_query_shape, .reply = &model_life_shape},
    {"GET", "/v1/models/{id}/life.csv", ROLE_VIEWER, export_model_life, "exportModelLife",
     "Export each panel's hours and failure", .query = &lives_query_shape, .reply_type = CSV_TYPE},
    {"GET", "/v1/life-data", ROLE_VIEWER, list_sets, "listLifeData", "List imported life data",
     .query = &set_filter_shape, .reply = &life_data_set_shape, .paged_by = "id"},
    {"GET", "/v1/life-data/{id}", ROLE_VIEWER, show_set, "showLifeData", "Analyse imported life data",
     .query = &life_options_shape, .reply = &analysed_set_shape},
    {"GET", "/v1/life-data/{id}/rows.csv", ROLE_VIEWER, export_set, "exportLifeData", "Export imported life data",
     .reply_type = CSV_TYPE},
    {0},
};
const struct route_group life_routes = {"Reliability", routes};
