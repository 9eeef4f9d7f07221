/* When a batch can go in and come out, given its machine's windows and the staffed hours. */
#pragma once

#include "schedules/workload.h"

/* Beyond every time of a workload, and safe to add to. */
#define NEVER (INT64_MAX / 4)

/* The staffed periods, with an index that finds the one at a time without a search. Zeroed, it has no shifts. */
struct calendar {
    bool has_shifts;
    period_list staffed;
    unsigned bucket_bits;
    uint32_t *first_of_bucket;
};

/* What a batch asks of the calendar. */
struct stay {
    int64_t earliest_start, latest_start;
    int64_t min_duration, max_duration;
    bool attended;
};

struct slot {
    int64_t start, end;
    size_t window;
};

struct calendar calendar_of(struct arena *arena, const struct workload *workload);

struct stay stay_of(const struct job *job);

/* When a running job comes out. */
int64_t calendar_running_end(const struct calendar *calendar, const struct job *job);

/* Moves the slot to the first start, not before its own, at which the stay begins and ends in staffed hours. */
bool calendar_staff(const struct calendar *calendar, const struct stay *stay, struct slot *slot);

/* Moves the slot on from its start and window to the first place where the stay and its setup fit. */
static inline bool calendar_fit(const struct calendar *calendar, const period_list *windows, const struct stay *stay,
                                int64_t setup_time, struct slot *slot)
{
    for (; slot->window < windows->count; slot->window++) {
        const struct period *window = &windows->items[slot->window];
        slot->start = larger(slot->start, window->open + setup_time);
        slot->end = slot->start + stay->min_duration;
        if (slot->end > window->close)
            continue;
        if (calendar->has_shifts && !calendar_staff(calendar, stay, slot))
            return false;
        if (slot->end <= window->close)
            return slot->start <= stay->latest_start;
    }
    return false;
}
