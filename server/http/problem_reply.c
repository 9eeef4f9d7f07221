#include "http/problem_reply.h"

#include "common/shape_write.h"

#include <string.h>

static const struct field problem_document_fields[] = {
    {AS_TEXT(struct problem_document, type), .doc = "The kind of problem. Programs branch on this, never on detail."},
    {AS_TEXT(struct problem_document, title), .doc = "The kind of problem, in words."},
    {AS_INTEGER(struct problem_document, status), .doc = "The HTTP status."},
    {AS_TEXT(struct problem_document, detail), .doc = "What was wrong with this request, and what was expected."},
    {AS_TEXT(struct problem_document, pointer), .optional = true, .doc = "The field at fault, as a JSON pointer."},
    {0},
};
const struct shape problem_document_shape = {SHAPE_OF(problem_document), .omits_absent = true};

static const struct problem_document kinds[] = {
    [PROBLEM_NONE] = {"/problems/internal", "Internal error", .status = 500},
    [PROBLEM_MALFORMED] = {"/problems/malformed", "The request cannot be read", .status = 400},
    [PROBLEM_INVALID] = {"/problems/invalid-field", "A value is not valid", .status = 422},
    [PROBLEM_USAGE] = {"/problems/invalid-field", "A value is not valid", .status = 422},
    [PROBLEM_UNAUTHENTICATED] = {"/problems/unauthenticated", "A valid token is needed", .status = 401},
    [PROBLEM_FORBIDDEN] = {"/problems/forbidden", "The role does not allow this", .status = 403},
    [PROBLEM_NOT_FOUND] = {"/problems/not-found", "Not found", .status = 404},
    [PROBLEM_METHOD] = {"/problems/method-not-allowed", "Method not allowed", .status = 405},
    [PROBLEM_DUPLICATE] = {"/problems/duplicate", "Already recorded", .status = 409},
    [PROBLEM_CONFLICT] = {"/problems/conflict", "At odds with the records", .status = 409},
    [PROBLEM_TOO_EARLY] = {"/problems/out-of-order", "An earlier step is due", .status = 409},
    [PROBLEM_KEY_REUSED] = {"/problems/idempotency-key-reused", "The key belongs to another request", .status = 422},
    [PROBLEM_TOO_LARGE] = {"/problems/too-large", "The request is too large", .status = 413},
    [PROBLEM_TOO_OFTEN] = {"/problems/too-many-tries", "Too many tries", .status = 429},
    [PROBLEM_UNAVAILABLE] = {"/problems/unavailable", "Unavailable for now", .status = 503},
    [PROBLEM_INTERNAL] = {"/problems/internal", "Internal error", .status = 500},
};

void problem_reply(struct arena *arena, const struct problem *problem, struct http_reply *reply)
{
    struct problem_document document = kinds[problem->kind];

    document.detail =
        document.status == 500 ? "the server failed and stored nothing; its log has the cause" : problem->detail;
    document.pointer = *problem->pointer ? arena_format(arena, "#%s", problem->pointer) : NULL;
    const char *body = shape_json(arena, &problem_document_shape, &document);

    reply->status = (int)document.status;
    reply->media_type = "application/problem+json";
    reply->body = (struct bytes){body, strlen(body)};
    reply->log_note = arena_format(arena, "%s(%s)", reply->log_note ? arena_format(arena, "%s ", reply->log_note) : "",
                                   problem->detail);
    if (problem->kind == PROBLEM_UNAUTHENTICATED)
        http_reply_header(arena, reply, "WWW-Authenticate", "Bearer");
    if (problem->kind == PROBLEM_UNAVAILABLE)
        http_reply_header(arena, reply, "Retry-After", "1");
    if (problem->kind == PROBLEM_TOO_OFTEN)
        http_reply_header(arena, reply, "Retry-After", arena_format(arena, "%d", problem->wait_seconds));
}
