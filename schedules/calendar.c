#include "schedules/calendar.h"

enum { BUCKETS_A_PERIOD = 4 };

struct calendar calendar_of(struct arena *arena, const struct workload *workload)
{
    struct calendar calendar = {.has_shifts = workload->has_shifts, .staffed = workload->staffed};
    const struct period *periods = calendar.staffed.items;
    size_t count = calendar.staffed.count;

    if (!count)
        return calendar;
    uint64_t span = (uint64_t)(periods[count - 1].close - periods[0].open);
    while (span >> calendar.bucket_bits >= BUCKETS_A_PERIOD * count)
        calendar.bucket_bits++;
    calendar.first_of_bucket = arena_array(arena, BUCKETS_A_PERIOD * count, sizeof(uint32_t));
    uint32_t first = 0;
    for (uint64_t bucket = 0; bucket <= span >> calendar.bucket_bits; bucket++) {
        while (periods[first].close < periods[0].open + (int64_t)(bucket << calendar.bucket_bits))
            first++;
        calendar.first_of_bucket[bucket] = first;
    }
    return calendar;
}

struct stay stay_of(const struct job *job)
{
    bool is_pinned = job->pin.start != NO_INTEGER;

    return (struct stay){.earliest_start = is_pinned ? larger(job->release, job->pin.start) : job->release,
                         .latest_start = is_pinned ? job->pin.start : NEVER,
                         .min_duration = job->min_duration,
                         .max_duration = job->max_duration == NO_INTEGER ? NEVER : job->max_duration,
                         .attended = job->attended};
}

/* The first staffed period that has not closed before `time`, or NULL. */
static inline const struct period *period_from(const struct calendar *calendar, int64_t time)
{
    const struct period *period = calendar->staffed.items;

    if (!calendar->staffed.count || time > period[calendar->staffed.count - 1].close)
        return NULL;
    if (time > period->open)
        period += calendar->first_of_bucket[(uint64_t)(time - period->open) >> calendar->bucket_bits];
    while (period->close < time)
        period++;
    return period;
}

int64_t calendar_running_end(const struct calendar *calendar, const struct job *job)
{
    int64_t end = job->running.start + job->min_duration;
    const struct period *period = calendar->has_shifts ? period_from(calendar, end) : NULL;

    return period ? larger(end, period->open) : end;
}

static bool attend(const struct calendar *calendar, const struct stay *stay, struct slot *slot)
{
    const struct period *period = period_from(calendar, slot->start + stay->min_duration);

    for (; period && period < calendar->staffed.items + calendar->staffed.count; period++) {
        slot->start = larger(slot->start, period->open);
        slot->end = slot->start + stay->min_duration;
        if (slot->end <= period->close)
            return true;
    }
    return false;
}

bool calendar_staff(const struct calendar *calendar, const struct stay *stay, struct slot *slot)
{
    if (stay->attended)
        return attend(calendar, stay, slot);
    for (const struct period *loading; (loading = period_from(calendar, slot->start));) {
        slot->start = larger(slot->start, loading->open);
        const struct period *unloading = period_from(calendar, slot->start + stay->min_duration);
        if (!unloading)
            return false;
        slot->end = larger(slot->start + stay->min_duration, unloading->open);
        if (slot->end - slot->start <= stay->max_duration)
            return true;
        slot->start = slot->end - stay->max_duration;
    }
    return false;
}
