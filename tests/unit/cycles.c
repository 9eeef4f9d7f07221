#include "support/test.h"

#include "common/shape_read.h"
#include "lab/timeline.h"
#include "lab/trace.h"

/* So many minutes at a temperature, read once a minute; at NAN, not read. */
struct leg {
    int minutes;
    double temperature_c;
};

#define HOT(minutes)                                                                                                   \
    {                                                                                                                  \
        (minutes), 60                                                                                                  \
    }
#define COLD(minutes)                                                                                                  \
    {                                                                                                                  \
        (minutes), -20                                                                                                 \
    }
#define MOVING(minutes)                                                                                                \
    {                                                                                                                  \
        (minutes), 20                                                                                                  \
    }
#define UNREAD(minutes)                                                                                                \
    {                                                                                                                  \
        (minutes), NAN                                                                                                 \
    }

static struct run cycled(const struct leg *legs)
{
    static const char test[] =
        "{\"test\":\"t\",\"kind\":\"thermal_cycle\",\"powered\":false,\"low_c\":-20,\"high_c\":60,"
        "\"dwell_minutes\":30,\"transfer_minutes\":5,\"cycles\":100}";
    struct run run = {0};
    reading_list readings = {0};
    timestamp at = 0;

    REQUIRE(shape_parse(arena, &test_shape, test, strlen(test), &run.conditions, &problem));
    *LIST_ADD(arena, readings) = (struct reading){at, 20, NAN};
    for (; legs->minutes; legs++) {
        for (int minute = 0; minute < legs->minutes; minute++) {
            at += MICROSECONDS_PER_MINUTE;
            if (!isnan(legs->temperature_c))
                *LIST_ADD(arena, readings) = (struct reading){at, legs->temperature_c, NAN};
        }
    }
    *LIST_ADD(arena, readings) = (struct reading){at += MICROSECONDS_PER_MINUTE, 20, NAN};
    *LIST_ADD(arena, run.events) = (struct run_event){.id = 1, .type = EVENT_START, .panel_id = NO_INTEGER};
    *LIST_ADD(arena, run.events) = (struct run_event){.id = 2, .type = EVENT_FINISH, .at = at, .panel_id = NO_INTEGER};
    *LIST_ADD(arena, run.places) =
        (struct place){.until = at,
                       .has_readings = true,
                       .trace = trace_draw(arena, &run.conditions, readings, 10 * MICROSECONDS_PER_MINUTE)};
    REQUIRE(timeline_replay(arena, &run, &problem));
    return run;
}

#define CYCLED(...) cycled((const struct leg[]){__VA_ARGS__, {0}})
#define CYCLES(...) (CYCLED(__VA_ARGS__).progress.items[0].achieved)

TEST(a_cycle_is_a_full_dwell_on_each_side)
{
    CHECK_EQUAL(CYCLES(HOT(30), MOVING(2), COLD(30), MOVING(2), HOT(30), MOVING(2), COLD(30)), 2);
    CHECK_EQUAL(CYCLES(COLD(30), HOT(30), COLD(30)), 1);
    CHECK_EQUAL(CYCLES(HOT(29), COLD(30), HOT(29), COLD(30)), 0);
    CHECK_EQUAL(CYCLES(HOT(30), MOVING(2), HOT(30)), 0);
    CHECK_EQUAL(CYCLES(HOT(30), {40, -17.9}), 0);
    CHECK_EQUAL(CYCLES(HOT(30), {40, -18}), 1);
    CHECK_EQUAL(CYCLES(HOT(15), {1, 63}, HOT(15), COLD(30)), 0);
    CHECK_EQUAL(CYCLES(COLD(30), HOT(1), {2, 63}, HOT(30)), 1);
}

TEST(a_slow_transfer_or_a_gap_breaks_a_cycle)
{
    CHECK_EQUAL(CYCLES(HOT(30), MOVING(5), COLD(30)), 1);
    CHECK_EQUAL(CYCLES(HOT(30), MOVING(6), COLD(30)), 0);
    CHECK_EQUAL(CYCLES(HOT(30), {2, 72}, COLD(30)), 1);
    CHECK_EQUAL(CYCLES(HOT(30), {2, 73}, COLD(30)), 0);
    CHECK_EQUAL(CYCLES(HOT(20), UNREAD(60), HOT(20), COLD(30)), 0);
    CHECK_EQUAL(CYCLES(HOT(40), UNREAD(60), COLD(40)), 0);
    CHECK_EQUAL(CYCLES(HOT(40), UNREAD(60), COLD(40), HOT(30)), 1);
}

TEST(a_chamber_that_sticks_on_one_side_is_out_of_tolerance)
{
    CHECK_EQUAL(CYCLED(MOVING(10), HOT(30), MOVING(2), COLD(30), MOVING(2), HOT(20)).out_of_tolerance_hours, 0);
    CHECK_EQUAL(CYCLED(HOT(30), COLD(210), HOT(30)).out_of_tolerance_hours, 2);
}
