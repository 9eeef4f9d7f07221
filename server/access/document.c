#include "access/document.h"

#include "access/audit.h"
#include "access/document_cache.h"
#include "common/shape_read.h"
#include "common/shape_write.h"
#include "db/memo.h"

#include <inttypes.h>
#include <string.h>

/* A default, which nobody has stored, has none. */
static const struct field storer_fields[] = {
    {AS_TIME(struct authorship, recorded_at), .optional = true, .read_only = true},
    {AS_TEXT(struct authorship, recorded_by), .optional = true, .read_only = true},
    {AS_INTEGER(struct authorship, recorded_by_id), .optional = true, .read_only = true},
    {0},
};
static const struct shape storer_shape = {"storer", sizeof(struct authorship), storer_fields};

static const struct field revision_fields[] = {
    {AS_INTEGER(struct revision, revision), .optional = true, .min = 1, .max = 1e9,
     .doc = "In a request, the revision that was edited; if a later one exists, the request is refused."},
    {AS_TEXT(struct revision, reason), .optional = true, .max = 2000, .doc = "Why this revision is made."},
    {AS_TEXT(struct revision, revision_reason), .optional = true, .read_only = true, .doc = "Why it was changed."},
    {MEMBER_OF(struct revision, authorship, , struct authorship), .type = FIELD_STRUCT, .shape = &storer_shape,
     .flattened = true},
    {0},
};
const struct shape revision_shape = {SHAPE_OF(revision), .omits_absent = true};

static const struct field revision_query_fields[] = {
    {AS_INTEGER(struct revision_query, revision), .optional = true, .min = 1, .max = 1e9,
     .doc = "An earlier revision instead of the one in force."},
    {0},
};
const struct shape revision_query_shape = {SHAPE_OF(revision_query)};

struct document {
    const char *content;
    struct revision revision;
};

static const struct field document_fields[] = {
    {AS_JSON(struct document, content)},
    {AS_FLATTENED(struct document, revision, revision)},
    {0},
};
static const struct shape document_shape = {SHAPE_OF(document)};

/* The revision is absent where there is none. The content is left out if it is that of `known`, which may be NULL. */
static bool find(struct transaction *tx, const char *kind, const char *id, int64_t revision,
                 const struct cached_document *known, struct document *document)
{
    static const struct statement select = {
        .name = "document_find",
        .sql = "SELECT CASE WHEN (revision, recorded_at) IS DISTINCT"
               " FROM ($4::bigint, $5::timestamptz) THEN content END AS content,"
               " revision, reason AS revision_reason," AUTHORSHIP_COLUMNS(
                   "d") "FROM document d WHERE kind = $1 AND upper(id) = upper($2 COLLATE \"C\")"
                        " AND revision = coalesce($3::bigint, revision) ORDER BY revision DESC LIMIT 1",
    };
    bool found;

    return db_row(tx, &select,
                  PARAMS(param_text(kind), param_text(id), param_integer(revision),
                         param_integer(known ? known->revision : NO_INTEGER),
                         param_time(known ? known->recorded_at : NO_TIME)),
                  &document_shape, document, &found);
}

/* The same for a shared kind, with no round trip if the set-up has not changed since it was last asked. */
static bool find_shared(struct transaction *tx, const struct document_kind *kind, const char *id, int64_t revision,
                        const struct cached_document *known, struct document *document)
{
    const char *question = arena_format(tx->arena, "%s %" PRId64 " %s", kind->name, revision, id);
    const char *answer = memo_recall(tx, question);
    const struct revision *found = &document->revision;

    document->content = NULL;
    if (answer && shape_parse_stored(tx->arena, &revision_shape, answer, &document->revision, tx->problem) &&
        (found->revision == NO_INTEGER ||
         (known && known->revision == found->revision && known->recorded_at == found->authorship.recorded_at)))
        return true;
    if (!find(tx, kind->name, id, revision, known, document))
        return false;
    memo_note(tx, question, shape_json(tx->arena, &revision_shape, found));
    return true;
}

