/* The schedule: the plan in force, brought up to date with what has happened since. */
#include "planning/routes.h"

#include "access/installation.h"
#include "lab/feasibility.h"
#include "planning/icalendar.h"
#include "planning/outlook.h"

#include <inttypes.h>
#include <string.h>

/* A start this much overdue, or an end this much later than booked, calls for a new plan. */
#define LEEWAY MICROSECONDS_PER_HOUR

struct schedule_query {
    const char *equipment;
};

static const struct field schedule_query_fields[] = {
    {AS_TEXT(struct schedule_query, equipment), .optional = true, .doc = "Only this equipment."},
    {0},
};
static const struct shape schedule_query_shape = {SHAPE_OF(schedule_query)};

struct schedule {
    int64_t plan;
    const char *time_zone;
    text_list replan_because;
    booking_list bookings;
};

static const struct field schedule_fields[] = {
    {AS_INTEGER(struct schedule, plan), .optional = true, .doc = "The one in force."},
    {AS_TEXT(struct schedule, time_zone), .doc = "The lab's."},
    {AS_TEXTS(struct schedule, replan_because), .doc = "What has overtaken that plan; empty while it holds."},
    {AS_LIST(struct schedule, bookings, booking), .doc = "Every run that has not ended, by its start."},
    {0},
};
static const struct shape schedule_shape = {SHAPE_OF(schedule)};

static bool is_available(struct arena *arena, const struct equipment *equipment, timestamp from, timestamp until)
{
    const struct span *window = spans_find(equipment_available(arena, equipment), from);

    return window && until <= window->until;
}

/* These two fill in the booking, and yield what is amiss with it, or NULL. */
static const char *follow_open(struct arena *arena, const struct outlook *outlook, const struct run *run,
                               const struct booking *planned, struct booking *booking)
{
    const struct equipment *host = outlook_host(outlook, run);

    booking->equipment = host ? host->id : NULL;
    booking->start = host ? run_current_place(run)->from : run->summary.started_at;
    booking->end = timestamp_later(outlook_expected_end(outlook, run), booking->start + MICROSECONDS_PER_MINUTE);
    booking_judge(booking);
    if (booking->status == BOOKING_LATE)
        booking->reason = "it is under way, and still needs that long";
    if (!host)
        return NULL;
    if (!planned || !text_equal(planned->equipment, host->id))
        return "is in equipment that the plan did not give it";
    if (booking->end > planned->end + LEEWAY)
        return "will end later than planned";
    return is_available(arena, host, outlook->now, booking->end)
               ? NULL
               : "will outlast its equipment's calibration or meet its maintenance";
}

static const char *follow_waiting(struct arena *arena, const struct outlook *outlook, const struct run *run,
                                  const struct booking *planned, struct booking *booking)
{
    const struct pin *pin = run->summary.pin;

    if (!planned || !planned->equipment || planned->state != run->summary.state ||
        (run_is_open(run) && planned->start <= run_current_place(run)->from)) {
        const char *obstacle = feasibility_obstacle(arena, outlook->equipment, run, outlook->now);
        bool was_left_out = planned && !planned->equipment;
        booking->reason = obstacle ? obstacle : was_left_out ? planned->reason : NULL;
        booking->status = booking->reason ? BOOKING_UNPLACEABLE : BOOKING_UNPLANNED;
        return booking->reason ? NULL : "has no place yet";
    }
    booking->equipment = planned->equipment;
    booking->start = planned->start;
    booking->end = planned->end;
    booking_judge(booking);
    if (booking->status == BOOKING_LATE)
        booking->reason = planned->reason ? planned->reason : "its due date was brought forward";
    if (!is_available(arena, outlook_equipment(outlook, planned->equipment), planned->start, planned->end))
        return "is booked in equipment that is not available then";
    if (planned->start + LEEWAY < outlook->now)
        return "should have started";
    bool pin_differs = pin && ((pin->equipment && !text_equal(pin->equipment, planned->equipment)) ||
                               (pin->start >= outlook->now && pin->start != planned->start));
    return pin_differs || planned->due != booking->due || planned->priority != booking->priority ||
                   planned->panels < booking->panels || planned->start < run->summary.terms.not_before
               ? "was changed since"
               : NULL;
}

static int compare_starts(const void *a, const void *b)
{
    const struct booking *first = a;
    const struct booking *second = b;
    timestamp first_start = span_of(NO_TIME, first->start).until;
    timestamp second_start = span_of(NO_TIME, second->start).until;

    return first_start != second_start ? COMPARE(first_start, second_start) : COMPARE(first->run, second->run);
}

static bool load_schedule(struct request *request, struct schedule *schedule)
{
    const struct schedule_query *query = request->query;
    struct arena *arena = request->arena;
    struct outlook outlook;

    if (!outlook_load(request->tx, timestamp_now(), &outlook))
        return false;
    const struct equipment *only = outlook_equipment(&outlook, query->equipment);
    if (query->equipment && !only)
        return problem_field(request->problem, "equipment", "is %s; expected an id of /v1/equipment",
                             text_quote(query->equipment).text);
    *schedule = (struct schedule){outlook.plan, outlook.calendar.time_zone};
    LIST_EACH (run, outlook.runs) {
        bool needs_place = !run_is_open(run) || (run_current_place(run) && !outlook_host(&outlook, run));
        struct booking booking = booking_of(run);
        const char *amiss = (needs_place ? follow_waiting : follow_open)(
            arena, &outlook, run, booking_find(outlook.bookings, run->summary.id), &booking);
        if (only && !text_equal(only->id, booking.equipment))
            continue;
        *LIST_ADD(arena, schedule->bookings) = booking;
        if (amiss)
            *LIST_ADD(arena, schedule->replan_because) =
                arena_format(arena, "Run %" PRId64 " (%s) %s.", booking.run, booking.test, amiss);
    }
    LIST_SORT(schedule->bookings, compare_starts);
    return true;
}

static bool show_schedule(struct request *request)
{
    struct schedule schedule;

    return load_schedule(request, &schedule) && reply_with(request, &schedule);
}

static bool export_table(struct request *request)
{
    struct schedule schedule;

    return load_schedule(request, &schedule) && reply_csv(request, "schedule.csv", &booking_shape, &schedule.bookings);
}

static bool export_calendar(struct request *request)
{
    struct schedule schedule;
    const char *origin;

    if (!load_schedule(request, &schedule) || !installation_id(request->tx, &origin))
        return false;
    const char *text = icalendar_of(request->arena, schedule.bookings, origin,
                                    schedule.plan == NO_INTEGER ? 0 : schedule.plan, timestamp_now());
    return reply_bytes(request, (struct bytes){text, strlen(text)});
}

static const struct route routes[] = {
    {"GET", "/v1/schedule", ROLE_VIEWER, show_schedule, "showSchedule",
     "Say what goes where and when, and what is late", .query = &schedule_query_shape, .reply = &schedule_shape},
    {"GET", "/v1/schedule.csv", ROLE_VIEWER, export_table, "exportSchedule", "Export that as a table",
     .query = &schedule_query_shape, .reply_type = CSV_TYPE},
    {"GET", "/v1/schedule.ics", ROLE_VIEWER, export_calendar, "exportScheduleCalendar", "Export that as iCalendar",
     .query = &schedule_query_shape, .reply_type = "text/calendar; charset=utf-8"},
    {0},
};
const struct route_group schedule_routes = {"Planning", routes};
