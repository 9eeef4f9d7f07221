#include "lab/feasibility.h"

#include "lab/completion.h"

#include <math.h>

int64_t feasibility_panels(const struct run *run)
{
    int64_t count = 0;

    LIST_EACH (stay, run->panels)
        count += stay->left_at == NO_TIME;
    if (run->summary.state == RUN_PLANNED && count < run->conditions.sample_size &&
        (!count || run->summary.origin.request != NO_INTEGER))
        return run->conditions.sample_size;
    return count ? count : 1;
}

/* The cycles that are still to be made, each with the slowest transfers that the test allows. */
static double cycling_hours(const struct run *run)
{
    const struct test *test = &run->conditions;

    if (test->kind != TEST_THERMAL_CYCLE || run->traced_cycles.count)
        return NAN;
    return ((double)test->cycles - run->progress.items[0].achieved) * 2 *
           (test->dwell_minutes + test->transfer_minutes) / 60;
}

double feasibility_hours(const struct equipment *equipment, const struct run *run)
{
    double hours = equipment_is_bench(equipment) ? completion_target_hours(run) : completion_remaining_hours(run);

    return equipment_run_hours(equipment, fmax(hours, cycling_hours(run)), feasibility_panels(run));
}

static bool has_room(span_list spans, timestamp from, double hours)
{
    LIST_EACH (span, spans)
        if (timestamp_hours_between(timestamp_later(span->from, from), span->until) > hours)
            return true;
    return false;
}

const char *feasibility_obstacle(struct arena *arena, equipment_list all, const struct run *run, timestamp now)
{
    const char *none_can = equipment_none_can(arena, all, &run->conditions, feasibility_panels(run));
    timestamp from = timestamp_later(now, run->summary.terms.not_before);
    struct buffer causes = {.arena = arena};
    double hours = 0;

    if (none_can)
        return none_can;
    LIST_EACH (equipment, all) {
        if (!equipment_suits(arena, equipment, &run->conditions, feasibility_panels(run)))
            continue;
        span_list calibrated = equipment_calibrated(arena, equipment);
        hours = feasibility_hours(equipment, run);
        if (timestamp_add_hours(from, hours) > now + PLANNING_HORIZON)
            return "it would not end within the three years that are planned";
        if (has_room(equipment_available(arena, equipment), from, hours))
            return NULL;
        buffer_join(&causes, "; ", equipment->id);
        buffer_text(&causes, has_room(calibrated, from, hours) ? " is out of service"
                             : has_room(calibrated, from, 0)   ? "'s calibration expires too soon"
                                                               : " is not calibrated");
    }
    return arena_format(arena, "nothing that suits it is available for %s h on end: %s", text_grouped(hours, 1).text,
                        buffer_string(&causes));
}