bool document_read(struct transaction *tx, const struct document_kind *kind, const char *id, int64_t revision,
                   void *value, struct revision *found)
{
    const struct cached_document *known = kind->is_shared ? document_cache_find(kind, id, revision) : NULL;
    struct document document;

    if (!(kind->is_shared ? find_shared(tx, kind, id, revision, known, &document)
                          : find(tx, kind->name, id, revision, NULL, &document)))
        return false;
    *found = document.revision;
    if (found->revision == NO_INTEGER && revision != NO_INTEGER)
        return problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no revision %" PRId64 " of the %s %s", revision,
                           kind->name, text_quote(id).text);
    if (found->revision == NO_INTEGER)
        return problem_set(tx->problem, PROBLEM_NOT_FOUND, "there is no %s %s", kind->name, text_quote(id).text);
    if (known && !document.content) {
        memcpy(value, known->value, kind->shape->size);
        return true;
    }
    return kind->is_shared
               ? document_cache_add(tx,
                                    (struct cached_document){kind, id, found->revision, found->authorship.recorded_at},
                                    document.content, value)
               : shape_parse_stored(tx->arena, kind->shape, document.content, value, tx->problem);
}

bool document_read_all(struct transaction *tx, const struct document_kind *kind, const char *after, int64_t limit,
                       void *list)
{
    static const struct statement select = {
        .name = "document_list",
        .sql = "SELECT DISTINCT ON (id) content FROM document WHERE kind = $1 AND id > coalesce($2, '')"
               " ORDER BY id, revision DESC LIMIT $3",
    };
    LIST_OF(struct document) documents = {0};

    if (!db_rows(tx, &select, PARAMS(param_text(kind->name), param_text(after), param_integer(limit)), &document_shape,
                 &documents))
        return false;
    LIST_EACH (document, documents)
        if (!shape_parse_stored(tx->arena, kind->shape, document->content, list_add(tx->arena, list, kind->shape->size),
                                tx->problem))
            return false;
    return true;
}

void document_lock(struct transaction *tx)
{
    tx->setup_version = NULL;
    db_lock(tx, "documents");
}

bool document_store(struct transaction *tx, const struct document_kind *kind, const char *id, const void *value,
                    const struct revision *given)
{
    static const struct statement insert = {
        .name = "document_insert",
        .sql = "INSERT INTO document (kind, id, revision, content, reason, actor_id) VALUES ($1, $2, $3, $4, $5, $6)",
    };
    const char *content = shape_json(tx->arena, kind->shape, value);
    struct document current;

    document_lock(tx);
    if (!find(tx, kind->name, id, NO_INTEGER, NULL, &current))
        return false;
    if (text_equal(current.content, content))
        return true;
    if (current.content && given->revision != NO_INTEGER && given->revision != current.revision.revision)
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "revision is %" PRId64 "; expected %" PRId64 ", which %s stored; edit that one",
                           given->revision, current.revision.revision, current.revision.authorship.recorded_by);

    int64_t next = current.content ? current.revision.revision + 1 : 1;
    db_defer(tx, &insert,
             PARAMS(param_text(kind->name), param_text(id), param_integer(next), param_text(content),
                    param_text(given->reason), param_integer(tx->actor_id)));
    audit_record(tx, arena_format(tx->arena, "%s_%s", kind->name, next == 1 ? "added" : "revised"), id,
                 arena_format(tx->arena, "Stored revision %" PRId64 " of the %s %s%s%s", next, kind->name, id,
                              given->reason ? ": " : "", given->reason ? given->reason : ""));
    return true;
}

bool document_add(struct transaction *tx, const struct document_kind *kind, const char *id, const void *value,
                  const struct revision *given)
{
    struct document current;

    document_lock(tx);
    if (!find(tx, kind->name, id, NO_INTEGER, NULL, &current))
        return false;
    return current.content ? problem_set(tx->problem, PROBLEM_DUPLICATE, "the %s %s exists; revise it with PUT",
                                         kind->name, text_quote(id).text)
                           : document_store(tx, kind, id, value, given);
}
