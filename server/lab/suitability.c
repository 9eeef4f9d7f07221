/* Which equipment can run which test, and in words why not. */
#include "lab/equipment.h"

#include <inttypes.h>
#include <math.h>

#define RUNS(kind) (1U << TEST_##kind)

static const unsigned tests_of_kind[] = {
    [EQUIPMENT_CLIMATE_CHAMBER] = RUNS(STEADY) | RUNS(START),
    [EQUIPMENT_THERMAL_SHOCK_CHAMBER] = RUNS(THERMAL_CYCLE),
    [EQUIPMENT_POWER_CYCLING_RACK] = RUNS(POWER_CYCLE) | RUNS(START),
    [EQUIPMENT_BURN_IN_RACK] = RUNS(STEADY),
    [EQUIPMENT_SHAKER] = RUNS(VIBRATION),
    [EQUIPMENT_SHOCK_MACHINE] = RUNS(SHOCK),
    [EQUIPMENT_ESD_BENCH] = RUNS(ESD),
};

static const char *const host_of_test[] = {
    [TEST_STEADY] = "chamber",   [TEST_THERMAL_CYCLE] = "thermal shock chamber",
    [TEST_START] = "chamber",    [TEST_POWER_CYCLE] = "power-cycling rack",
    [TEST_VIBRATION] = "shaker", [TEST_SHOCK] = "shock machine",
    [TEST_ESD] = "ESD bench",
};

/* One thing that a test asks of equipment. */
struct demand {
    bool is_met;
    const char *verb, *verb_third, *object;
};
typedef LIST_OF(struct demand) demand_list;

static bool runs_kind(const struct equipment *equipment, enum test_kind kind)
{
    LIST_EACH (other, equipment->also_runs)
        if (*other == kind)
            return true;
    return tests_of_kind[equipment->kind] & 1U << kind;
}

static void demand_level(struct arena *arena, demand_list *demands, double level, double least, double most,
                         const char *unit)
{
    if (!isnan(level))
        *LIST_ADD(arena, *demands) = (struct demand){level >= least && level <= most, "reach", "reaches",
                                                     arena_format(arena, "%g %s", level, unit)};
}

/* The same list, in the same order, for any equipment. */
static demand_list demands_of(struct arena *arena, const struct equipment *equipment, const struct test *test)
{
    const struct envelope *can = &equipment->envelope;
    double slack_c = isnan(can->min_c) ? test_tolerance_c(test) : 0;
    double min_c = isnan(can->min_c) ? ROOM_TEMPERATURE_C - slack_c : can->min_c;
    double max_c = isnan(can->max_c) ? ROOM_TEMPERATURE_C + slack_c : can->max_c;
    bool powers = can->powers_panels || equipment->kind == EQUIPMENT_POWER_CYCLING_RACK ||
                  equipment->kind == EQUIPMENT_BURN_IN_RACK || equipment->kind == EQUIPMENT_ESD_BENCH;
    demand_list demands = {0};

    demand_level(arena, &demands, test->temperature_c, min_c, max_c, "C");
    demand_level(arena, &demands, test->low_c, min_c, max_c, "C");
    demand_level(arena, &demands, test->high_c, min_c, max_c, "C");
    demand_level(arena, &demands, test_held_humidity_pct(test), can->min_humidity_pct, can->max_humidity_pct, "% RH");
    demand_level(arena, &demands, test->acceleration_g, 0, can->max_g, "G");
    demand_level(arena, &demands, test->min_frequency_hz, can->min_frequency_hz, can->max_frequency_hz, "Hz");
    demand_level(arena, &demands, test->max_frequency_hz, can->min_frequency_hz, can->max_frequency_hz, "Hz");
    demand_level(arena, &demands, test->contact_kv, 0, can->max_contact_kv, "kV by contact");
    demand_level(arena, &demands, test->air_kv, 0, can->max_air_kv, "kV through air");
    if (test->powered)
        *LIST_ADD(arena, demands) = (struct demand){powers, "power", "powers", "panels"};
    return demands;
}

static size_t count_met(demand_list demands)
{
    size_t met = 0;

    while (met < demands.count && demands.items[met].is_met)
        met++;
    return met;
}

const char *equipment_lack(struct arena *arena, const struct equipment *equipment, const struct test *test)
{
    if (!runs_kind(equipment, test->kind))
        return arena_format(arena, "run tests of the kind %s", choice_name(test_kind_names, test->kind));

    demand_list demands = demands_of(arena, equipment, test);
    LIST_EACH (demand, demands)
        if (!demand->is_met)
            return arena_format(arena, "%s %s", demand->verb, demand->object);
    return NULL;
}

bool equipment_suits(struct arena *arena, const struct equipment *equipment, const struct test *test, int64_t panels)
{
    return !equipment->retired && (equipment_is_bench(equipment) || panels <= equipment->slots) &&
           !equipment_lack(arena, equipment, test);
}

/* The equipment that comes nearest names the cause. */
const char *equipment_none_can(struct arena *arena, equipment_list all, const struct test *test, int64_t panels)
{
    const char *host = host_of_test[test->kind];
    demand_list nearest = {0};
    int64_t most_slots = 0;

    LIST_EACH (equipment, all) {
        if (equipment->retired || !runs_kind(equipment, test->kind))
            continue;
        if (equipment_suits(arena, equipment, test, panels))
            return NULL;
        demand_list demands = demands_of(arena, equipment, test);
        if (count_met(demands) == demands.count && equipment->slots > most_slots)
            most_slots = equipment->slots;
        if (count_met(demands) >= count_met(nearest))
            nearest = demands;
    }
    if (most_slots)
        return arena_format(arena,
                            "no %s that suits the test holds %" PRId64 " panels; the largest has %" PRId64 " slots",
                            host, panels, most_slots);
    if (!nearest.items)
        return arena_format(arena, "the lab has no %s", host);

    const struct demand *unmet = &nearest.items[count_met(nearest)];
    struct buffer met = {.arena = arena};
    for (const struct demand *demand = nearest.items; demand < unmet; demand++)
        buffer_join(&met, " and ", demand->object);
    return arena_format(arena, "no %s %s%s%s%s %s", host, met.size ? "that reaches " : "", buffer_string(&met),
                        met.size ? " also " : "", unmet->verb_third, unmet->object);
}
