#include "planning/booking.h"

#include "lab/feasibility.h"

#include <math.h>
#include <stdlib.h>

static const char *const status_names[] = {"on_time", "late", "unplaceable", "unplanned", NULL};

static const struct field booking_fields[] = {
    {AS_INTEGER(struct booking, run)},
    {AS_TEXT(struct booking, model)},
    {AS_TEXT(struct booking, control_code), .optional = true},
    {AS_TEXT(struct booking, test)},
    {AS_INTEGER(struct booking, request), .optional = true},
    {AS_INTEGER(struct booking, panels)},
    {AS_INTEGER(struct booking, priority)},
    {AS_CHOICE(struct booking, state, run_state_names)},
    {AS_TEXT(struct booking, equipment), .optional = true},
    {AS_TIME(struct booking, start), .optional = true},
    {AS_TIME(struct booking, end), .optional = true, .doc = "When it can be unloaded."},
    {AS_TIME(struct booking, due), .optional = true},
    {AS_CHOICE(struct booking, status, status_names), .doc = "Unplanned if it came after the plan was made."},
    {AS_NUMBER(struct booking, late_hours), .optional = true},
    {AS_TEXT(struct booking, reason), .optional = true, .doc = "Why it is late or unplaceable."},
    {0},
};
const struct shape booking_shape = {SHAPE_OF(booking)};

struct booking booking_of(const struct run *run)
{
    const struct run_summary *summary = &run->summary;

    return (struct booking){summary->id,
                            summary->model,
                            summary->origin.control_code,
                            summary->test,
                            summary->origin.request,
                            feasibility_panels(run),
                            summary->terms.priority,
                            summary->state,
                            .start = NO_TIME,
                            .end = NO_TIME,
                            .due = summary->terms.due,
                            .status = BOOKING_UNPLANNED,
                            .late_hours = NAN};
}

void booking_judge(struct booking *booking)
{
    bool is_late = booking->due != NO_TIME && booking->end > booking->due;

    booking->status = booking->end == NO_TIME ? BOOKING_UNPLACEABLE : is_late ? BOOKING_LATE : BOOKING_ON_TIME;
    booking->late_hours = is_late ? timestamp_hours_between(booking->due, booking->end) : NAN;
}

static int compare_run(const void *run, const void *booking)
{
    return COMPARE(*(const int64_t *)run, ((const struct booking *)booking)->run);
}

const struct booking *booking_find(booking_list bookings, int64_t run)
{
    return bookings.count ? bsearch(&run, bookings.items, bookings.count, sizeof *bookings.items, compare_run) : NULL;
}
