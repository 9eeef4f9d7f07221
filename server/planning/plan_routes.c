#include "planning/routes.h"

#include "common/shape_write.h"
#include "planning/plan_store.h"
#include "planning/proposal.h"
#include "planning/what_if.h"

#include <inttypes.h>
#include <stdatomic.h>

enum { MAX_SEARCHES = 4, MAX_AGE_HOURS = 24 };

struct plan_request {
    bool commit;
    double seconds;
    int64_t seed;
    struct what_if *what_if;
};

static bool check_plan_request(const void *value, struct problem *problem)
{
    const struct plan_request *request = value;

    return !request->commit || !request->what_if ||
           problem_field(problem, "commit", "is true; a plan that only supposes cannot be committed");
}

static const struct field plan_request_fields[] = {
    {AS_BOOLEAN(struct plan_request, commit), .optional = true, .doc = "Put it in force at once."},
    {AS_NUMBER(struct plan_request, seconds), .fallback = "1", .min = 0.01, .max = 20, .doc = "How long to search."},
    {AS_INTEGER(struct plan_request, seed), .fallback = "1"},
    {AS_POINTER(struct plan_request, what_if, what_if), .doc = "Changes to suppose."},
    {0},
};
static const struct shape plan_request_shape = {SHAPE_OF(plan_request), .check = check_plan_request};

struct move {
    int64_t run;
    const char *test, *from_equipment, *to_equipment;
    timestamp from_start, to_start;
};

static const struct field move_fields[] = {
    {AS_INTEGER(struct move, run)},
    {AS_TEXT(struct move, test)},
    {AS_TEXT(struct move, from_equipment)},
    {AS_TIME(struct move, from_start)},
    {AS_TEXT(struct move, to_equipment), .optional = true, .doc = "Null where it loses its place."},
    {AS_TIME(struct move, to_start), .optional = true},
    {0},
};
static const struct shape move_shape = {SHAPE_OF(move)};

struct lab_plan {
    struct plan_header header;
    LIST_OF(struct move) moves;
    booking_list bookings;
};

static const struct field lab_plan_fields[] = {
    {AS_FLATTENED(struct lab_plan, header, plan_header)},
    {AS_LIST(struct lab_plan, moves, move), .doc = "The runs to which the plan that it replaces gave another place."},
    {AS_LIST(struct lab_plan, bookings, booking)},
    {0},
};
static const struct shape lab_plan_shape = {SHAPE_OF(lab_plan)};

/* Work that was under way when the plan was made, and stays where it is, has only followed the facts. */
static bool is_move(const struct booking *old, const struct booking *new, timestamp made_for)
{
    if (!old || !old->equipment || (new->equipment &&new->state != RUN_PLANNED &&new->start <= made_for))
        return false;
    return !text_equal(old->equipment, new->equipment) || old->start != new->start;
}

static bool reply_plan(struct request *request, int64_t id)
{
    struct lab_plan plan = {0};
    booking_list before = {0};

    if (!plan_load_header(request->tx, id, &plan.header) || !plan_load_bookings(request->tx, id, &plan.bookings) ||
        !plan_load_bookings(request->tx, plan.header.replaces, &before))
        return false;
    LIST_EACH (new, plan.bookings) {
        const struct booking *old = booking_find(before, new->run);
        if (is_move(old, new, plan.header.made_for))
            *LIST_ADD(request->arena, plan.moves) =
                (struct move){new->run, new->test, old->equipment, new->equipment, old->start, new->start};
    }
    return reply_with(request, &plan);
}

static bool check_is_current(const struct plan_header *header, int64_t in_force, struct problem *problem)
{
    const char *fault = header->what_if                   ? "only supposes"
                        : header->committed_at != NO_TIME ? "was committed already"
                        : header->replaces != in_force    ? "was made before the plan that is now in force"
                        : timestamp_hours_between(header->made_for, timestamp_now()) > MAX_AGE_HOURS
                            ? "is more than a day old"
                            : NULL;

    return !fault || problem_set(problem, PROBLEM_CONFLICT, "plan %" PRId64 " %s; propose another", header->id, fault);
}

