/* Prints a made-up lab of 40 machines and 1,000 runs for `panelproof plan solve`. Times are minutes since 1970. */
#include "common/list.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { HOUR = 60, DAY = 24 * HOUR, WEEK = 7 * DAY, HORIZON = 104 * WEEK };
enum { NOW = 20094 * DAY + 8 * HOUR }; /* a Monday morning */
enum { RUNS = 1000, REQUEST_WEEKS = 16 };
enum kind { CLIMATE, THERMAL_SHOCK, RACK, SHAKER, SHOCK, ESD };

static const struct equipment {
    const char *name;
    int count, slots, conditions, setup_minutes;
} equipment[] = {
    [CLIMATE] = {"climate", 22, 40, 18, 120}, [THERMAL_SHOCK] = {"thermal-shock", 4, 24, 3, 90},
    [RACK] = {"rack", 8, 80, 4, 20},          [SHAKER] = {"shaker", 2, 1, 4, 45},
    [SHOCK] = {"shock", 2, 1, 3, 30},         [ESD] = {"esd", 2, 1, 2, 10},
};

/* What a request asks for. A test that follows uses the panels of the one before it. */
static const struct test {
    const char *name;
    enum kind kind;
    int first_condition, conditions, minutes;
    bool follows;
} tests[] = {
    {"thb", CLIMATE, 0, 3, 300 * HOUR},
    {"hot-operation", CLIMATE, 3, 3, 300 * HOUR},
    {"cold-operation", CLIMATE, 6, 3, 300 * HOUR},
    {"hot-storage", CLIMATE, 9, 3, 240 * HOUR},
    {"cold-storage", CLIMATE, 12, 3, 240 * HOUR, true},
    {"cold-start", CLIMATE, 15, 3, 3 * HOUR},
    {"thermal-shock", THERMAL_SHOCK, 0, 3, 100 * HOUR},
    {"on-off", RACK, 0, 2, 170 * HOUR},
    {"life", RACK, 2, 2, 2000 * HOUR},
    {"vibration", SHAKER, 0, 4, 90},
    {"shock", SHOCK, 0, 3, 30, true},
    {"esd", ESD, 0, 2, 10, true},
};

static int roll(int limit)
{
    static unsigned short state[3] = {1, 2, 3};

    return (int)(nrand48(state) % limit);
}

static const char *comma(int index)
{
    return index ? "," : "";
}

static int print_families(void)
{
    int count = 0;

    printf("\"families\":[");
    for (const struct equipment *kind = equipment; kind < equipment + COUNT_OF(equipment); kind++)
        for (int condition = 0; condition < kind->conditions; condition++)
            printf("%s\"%s-%d\"", comma(count++), kind->name, condition);
    printf("],\n");
    return count;
}

/* A changeover takes longer, the further apart the two conditions are. */
static void print_matrix(const char *name, int families, int least)
{
    printf("\"%s\":[", name);
    for (int from = 0; from < families; from++) {
        printf("%s[", comma(from));
        for (int to = 0; to < families; to++)
            printf("%s%d", comma(to), from == to ? 0 : least + least * abs(from - to) / 10);
        printf("]");
    }
    printf("],\n");
}

static void print_shifts(void)
{
    printf("\"staffed\":[");
    for (int day = 0; day < HORIZON / DAY; day++)
        if (day % 7 < 5 && day % 45 != 44)
            printf("%s[%d,%d]", comma(day), NOW + day * DAY, NOW + day * DAY + 10 * HOUR);
    printf("],\n");
}

static void print_machines(int families)
{
    int count = 0;

    printf("\"machines\":[");
    for (const struct equipment *kind = equipment; kind < equipment + COUNT_OF(equipment); kind++) {
        for (int number = 0; number < kind->count; number++) {
            int maintenance = NOW + (4 + roll(40)) * WEEK;
            printf("%s{\"id\":\"%s%d\",\"initial_family\":\"%s-0\",", comma(count++), kind->name, number, kind->name);
            print_matrix("setup_time", families, kind->setup_minutes);
            printf("\"capacity\":%d,\"shared\":%s,\"windows\":[[%d,%d],[%d,%d]]}\n",
                   number % 3 == 2 ? (kind->slots + 1) / 2 : kind->slots, kind->slots > 1 ? "true" : "false", NOW,
                   maintenance, maintenance + 2 * DAY, NOW + HORIZON - roll(40) * WEEK);
        }
    }
    printf("],\n");
}

static void print_run(int request, const struct test *test, int release, int due, int priority)
{
    const struct equipment *kind = &equipment[test->kind];
    int condition = test->first_condition + roll(test->conditions), listed = 0;

    printf("{\"id\":\"%d-%s\",\"family\":\"%s-%d\",\"size\":%d,\"release\":%d,\"due\":%d,\"min_duration\":%d,"
           "\"priority\":%d,\"attended\":%s,",
           request, test->name, kind->name, condition, kind->slots > 1 ? 5 + 5 * roll(3) : 1, release,
           due + (test->minutes > 1000 * HOUR ? test->minutes : 0), test->minutes, priority,
           test->minutes < 8 * HOUR ? "true" : "false");
    if (test->follows)
        printf("\"after\":\"%d-%s\",\"gap\":%d,", request, test[-1].name, 2 * HOUR);
    if (request == 0 && !test->follows && test->minutes > DAY)
        printf("\"running\":{\"machine\":\"%s%d\",\"start\":%d},", kind->name, test->first_condition, NOW - 3 * DAY);
    printf("\"machines\":[");
    /* Not every climate chamber reaches every condition. */
    for (int number = 0; number < kind->count; number++)
        if (test->kind != CLIMATE || (number + condition / 3) % 3)
            printf("%s\"%s%d\"", comma(listed++), kind->name, number);
    printf("]}\n");
}

static void print_runs(void)
{
    printf("\"jobs\":[");
    for (int request = 0, count = 0; count < RUNS; request++) {
        int release = NOW + (request < 8 ? 0 : roll(REQUEST_WEEKS * 7) * DAY), due = release + (24 + roll(21)) * DAY;
        int priority = roll(10) ? 1 + roll(10) : 100;
        for (const struct test *test = tests; test < tests + COUNT_OF(tests) && count < RUNS; test++) {
            printf("%s", comma(count++));
            print_run(request, test, release, due, priority);
        }
    }
    printf("]");
}

int main(void)
{
    printf("{\"weights\":{\"run_time\":1,\"setup_cost\":1,\"late_job\":20000,\"late_time\":20,\"moved_job\":2000,"
           "\"moved_time\":1,\"wait_time\":1},\n");
    int families = print_families();
    print_matrix("setup_cost", families, 100);
    print_shifts();
    print_machines(families);
    print_runs();
    printf("}\n");
    return 0;
}
