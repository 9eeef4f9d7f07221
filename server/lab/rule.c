#include "lab/rule.h"

#include "lab/exposure.h"

#include <math.h>

/* Hours are sums of microseconds, and a requirement that is met exactly is met. */
#define ROUNDING 1e-9

struct measuring {
    const struct run *run;
    const struct test *test;
    int64_t panel_id;
    timestamp until;
    struct standing standing;
};

static void add(struct measuring *measuring, const char *name, double required, double achieved)
{
    bool is_met = achieved + ROUNDING >= required;

    measuring->standing.criteria[measuring->standing.count++] = (struct criterion){name, required, achieved, is_met};
    measuring->standing.is_met &= is_met;
}

static bool concerns(const struct measuring *measuring, const struct run_event *report)
{
    return report->effective_at <= measuring->until &&
           (report->panel_id == NO_INTEGER || report->panel_id == measuring->panel_id);
}

double rule_cycle_hours(const struct test *test)
{
    if (test->kind == TEST_THERMAL_CYCLE)
        return 2 * test->dwell_minutes / 60;
    return test->cycles == NO_INTEGER ? 0 : (test->on_seconds + test->off_seconds) / 3600;
}

/* The most cycles that can have been made under the test's conditions by then. A start counts as the panel lights. */
static double cycles_possible(const struct measuring *measuring, timestamp at)
{
    const struct test *test = measuring->test;
    double hours = spans_hours(measuring->run->cycling, at);

    if (test->kind == TEST_START && at >= measuring->run->soaked_at)
        hours += rule_cycle_hours(test);
    else if (test->kind == TEST_POWER_CYCLE)
        hours += test->off_seconds / 3600;
    return fmax(floor(hours / rule_cycle_hours(test) + ROUNDING), 0);
}

/* Reports give totals. What is reported before it was possible, such as a start during the soak, never counts. Nor do
 * as many as could have been made under the wrong conditions since the report before. */
static double reported_cycles(const struct measuring *measuring)
{
    double reported = 0;
    double counted = 0;
    double amiss_hours = 0;

    LIST_EACH (report, measuring->run->reports) {
        if (!concerns(measuring, *report))
            continue;
        timestamp at = (*report)->effective_at;
        double total = (double)(*report)->progress->cycles;
        double now_amiss_hours = spans_hours(measuring->run->miscycling, at);
        double doubtful = ceil((now_amiss_hours - amiss_hours) / rule_cycle_hours(measuring->test) - ROUNDING);
        counted = fmin(counted + fmax(total - reported - doubtful, 0), fmin(total, cycles_possible(measuring, at)));
        reported = total;
        amiss_hours = now_amiss_hours;
    }
    return counted;
}

static double longest_soak_minutes(const struct measuring *measuring)
{
    double hours = 0;

    LIST_EACH (span, measuring->run->earning)
        hours = fmax(hours, timestamp_hours_between(span->from, timestamp_earlier(span->until, measuring->until)));
    return fmin(hours * 60, measuring->test->soak_minutes);
}

static double traced_cycles(const struct measuring *measuring)
{
    double count = 0;

    LIST_EACH (cycle, measuring->run->traced_cycles)
        count += cycle->until <= measuring->until;
    return count;
}

static bool counts_on_bench(const struct measuring *measuring, const struct run_event *report)
{
    return concerns(measuring, report) && !(report->progress->acceleration_g < measuring->test->acceleration_g);
}

static double pulses_on(const struct measuring *measuring, enum side side)
{
    double total = 0;

    LIST_EACH (report, measuring->run->reports)
        if ((*report)->progress->side == side && counts_on_bench(measuring, *report))
            total = (double)(*report)->progress->pulses;
    return total;
}

/* The axes are shaken in turn, so a report counts only for the time that the others leave. */
static double minutes_on(const struct measuring *measuring, enum axis axis)
{
    double minutes[AXIS_Z + 1] = {0};

    LIST_EACH (report, measuring->run->reports) {
        const struct progress_report *said = (*report)->progress;
        if (!said->axis || !counts_on_bench(measuring, *report))
            continue;
        double others = minutes[AXIS_X] + minutes[AXIS_Y] + minutes[AXIS_Z] - minutes[said->axis];
        minutes[said->axis] =
            fmin(said->minutes, exposure_hours(measuring->run, (*report)->effective_at) * 60 - others);
    }
    return minutes[axis];
}