/* The validator holds it against the lab as it is now, whatever has happened since the search. */
static bool commit(struct transaction *tx, int64_t id)
{
    booking_list bookings = {0};
    struct plan_header header;
    struct outlook outlook;

    db_lock(tx, "the plan in force");
    if (!plan_load_header(tx, id, &header) || !outlook_load(tx, header.made_for, &outlook) ||
        !check_is_current(&header, outlook.plan, tx->problem) || !plan_load_bookings(tx, id, &bookings))
        return false;
    if (!proposal_check(tx->arena, &outlook, bookings, tx->problem)) {
        problem_prefix(tx->problem, "the lab has changed since the plan was made, so propose another");
        return false;
    }
    plan_mark_committed(tx, id);
    return true;
}

struct search {
    struct outlook outlook;
    booking_list bookings;
};

static bool prepare_search(struct request *request)
{
    const struct plan_request *asked = request->body;
    struct search *search = request->prepared = arena_alloc(request->arena, sizeof *search);

    return outlook_load(request->tx, timestamp_now(), &search->outlook) &&
           (!asked->what_if || what_if_apply(request->arena, asked->what_if, &search->outlook, request->problem));
}

static bool run_search(struct request *request)
{
    static atomic_int searches;
    const struct plan_request *asked = request->body;
    struct search *search = request->prepared;
    bool done =
        atomic_fetch_add(&searches, 1) < MAX_SEARCHES
            ? proposal_make(request->arena, &search->outlook, asked->seconds, (uint64_t)asked->seed, &search->bookings,
                            request->problem)
            : problem_set(request->problem, PROBLEM_UNAVAILABLE, "%d searches are under way; try again", MAX_SEARCHES);

    atomic_fetch_sub(&searches, 1);
    return done;
}

static bool store_proposal(struct request *request)
{
    const struct plan_request *asked = request->body;
    const struct search *search = request->prepared;
    struct plan_header header = {
        .made_for = search->outlook.now,
        .replaces = search->outlook.plan,
        .what_if = asked->what_if ? shape_json(request->arena, &what_if_shape, asked->what_if) : NULL,
    };

    if (!plan_insert(request->tx, &header, search->bookings) || (asked->commit && !commit(request->tx, header.id)))
        return false;
    request->location = arena_format(request->arena, "/v1/plans/%" PRId64, header.id);
    return reply_plan(request, header.id);
}

static bool show_plan(struct request *request)
{
    int64_t id;

    return request_path_id(request, "id", &id) && reply_plan(request, id);
}

static bool commit_plan(struct request *request)
{
    int64_t id;

    return request_path_id(request, "id", &id) && commit(request->tx, id) && reply_plan(request, id);
}

static bool list_plans(struct request *request)
{
    const struct page *page = request->query;
    plan_header_list headers = {0};

    return plan_list_page(request->tx, *page, &headers) && reply_page(request, &headers, page->limit);
}

static const struct route routes[] = {
    {"POST", "/v1/plans", ROLE_ENGINEER, store_proposal, "proposePlan", "Search for a plan of the lab",
     .body = &plan_request_shape, .reply = &lab_plan_shape, .creates = true, .prepare = prepare_search,
     .compute = run_search},
    {"GET", "/v1/plans", ROLE_VIEWER, list_plans, "listPlans", "List plans", .query = &page_shape,
     .reply = &plan_header_shape, .paged_by = "id"},
    {"GET", "/v1/plans/{id}", ROLE_VIEWER, show_plan, "showLabPlan", "Show a plan with what it moves",
     .reply = &lab_plan_shape},
    {"POST", "/v1/plans/{id}/commit", ROLE_ENGINEER, commit_plan, "commitPlan", "Put a proposed plan in force",
     .reply = &lab_plan_shape},
    {0},
};
const struct route_group plan_routes = {"Planning", routes};
