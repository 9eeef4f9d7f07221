#include "catalog/catalog_routes.h"

#include "access/audit.h"
#include "catalog/edid_check.h"
#include "catalog/golden.h"
#include "edid/diff.h"
#include "edid/forms.h"

#include <inttypes.h>

#define FILE_TYPE "application/octet-stream"
#define INDEX_FIELD(type)                                                                                              \
    AS_INTEGER(type, index), .optional = true, .min = 1, .max = 1000, .doc = "Which of several EDIDs in the file."

struct model_edids {
    const char *model, *summary;
    golden_list images;
    struct model_revision found;
};

static const struct field model_edids_fields[] = {
    {AS_TEXT(struct model_edids, model)},
    {AS_TEXT(struct model_edids, summary), .doc = "What its panels get."},
    {AS_LIST(struct model_edids, images, golden)},
    {0},
};
static const struct shape model_edids_shape = {SHAPE_OF(model_edids)};

static bool load_edids(struct request *request, struct model_edids *edids)
{
    *edids = (struct model_edids){0};
    if (!catalog_model(request->tx, request_path(request, "id"), NO_INTEGER, &edids->found) ||
        !golden_load_all(request->tx, edids->found.model.id, &edids->images))
        return false;
    edids->model = edids->found.model.id;
    LIST_EACH (golden, edids->images)
        if (!golden_check(request->arena, &edids->found.model, golden, request->problem))
            return false;
    return true;
}

static bool list_images(struct request *request)
{
    struct buffer released = {.arena = request->arena};
    struct model_edids edids;

    if (!load_edids(request, &edids))
        return false;
    LIST_EACH (golden, edids.images)
        if (golden->state == GOLDEN_RELEASED)
            buffer_join(&released, " ",
                        arena_format(request->arena, "Version %" PRId64 " is released%s%s.", golden->version,
                                     golden->control_code ? " for " : "",
                                     golden->control_code ? golden->control_code : ""));
    edids.summary = released.size        ? released.bytes
                    : edids.images.count ? "No image is released, so no panel can be programmed."
                                         : "The model has no EDID image.";
    return reply_with(request, &edids);
}

static const struct golden *find_version(struct request *request, const struct model_edids *edids, int64_t version)
{
    LIST_EACH (golden, edids->images)
        if (golden->version == version)
            return golden;
    problem_set(request->problem, PROBLEM_NOT_FOUND, "%s has no EDID version %" PRId64, edids->model, version);
    return NULL;
}

static const struct golden *load_from_path(struct request *request, struct model_edids *edids)
{
    int64_t version;

    return request_path_id(request, "version", &version) && load_edids(request, edids)
               ? find_version(request, edids, version)
               : NULL;
}

static struct edid_image bytes_of(struct request *request, const struct golden *golden)
{
    struct edid_image image = {0};

    edid_from_hex(request->arena, "hex", golden->hex, &image, request->problem); /* the database spelled it */
    return image;
}

struct golden_record {
    struct golden golden;
    struct edid decoded;
    edid_difference_list differences;
};

static const struct field golden_record_fields[] = {
    {AS_FLATTENED(struct golden_record, golden, golden)},
    {AS_STRUCT(struct golden_record, decoded, edid)},
    {AS_LIST(struct golden_record, differences, edid_difference),
     .doc = "From the version `against`, which is the first."},
    {0},
};
static const struct shape golden_record_shape = {SHAPE_OF(golden_record)};

static bool reply_version(struct request *request, int64_t version, int64_t against, finding_list file_findings)
{
    struct golden_record record = {0};
    struct model_edids edids;
    const struct golden *golden = load_edids(request, &edids) ? find_version(request, &edids, version) : NULL;
    const struct golden *other = golden && against != NO_INTEGER ? find_version(request, &edids, against) : golden;

    if (!other)
        return false;
    record.golden = *golden;
    LIST_EACH (finding, file_findings)
        *LIST_ADD(request->arena, record.golden.findings) = *finding;
    return edid_decode(request->arena, bytes_of(request, golden), &record.decoded, request->problem) &&
           edid_diff(request->arena, bytes_of(request, other), bytes_of(request, golden), &record.differences,
                     request->problem) &&
           reply_with(request, &record);
}

struct draft_query {
    const char *control_code, *note;
    bool unconfirmed;
    int64_t index;
};

static const struct field draft_query_fields[] = {
    {AS_TEXT(struct draft_query, control_code), .optional = true, .doc = "Only for these panels; X is any character."},
    {AS_TEXT(struct draft_query, note), .optional = true, .max = 2000},
    {AS_BOOLEAN(struct draft_query, unconfirmed), .optional = true, .doc = "No real panel or document vouches for it."},
    {INDEX_FIELD(struct draft_query)},
    {0},
};
static const struct shape draft_query_shape = {SHAPE_OF(draft_query)};

