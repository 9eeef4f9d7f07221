#include "support/test.h"

#include "lab/timeline.h"

enum { PANELS = 4, HOURS = 60 };

static struct run run_of_panels(void)
{
    struct run run = {.conditions = {.kind = TEST_STEADY, .powered = true, .hours = HOURS}};

    for (int64_t id = 0; id < PANELS; id++)
        LIST_ADD(arena, run.panels)->panel_id = id;
    return run;
}

static void add(struct run *run, enum event_type type, int64_t hour, int64_t panel_id)
{
    struct run_event event = {
        .id = (int64_t)run->events.count, .type = type, .at = hour * MICROSECONDS_PER_HOUR, .panel_id = panel_id};

    *LIST_ADD(arena, run->events) = event;
}

/* Plays a lab hour by hour with a counter for each panel, writing down at most one event an hour. */
static void simulate(struct dice *dice, struct run *run, int *expected_hours)
{
    int hours[PANELS] = {0};
    bool is_out[PANELS] = {false};
    bool is_running = true;

    add(run, EVENT_START, 0, NO_INTEGER);
    for (int hour = 1; hour <= HOURS && !run_has_ended(run); hour++) {
        unsigned roll = dice_below(dice, 40);
        unsigned panel = dice_below(dice, PANELS);
        size_t events_before = run->events.count;
        for (int i = 0; i < PANELS; i++)
            hours[i] += is_running && !is_out[i];
        if (roll < 4) {
            add(run, is_running ? EVENT_PAUSE : EVENT_RESUME, hour, NO_INTEGER);
            is_running = !is_running;
        } else if (roll < 6 && !is_out[panel]) {
            add(run, roll == 4 ? EVENT_FAILURE : EVENT_REMOVE, hour, panel);
            is_out[panel] = true;
        } else if (roll == 6) {
            add(run, EVENT_INSPECTION, hour, NO_INTEGER);
        } else if (roll == 7) {
            add(run, hour % 2 ? EVENT_FINISH : EVENT_ABORT, hour, NO_INTEGER);
            run->summary.state = RUN_FINISHED;
        }
        if (run->events.count > events_before) /* hours count only once something is on record after them */
            memcpy(expected_hours, hours, sizeof hours);
    }
}

TEST(exposure_matches_an_hour_by_hour_count_in_any_order_of_entry)
{
    struct dice dice = {3};

    for (int round = 0; round < 500; round++) {
        struct run run = run_of_panels();
        int expected_hours[PANELS] = {0};
        simulate(&dice, &run, expected_hours);
        for (size_t i = run.events.count; i > 1; i--) {
            struct run_event *other = &run.events.items[dice_below(&dice, (unsigned)i)];
            struct run_event moved = run.events.items[i - 1];
            run.events.items[i - 1] = *other;
            *other = moved;
        }
        REQUIRE(timeline_replay(arena, &run, &problem));
        for (size_t i = 0; i < run.panels.count; i++)
            CHECK_EQUAL(run.panels.items[i].running_hours, expected_hours[i]);
    }
}

TEST(only_the_on_phases_are_powered)
{
    const struct test on_off = {
        .kind = TEST_POWER_CYCLE, .powered = true, .hours = 150, .cycles = 30000, .on_seconds = 10, .off_seconds = 10};
    const struct test hot_start = {
        .kind = TEST_START, .powered = true, .soak_minutes = 60, .cycles = 5, .on_seconds = 300, .off_seconds = 300};

    CHECK_NEAR(test_powered_hours(&on_off, 150), 75, 1e-12);
    CHECK_NEAR(test_powered_hours(&on_off, 35 / 3600.0), 20 / 3600.0, 1e-12);
    CHECK_NEAR(test_required_hours(&on_off), 166.667, 1e-5);
    CHECK_EQUAL(test_powered_hours(&hot_start, 1), 0);
    CHECK_NEAR(test_powered_hours(&hot_start, 1.2), 7 / 60.0, 1e-12);
    CHECK_NEAR(test_powered_hours(&hot_start, 500), 25 / 60.0, 1e-12);
}
