#include "access/user.h"

#include "access/password.h"

struct user_request {
    struct user_identity identity;
    const char *password;
};

static bool check_request(const void *value, struct problem *problem)
{
    return password_check(((const struct user_request *)value)->password, "password", problem);
}

static const struct field user_request_fields[] = {
    {AS_FLATTENED(struct user_request, identity, user_identity)},
    {AS_TEXT(struct user_request, password), .doc = "At least 10 characters."},
    {0},
};
static const struct shape user_request_shape = {SHAPE_OF(user_request), .check = check_request};

struct user_revision {
    enum role role;
    bool disabled;
    const char *password;
};

static bool check_revision(const void *value, struct problem *problem)
{
    return password_check(((const struct user_revision *)value)->password, "password", problem);
}

static const struct field user_revision_fields[] = {
    {AS_CHOICE(struct user_revision, role, role_names)},
    {AS_BOOLEAN(struct user_revision, disabled), .doc = "A disabled user cannot sign in."},
    {AS_TEXT(struct user_revision, password), .optional = true, .doc = "A new one, of at least 10 characters."},
    {0},
};
static const struct shape user_revision_shape = {SHAPE_OF(user_revision), .check = check_revision};

/* The password until it is hashed. */
struct hashing {
    const char *password, *hash;
};

static bool prepare_hash(struct request *request, const char *password)
{
    request->prepared = arena_copy(request->arena, &(struct hashing){password}, sizeof(struct hashing));
    return true;
}

static bool prepare_creation(struct request *request)
{
    return prepare_hash(request, ((const struct user_request *)request->body)->password);
}

static bool prepare_revision(struct request *request)
{
    return prepare_hash(request, ((const struct user_revision *)request->body)->password);
}

static bool compute_hash(struct request *request)
{
    struct hashing *hashing = request->prepared;

    return !hashing->password || password_hash(request->arena, hashing->password, &hashing->hash, request->problem);
}

static bool create_user(struct request *request)
{
    const struct user_request *wanted = request->body;
    const struct hashing *hashing = request->prepared;
    struct user user = {.name = wanted->identity.name, .role = wanted->identity.role, .password_hash = hashing->hash};

    return user_create(request->tx, &user) && reply_with(request, &user);
}

static bool revise_user(struct request *request)
{
    const struct user_revision *wanted = request->body;
    const struct hashing *hashing = request->prepared;
    const char *name = request_path(request, "name");
    struct user old;
    bool found;

    user_lock(request->tx);
    if (!user_find(request->tx, name, &old, &found))
        return false;
    if (!found)
        return problem_set(request->problem, PROBLEM_NOT_FOUND, "there is no user %s", text_quote(name).text);
    struct user user = old;
    user.role = wanted->role;
    user.disabled = wanted->disabled;
    user.password_hash = hashing->hash ? hashing->hash : old.password_hash;
    return user_change(request->tx, &old, &user, request->session_id) && reply_with(request, &user);
}

static bool list_users(struct request *request)
{
    const struct page *page = request->query;
    user_list users = {0};

    return user_list_page(request->tx, *page, &users) && reply_page(request, &users, page->limit);
}

static const struct route routes[] = {
    {"GET", "/v1/users", ROLE_ADMIN, list_users, "listUsers", "List users", .query = &page_shape, .reply = &user_shape,
     .paged_by = "id"},
    {"POST", "/v1/users", ROLE_ADMIN, create_user, "createUser", "Create a user", .body = &user_request_shape,
     .reply = &user_shape, .creates = true, .has_password = true, .prepare = prepare_creation, .compute = compute_hash},
    {"PUT", "/v1/users/{name}", ROLE_ADMIN, revise_user, "reviseUser",
     "Change a user's role or password, or disable one", .body = &user_revision_shape, .reply = &user_shape,
     .has_password = true, .prepare = prepare_revision, .compute = compute_hash},
    {0},
};
const struct route_group user_routes = {"Users", routes};