static bool add_image(struct request *request)
{
    const struct draft_query *query = request->query;
    struct golden golden = {
        .control_code = query->control_code, .unconfirmed = query->unconfirmed, .note = query->note};
    struct model_revision found;
    struct edid_file file;

    if (!catalog_model(request->tx, request_path(request, "id"), NO_INTEGER, &found) ||
        !edid_read(request->arena, request->http->body, query->index, &file, request->problem))
        return false;
    golden.hex = edid_to_hex(request->arena, file.image);
    if (!golden_add(request->tx, &found.model, &golden))
        return false;
    request->location = arena_format(request->arena, "/v1/models/%s/edid/%" PRId64, golden.model, golden.version);
    return reply_version(request, golden.version, NO_INTEGER, file.findings);
}

struct version_query {
    int64_t against;
};

static const struct field version_query_fields[] = {
    {AS_INTEGER(struct version_query, against), .optional = true, .doc = "Another version to compare it with."},
    {0},
};
static const struct shape version_query_shape = {SHAPE_OF(version_query)};

static bool show_image(struct request *request)
{
    const struct version_query *query = request->query;
    int64_t version;

    return request_path_id(request, "version", &version) &&
           reply_version(request, version, query->against, (finding_list){0});
}

struct file_query {
    enum edid_format format;
};

static const struct field file_query_fields[] = {
    {AS_CHOICE(struct file_query, format, edid_format_names), .fallback = "raw", .doc = "The file's form."}, {0}};
static const struct shape file_query_shape = {SHAPE_OF(file_query)};

static bool export_image(struct request *request)
{
    const struct file_query *query = request->query;
    struct model_edids edids;
    const struct golden *golden = load_from_path(request, &edids);

    return golden && reply_bytes(request, edid_write(request->arena, bytes_of(request, golden), query->format));
}

struct release {
    const char *reason;
};

static const struct field release_fields[] = {
    {AS_TEXT(struct release, reason), .optional = true, .max = 2000, .doc = "Needed where it has warnings."},
    {0},
};
static const struct shape release_shape = {SHAPE_OF(release)};

static bool decide(struct request *request, const char *reason,
                   bool (*decision)(struct transaction *, const struct model_revision *, const struct golden *,
                                    const char *))
{
    struct model_edids edids;

    document_lock(request->tx);
    const struct golden *golden = load_from_path(request, &edids);
    return golden && decision(request->tx, &edids.found, golden, reason) &&
           reply_version(request, golden->version, NO_INTEGER, (finding_list){0});
}

static bool release_image(struct request *request)
{
    return decide(request, ((const struct release *)request->body)->reason, golden_release);
}

static bool withdraw_image(struct request *request)
{
    return decide(request, ((const struct justification *)request->body)->reason, golden_withdraw);
}

struct edid_query {
    const char *model;
    int64_t index;
};

static const struct field edid_query_fields[] = {
    {AS_TEXT(struct edid_query, model), .optional = true, .doc = "To check it against."},
    {INDEX_FIELD(struct edid_query)},
    {0},
};
static const struct shape edid_query_shape = {SHAPE_OF(edid_query)};

static bool analyse(struct request *request)
{
    const struct edid_query *query = request->query;
    struct model_revision found;
    struct edid_file file;
    struct edid edid;

    if (!edid_read(request->arena, request->http->body, query->index, &file, request->problem) ||
        !(query->model ? catalog_model_of_field(request->tx, query->model, &found) &&
                             edid_check(request->arena, file.image, &found.model, &edid, request->problem)
                       : edid_decode(request->arena, file.image, &edid, request->problem)))
        return false;
    LIST_EACH (finding, file.findings)
        *LIST_ADD(request->arena, edid.findings) = *finding;
    return reply_with(request, &edid);
}

static const struct route routes[] = {
    {"GET", "/v1/models/{id}/edid", ROLE_VIEWER, list_images, "listEdidImages",
     "List a model's golden images with their findings", .reply = &model_edids_shape},
    {"POST", "/v1/models/{id}/edid", ROLE_ENGINEER, add_image, "addEdidImage", "Enter a file of any form as a draft",
     .query = &draft_query_shape, .reply = &golden_record_shape, .upload_type = FILE_TYPE,
     .max_body_bytes = EDID_MAX_FILE_BYTES, .creates = true},
    {"GET", "/v1/models/{id}/edid/{version}", ROLE_VIEWER, show_image, "showEdidImage", "Show one decoded",
     .query = &version_query_shape, .reply = &golden_record_shape},
    {"GET", "/v1/models/{id}/edid/{version}/file", ROLE_VIEWER, export_image, "exportEdidImage", "Export its bytes",
     .query = &file_query_shape, .reply_type = FILE_TYPE},
    {"POST", "/v1/models/{id}/edid/{version}/release", ROLE_ENGINEER, release_image, "releaseEdidImage",
     "Make it the one that panels get", .body = &release_shape, .reply = &golden_record_shape},
    {"POST", "/v1/models/{id}/edid/{version}/withdrawal", ROLE_ENGINEER, withdraw_image, "withdrawEdidImage",
     "Stop its use", .body = &justification_shape, .reply = &golden_record_shape},
    {"POST", "/v1/analyses/edid", ROLE_VIEWER, analyse, "analyseEdid", "Decode a file, and check it against a model",
     .query = &edid_query_shape, .reply = &edid_shape, .upload_type = FILE_TYPE, .max_body_bytes = EDID_MAX_FILE_BYTES,
     .only_reads = true},
    {0},
};
const struct route_group golden_routes = {"EDID", routes};
