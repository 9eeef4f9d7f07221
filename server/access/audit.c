#include "access/audit.h"

#include "access/actor.h"
#include "http/page.h"

struct audit_entry {
    int64_t id;
    const char *action, *subject, *summary;
    struct authorship authorship;
};

static const struct field audit_entry_fields[] = {
    {AS_INTEGER(struct audit_entry, id)},
    {AS_TEXT(struct audit_entry, action), .doc = "Such as token_created, model_revised or run_corrected."},
    {AS_TEXT(struct audit_entry, subject), .doc = "The id or serial of what was changed."},
    {AS_TEXT(struct audit_entry, summary), .doc = "The change in words, with its reason."},
    {AS_FLATTENED(struct audit_entry, authorship, authorship)},
    {0},
};
static const struct shape audit_entry_shape = {SHAPE_OF(audit_entry)};

static const struct field justification_fields[] = {{AS_TEXT(struct justification, reason), .max = 2000}, {0}};
const struct shape justification_shape = {SHAPE_OF(justification)};

void audit_record(struct transaction *tx, const char *action, const char *subject, const char *summary)
{
    static const struct statement insert = {
        .name = "audit_insert",
        .sql = "INSERT INTO audit (action, subject, summary, actor_id) VALUES ($1, $2, $3, $4)",
    };

    db_defer(tx, &insert,
             PARAMS(param_text(action), param_text(subject), param_text(summary), param_integer(tx->actor_id)));
}

static bool list_audit(struct request *request)
{
    static const struct statement select = {
        .name = "audit_list",
        .sql = "SELECT id, action, subject, summary," AUTHORSHIP_COLUMNS("audit") "FROM audit"
                                                                                  " WHERE" PAGE_SQL("id", "$1", "$2"),
    };
    const struct page *page = request->query;
    LIST_OF(struct audit_entry) entries = {0};

    return db_rows(request->tx, &select, PARAMS(PAGE_PARAMS(*page)), &audit_entry_shape, &entries) &&
           reply_page(request, &entries, page->limit);
}

static const struct route routes[] = {
    {"GET", "/v1/audit", ROLE_ENGINEER, list_audit, "listAudit", "List changes to the set-up and corrections",
     .query = &page_shape, .reply = &audit_entry_shape, .paged_by = "id"},
    {0},
};
const struct route_group audit_routes = {"Audit", routes};