/* The fewest in which its shakers can take the sample. */
static double loads_needed(const struct run *run)
{
    double panels = fmin((double)run->panels.count, (double)run->conditions.sample_size);
    double loads = NAN;

    LIST_EACH (place, run->places)
        loads = fmin(loads, ceil(panels / (double)place->slots));
    return fmax(loads, 1);
}

static bool is_class_allowed(const struct test *test, const struct progress_report *report)
{
    return report->performance_class[0] <= test->performance_class[0];
}

static double highest_kv(const struct measuring *measuring, enum discharge discharge, double polarity)
{
    double highest = 0;

    LIST_EACH (report, measuring->run->reports) {
        const struct progress_report *said = (*report)->progress;
        if (concerns(measuring, *report) && said->discharge == discharge && is_class_allowed(measuring->test, said))
            highest = fmax(highest, said->kv * polarity);
    }
    return highest;
}

static void measure_bench(struct measuring *measuring, double hours)
{
    static const char *const axes[] = {"minutes_x", "minutes_y", "minutes_z"};
    static const char *const sides[] = {"pulses_x+", "pulses_x-", "pulses_y+", "pulses_y-", "pulses_z+", "pulses_z-"};
    const struct test *test = measuring->test;

    if (test->kind == TEST_VIBRATION) {
        for (enum axis axis = AXIS_X; axis <= AXIS_Z; axis++)
            add(measuring, axes[axis - 1], test->minutes_per_axis, minutes_on(measuring, axis));
        add(measuring, "hours", loads_needed(measuring->run) * test_required_hours(test), hours);
    } else if (test->kind == TEST_SHOCK) {
        for (enum side side = SIDE_FIRST; side <= SIDE_LAST; side++)
            add(measuring, sides[side - 1], (double)test->pulses_per_side, pulses_on(measuring, side));
    } else {
        add(measuring, "contact_kv+", test->contact_kv, highest_kv(measuring, DISCHARGE_CONTACT, 1));
        add(measuring, "contact_kv-", test->contact_kv, highest_kv(measuring, DISCHARGE_CONTACT, -1));
        add(measuring, "air_kv+", test->air_kv, highest_kv(measuring, DISCHARGE_AIR, 1));
        add(measuring, "air_kv-", test->air_kv, highest_kv(measuring, DISCHARGE_AIR, -1));
    }
}

struct standing rule_measure(const struct run *run, int64_t panel_id, timestamp until)
{
    const struct test *test = &run->conditions;
    struct measuring measuring = {run, test, panel_id, until, {.is_met = true}};
    double hours = exposure_hours(run, until);

    switch (test->kind) {
    case TEST_STEADY:
        add(&measuring, "hours", test->hours, hours);
        break;
    case TEST_THERMAL_CYCLE:
        add(&measuring, "cycles", (double)test->cycles, traced_cycles(&measuring) + reported_cycles(&measuring));
        break;
    case TEST_POWER_CYCLE:
        add(&measuring, "cycles", (double)test->cycles, reported_cycles(&measuring));
        if (!isnan(test->hours))
            add(&measuring, "hours", test->hours, hours);
        break;
    case TEST_START:
        add(&measuring, "starts", (double)test->cycles, reported_cycles(&measuring));
        add(&measuring, "soak_minutes", test->soak_minutes, longest_soak_minutes(&measuring));
        add(&measuring, "hours", test_required_hours(test) - test->off_seconds / 3600, hours);
        break;
    default:
        measure_bench(&measuring, hours);
    }
    return measuring.standing;
}

bool rule_check_report(const struct test *test, const struct progress_report *report, struct problem *problem)
{
    const char *given = progress_measure(report);
    const char *wanted = test->kind == TEST_VIBRATION ? "axis"
                         : test->kind == TEST_SHOCK   ? "side"
                         : test->kind == TEST_ESD     ? "discharge"
                                                      : "cycles";

    if (test->kind == TEST_STEADY)
        return problem_field(problem, "type", "is progress; %s counts hours by itself, and takes no reports",
                             test->test);
    return text_equal(given, wanted) ||
           problem_field(problem, given, "is given; expected %s in a report on %s", wanted, test->test);
}

bool rule_report_is_failure(const struct test *test, const struct progress_report *report)
{
    return report->discharge && !is_class_allowed(test, report) &&
           fabs(report->kv) <= (report->discharge == DISCHARGE_AIR ? test->air_kv : test->contact_kv);
}
