#include "calendar/calendar_store.h"

#define SITE "site"

static const struct document_kind calendar_kind = {"calendar", &calendar_shape};

struct calendar_revision {
    struct calendar calendar;
    struct revision revision;
};

static const struct field calendar_revision_fields[] = {
    {AS_FLATTENED(struct calendar_revision, calendar, calendar)},
    {AS_FLATTENED(struct calendar_revision, revision, revision)},
    {0},
};
static const struct shape calendar_revision_shape = {SHAPE_OF(calendar_revision), .omits_absent = true};

static bool read_calendar(struct transaction *tx, int64_t revision, struct calendar_revision *found)
{
    return document_read(tx, &calendar_kind, SITE, revision, &found->calendar, &found->revision);
}

bool calendar_create_default(struct transaction *tx)
{
    struct calendar_revision found;

    return read_calendar(tx, NO_INTEGER, &found) ||
           (tx->problem->kind == PROBLEM_NOT_FOUND &&
            document_store(tx, &calendar_kind, SITE, &(struct calendar){"UTC"}, &(struct revision){.revision = 1}));
}

bool calendar_load(struct transaction *tx, struct calendar *calendar, const struct time_zone **zone)
{
    struct calendar_revision found;

    if (!read_calendar(tx, NO_INTEGER, &found))
        return false;
    *calendar = found.calendar;
    *zone = time_zone_open(tx->arena, calendar->time_zone, tx->problem);
    return *zone != NULL;
}

static bool reply_calendar(struct request *request, int64_t revision)
{
    struct calendar_revision found;

    return read_calendar(request->tx, revision, &found) && reply_with(request, &found);
}

static bool show_calendar(struct request *request)
{
    return reply_calendar(request, ((const struct revision_query *)request->query)->revision);
}

static bool revise_calendar(struct request *request)
{
    const struct calendar_revision *given = request->body;

    return document_store(request->tx, &calendar_kind, SITE, &given->calendar, &given->revision) &&
           reply_calendar(request, NO_INTEGER);
}

static const struct route routes[] = {
    {"GET", "/v1/calendar", ROLE_VIEWER, show_calendar, "showCalendar", "Show the time zone, shifts and holidays",
     .query = &revision_query_shape, .reply = &calendar_revision_shape},
    {"PUT", "/v1/calendar", ROLE_ENGINEER, revise_calendar, "reviseCalendar", "Store a new revision of the calendar",
     .body = &calendar_revision_shape, .reply = &calendar_revision_shape},
    {0},
};
const struct route_group calendar_routes = {"Calendar", routes};
