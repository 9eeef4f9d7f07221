#include "access/token.h"

#include "common/shape_write.h"

static bool create_token(struct request *request)
{
    const struct token_request *wanted = request->body;
    struct issued_token issued;

    if (!token_create(request->tx, *wanted, &issued))
        return false;
    request->body_for_repeats =
        shape_json(request->arena, &issued_token_shape, &(struct issued_token){.record = issued.record});
    return reply_with(request, &issued);
}

static bool list_tokens(struct request *request)
{
    const struct page *page = request->query;
    token_list tokens = {0};

    return token_list_page(request->tx, *page, &tokens) && reply_page(request, &tokens, page->limit);
}

static bool revoke_token(struct request *request)
{
    struct token token;
    int64_t id;

    return request_path_id(request, "id", &id) && token_revoke(request->tx, id, &token) && reply_with(request, &token);
}

static const struct route routes[] = {
    {"POST", "/v1/tokens", ROLE_ADMIN, create_token, "createToken", "Create a token", .body = &token_request_shape,
     .reply = &issued_token_shape, .creates = true},
    {"GET", "/v1/tokens", ROLE_ADMIN, list_tokens, "listTokens", "List tokens, without their secrets",
     .query = &page_shape, .reply = &token_shape, .paged_by = "id"},
    {"DELETE", "/v1/tokens/{id}", ROLE_ADMIN, revoke_token, "revokeToken", "Revoke a token", .reply = &token_shape},
    {0},
};
const struct route_group token_routes = {"Tokens", routes};
