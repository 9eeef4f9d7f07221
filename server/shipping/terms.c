#include "shipping/terms.h"

#include "shipping/routes.h"
#include "shipping/template_store.h"

#include <inttypes.h>
#include <string.h>

enum { USUAL_LAYERS = 3 };

static const struct field shipping_terms_fields[] = {
    {AS_POINTER(struct shipping_terms, serials, serial_pattern),
     .doc = "How new serials are spelled; without it, none are issued."},
    {AS_TEXT(struct shipping_terms, label_template), .optional = true,
     .doc = "Of the shipping label; by default dell-ppid for a PPID, else shipping-label."},
    {AS_JSON(struct shipping_terms, label_values), .optional = true,
     .doc = "An object of texts for the labels' fields that no record gives, such as origin."},
    {AS_INTEGER(struct shipping_terms, panels_per_carton), .fallback = "20", .min = 1, .max = 500},
    {AS_INTEGER(struct shipping_terms, cartons_per_layer), .fallback = "4", .min = 1, .max = 50},
    {AS_INTEGER(struct shipping_terms, layers), .optional = true, .min = 1, .max = 20,
     .doc = "On a pallet; by default, and at most, the model's."},
    {AS_BOOLEAN(struct shipping_terms, allows_mixed_control_codes), .optional = true,
     .doc = "In one carton or on one pallet."},
    {0},
};
static const struct shape shipping_terms_shape = {SHAPE_OF(shipping_terms)};

static const struct field site_terms_fields[] = {
    {AS_TEXT(struct site_terms, gs1_company_prefix), .optional = true, .min = 4, .max = 12,
     .alphabet = &(const struct alphabet){DIGITS, "digits"},
     .doc = "As licensed from GS1. Nothing is packed without it."},
    {AS_INTEGER(struct site_terms, sscc_extension_digit), .fallback = "0", .min = 0, .max = 9},
    {0},
};
static const struct shape site_terms_shape = {SHAPE_OF(site_terms)};

static const struct document_kind model_terms_kind = {"shipping_terms", &shipping_terms_shape};
static const struct document_kind site_terms_kind = {"site_terms", &site_terms_shape};

#define SITE "site"

struct model_terms_revision {
    struct shipping_terms terms;
    struct revision revision;
};

static const struct field model_terms_revision_fields[] = {
    {AS_FLATTENED(struct model_terms_revision, terms, shipping_terms)},
    {AS_FLATTENED(struct model_terms_revision, revision, revision)},
    {0},
};
static const struct shape model_terms_revision_shape = {SHAPE_OF(model_terms_revision), .omits_absent = true};

struct site_terms_revision {
    struct site_terms terms;
    struct revision revision;
};

static const struct field site_terms_revision_fields[] = {
    {AS_FLATTENED(struct site_terms_revision, terms, site_terms)},
    {AS_FLATTENED(struct site_terms_revision, revision, revision)},
    {0},
};
static const struct shape site_terms_revision_shape = {SHAPE_OF(site_terms_revision), .omits_absent = true};

static bool read_or_default(struct transaction *tx, const struct document_kind *kind, const char *id, void *value,
                            struct revision *revision)
{
    shape_clear(kind->shape, value);
    return document_read(tx, kind, id, NO_INTEGER, value, revision) || tx->problem->kind == PROBLEM_NOT_FOUND;
}

static int64_t most_layers(const struct model *model)
{
    return model->packing ? model->packing->pallet_layers : NO_INTEGER;
}

static bool load_revision(struct transaction *tx, const struct model *model, struct model_terms_revision *found)
{
    struct shipping_terms *terms = &found->terms;
    int64_t most = most_layers(model);

    if (!read_or_default(tx, &model_terms_kind, model->id, terms, &found->revision))
        return false;
    if (!terms->label_template)
        terms->label_template = model->identity.serial.format == SERIAL_PPID ? "dell-ppid" : "shipping-label";
    if (terms->layers == NO_INTEGER || (most != NO_INTEGER && terms->layers > most))
        terms->layers = most == NO_INTEGER ? USUAL_LAYERS : most;
    return true;
}

bool shipping_terms_load(struct transaction *tx, const struct model *model, struct shipping_terms *terms)
{
    struct model_terms_revision found;

    if (!load_revision(tx, model, &found))
        return false;
    *terms = found.terms;
    return true;
}

