#include "reliability/routes.h"

#include "access/audit.h"
#include "common/shape_write.h"
#include "http/page.h"
#include "reliability/report.h"

#include <inttypes.h>
#include <sodium.h>
#include <string.h>

#define HEADING_COLUMNS " number, model, control_code, verdict, sha256," AUTHORSHIP_COLUMNS("report")

struct report_request {
    const char *model, *control_code, *note;
};

static const struct field report_request_fields[] = {
    {AS_TEXT(struct report_request, model)},
    {AS_TEXT(struct report_request, control_code)},
    {AS_TEXT(struct report_request, note), .optional = true, .max = 2000, .doc = "It becomes part of the content."},
    {0},
};
static const struct shape report_request_shape = {SHAPE_OF(report_request)};

struct report_heading {
    int64_t number;
    const char *model, *control_code;
    enum qualification_status verdict;
    const char *sha256;
    struct authorship authorship;
};

static const struct field report_heading_fields[] = {
    {AS_INTEGER(struct report_heading, number), .doc = "From 1, without gaps."},
    {AS_TEXT(struct report_heading, model)},
    {AS_TEXT(struct report_heading, control_code)},
    {AS_CHOICE(struct report_heading, verdict, qualification_status_names)},
    {AS_TEXT(struct report_heading, sha256), .doc = "Of the bytes of /v1/reports/{number}/content, in hexadecimal."},
    {AS_FLATTENED(struct report_heading, authorship, authorship)},
    {0},
};
static const struct shape report_heading_shape = {SHAPE_OF(report_heading)};

/* The content stays text, so that no later release's shapes can alter it. */
struct issued_report {
    struct report_heading heading;
    const char *content;
};

static const struct field issued_report_fields[] = {
    {AS_FLATTENED(struct issued_report, heading, report_heading)},
    {AS_JSON(struct issued_report, content), .doc = "A report_content as it was issued, in its own format_version."},
    {0},
};
static const struct shape issued_report_shape = {SHAPE_OF(issued_report)};

struct report_filter {
    const char *model;
    struct page page;
};

static const struct field report_filter_fields[] = {
    {AS_TEXT(struct report_filter, model), .optional = true, .doc = "Only the reports on this model."},
    {AS_FLATTENED(struct report_filter, page, page)},
    {0},
};
static const struct shape report_filter_shape = {SHAPE_OF(report_filter)};

static bool show_draft(struct request *request)
{
    const struct subject_query *query = request->query;
    struct report_content content;

    return report_compile(request->tx, request_path(request, "id"), *query, &content) && reply_with(request, &content);
}

/* Here and not in the handler, since only a read transaction sees one snapshot. */
static bool prepare_report(struct request *request)
{
    const struct report_request *wanted = request->body;
    struct report_content content;
    struct model_revision found;

    if (!catalog_model_of_field(request->tx, wanted->model, &found) ||
        !report_compile(request->tx, found.model.id, (struct subject_query){wanted->control_code}, &content))
        return false;
    content.note = wanted->note;
    struct issued_report report = {
        {.model = content.model.model.id, .control_code = content.control_code, .verdict = content.verdict},
        shape_json(request->arena, &report_content_shape, &content)};
    request->prepared = arena_copy(request->arena, &report, sizeof report);
    return true;
}

static bool hash_report(struct request *request)
{
    struct issued_report *report = request->prepared;
    unsigned char hash[crypto_hash_sha256_BYTES];
    char hex[2 * sizeof hash + 1];

    crypto_hash_sha256(hash, (const unsigned char *)report->content, strlen(report->content));
    report->heading.sha256 = arena_text(request->arena, sodium_bin2hex(hex, sizeof hex, hash, sizeof hash));
    return true;
}

static bool issue_report(struct request *request)
{
    static const struct statement insert = {
        .name = "report_insert",
        .sql = "INSERT INTO report (number, model, control_code, verdict, content, sha256, actor_id)"
               " VALUES ((SELECT coalesce(max(number), 0) + 1 FROM report), $1, $2, $3, $4, $5, $6)"
               " RETURNING" HEADING_COLUMNS,
    };
    const struct issued_report *report = request->prepared;
    struct transaction *tx = request->tx;
    struct report_heading stored;

    db_lock(tx, "reports");
    if (!db_row(tx, &insert,
                PARAMS(param_text(report->heading.model), param_text(report->heading.control_code),
                       param_choice(qualification_status_names, report->heading.verdict), param_text(report->content),
                       param_text(report->heading.sha256), param_integer(tx->actor_id)),
                &report_heading_shape, &stored, NULL))
        return false;
    const char *number = arena_format(tx->arena, "%" PRId64, stored.number);
    audit_record(tx, "report_issued", number,
                 arena_format(tx->arena, "Issued report %s on %s %s, with SHA-256 %s", number, stored.model,
                              stored.control_code, stored.sha256));
    request->location = arena_format(tx->arena, "/v1/reports/%s", number);
    return reply_with(request, &stored);
}

static bool list_reports(struct request *request)
{
    static const struct statement select = {
        .name = "report_list",
        .sql =
            "SELECT" HEADING_COLUMNS "FROM report WHERE model = coalesce($1, model) AND" PAGE_SQL("number", "$2", "$3"),
    };
    struct report_filter filter = *(const struct report_filter *)request->query;
    LIST_OF(struct report_heading) reports = {0};

    return catalog_resolve_filter(request->tx, &filter.model) &&
           db_rows(request->tx, &select, PARAMS(param_text(filter.model), PAGE_PARAMS(filter.page)),
                   &report_heading_shape, &reports) &&
           reply_page(request, &reports, filter.page.limit);
}

static bool load_report(struct request *request, struct issued_report *report)
{
    static const struct statement select = {"report_find",
                                            "SELECT content," HEADING_COLUMNS "FROM report WHERE number = $1"};
    int64_t number;
    bool found;

    return request_path_id(request, "number", &number) &&
           db_row(request->tx, &select, PARAMS(param_integer(number)), &issued_report_shape, report, &found) &&
           (found || problem_set(request->problem, PROBLEM_NOT_FOUND, "there is no report %" PRId64, number));
}

static bool show_report(struct request *request)
{
    struct issued_report report;

    return load_report(request, &report) && reply_with(request, &report);
}

static bool show_content(struct request *request)
{
    struct issued_report report;

    return load_report(request, &report) &&
           reply_bytes(request, (struct bytes){report.content, strlen(report.content)});
}

static const struct route routes[] = {
    {"GET", "/v1/models/{id}/report", ROLE_VIEWER, show_draft, "showReportDraft",
     "Give the content of a qualification report as it stands", .query = &subject_query_shape,
     .reply = &report_content_shape},
    {"POST", "/v1/reports", ROLE_ENGINEER, issue_report, "issueReport", "Freeze a report under a number and a hash",
     .body = &report_request_shape, .reply = &report_heading_shape, .creates = true, .prepare = prepare_report,
     .compute = hash_report},
    {"GET", "/v1/reports", ROLE_VIEWER, list_reports, "listReports", "List issued reports",
     .query = &report_filter_shape, .reply = &report_heading_shape, .paged_by = "number"},
    {"GET", "/v1/reports/{number}", ROLE_VIEWER, show_report, "showReport", "Show an issued report",
     .reply = &issued_report_shape},
    {"GET", "/v1/reports/{number}/content", ROLE_VIEWER, show_content, "showReportContent",
     "Give the bytes that were hashed", .reply = &report_content_shape},
    {0},
};
const struct route_group report_routes = {"Reports", routes};