bool site_terms_load(struct transaction *tx, struct site_terms *terms)
{
    return read_or_default(tx, &site_terms_kind, SITE, terms, &(struct revision){0});
}

bool label_values_parse(struct arena *arena, const char *field, const char *json, named_text_list *values,
                        struct problem *problem)
{
    const cJSON *object = json ? json_parse(arena, json, strlen(json), problem) : NULL, *member;

    if (json && (!cJSON_IsObject(object) || cJSON_GetArraySize(object) > 100))
        return problem_field(problem, field,
                             "is no object of up to 100 texts; expected one such as {\"origin\": \"China\"}");
    cJSON_ArrayForEach (member, object) {
        if (!cJSON_IsString(member))
            return problem_field(problem, field, "has no text for %s; expected it in quotes",
                                 text_quote(member->string).text);
        *LIST_ADD(arena, *values) = (struct named_text){member->string, member->valuestring};
    }
    return true;
}

static bool check_serials(struct arena *arena, const struct model *model, const struct serial_pattern *pattern,
                          struct problem *problem)
{
    const char *stem = serial_pattern_stem(arena, pattern, (struct local_time){2025, 12, 31});
    struct problem misfit;

    return serial_check(arena, &model->identity.serial, serial_pattern_spell(arena, pattern, stem, pattern->first),
                        &misfit) ||
           problem_field(problem, "serials", "does not fit %s: its first %s", model->id, misfit.detail);
}

static bool check_terms(struct transaction *tx, const struct model *model, const struct shipping_terms *terms)
{
    if (most_layers(model) != NO_INTEGER && terms->layers > most_layers(model))
        return problem_field(tx->problem, "layers", "is %" PRId64 "; expected at most %" PRId64 ", the limit of %s",
                             terms->layers, most_layers(model), model->id);
    return (!terms->serials || check_serials(tx->arena, model, terms->serials, tx->problem)) &&
           (!terms->label_template ||
            template_of_field(tx, "label_template", terms->label_template, &(struct template_revision){0})) &&
           label_values_parse(tx->arena, "label_values", terms->label_values, &(named_text_list){0}, tx->problem);
}

static bool show_model_terms(struct request *request)
{
    struct model_terms_revision found;
    struct model_revision model;

    return catalog_model(request->tx, request_path(request, "id"), NO_INTEGER, &model) &&
           load_revision(request->tx, &model.model, &found) && reply_with(request, &found);
}

static bool revise_model_terms(struct request *request)
{
    const struct model_terms_revision *given = request->body;
    struct model_revision model;

    return catalog_model(request->tx, request_path(request, "id"), NO_INTEGER, &model) &&
           check_terms(request->tx, &model.model, &given->terms) &&
           document_store(request->tx, &model_terms_kind, model.model.id, &given->terms, &given->revision) &&
           show_model_terms(request);
}

static bool show_site_terms(struct request *request)
{
    struct site_terms_revision found;

    return read_or_default(request->tx, &site_terms_kind, SITE, &found.terms, &found.revision) &&
           reply_with(request, &found);
}

static bool revise_site_terms(struct request *request)
{
    const struct site_terms_revision *given = request->body;

    return document_store(request->tx, &site_terms_kind, SITE, &given->terms, &given->revision) &&
           show_site_terms(request);
}

static const struct route routes[] = {
    {"GET", "/v1/shipping", ROLE_VIEWER, show_site_terms, "showSiteShipping", "Show the GS1 company prefix",
     .reply = &site_terms_revision_shape},
    {"PUT", "/v1/shipping", ROLE_ENGINEER, revise_site_terms, "reviseSiteShipping", "Set it",
     .body = &site_terms_revision_shape, .reply = &site_terms_revision_shape},
    {"GET", "/v1/models/{id}/shipping", ROLE_VIEWER, show_model_terms, "showModelShipping",
     "Show a model's serial pattern, label and capacities", .reply = &model_terms_revision_shape},
    {"PUT", "/v1/models/{id}/shipping", ROLE_ENGINEER, revise_model_terms, "reviseModelShipping", "Revise them",
     .body = &model_terms_revision_shape, .reply = &model_terms_revision_shape},
    {0},
};
const struct route_group terms_routes = {"Shipping", routes};
