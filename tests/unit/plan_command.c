#include "support/process.h"

#define EXAMPLE (SOURCE_DIR "/docs/examples/lab.json")

/* The example, with the first `old` replaced. */
static const char *example_with(const char *old, const char *new)
{
    const char *text = read_text(EXAMPLE), *place = strstr(text, double_quoted(old));

    REQUIRE(place);
    return FORMAT("%.*s%s%s", (int)(place - text), text, double_quoted(new), place + strlen(old));
}

TEST(plan_solve_prints_a_plan_that_plan_check_accepts)
{
    struct finished solved = SUCCEEDS(RUN(PANELPROOF, "plan", "solve", EXAMPLE, "--steps", "20000", "--threads", "2"));

    CHECK_EQUAL(dig_count(solved.json, "batches"), 5);
    CHECK_EQUAL(dig_number(solved.json, "score.late_jobs"), 0);
    CHECK_TEXT(dig_text(solved.json, "unplaced.0.job"), "cold-c");
    CHECK_TEXT(dig_text(solved.json, "unplaced.0.obstacle"), "too_large");
    CHECK_TEXT(SUCCEEDS(RUN_WITH_INPUT(solved.output, PANELPROOF, "plan", "check", EXAMPLE, "-", "--json")).output,
               solved.output);
    CHECK_CONTAINS(SUCCEEDS(RUN_WITH_INPUT(solved.output, PANELPROOF, "plan", "check", EXAMPLE, "-")).output,
                   "keeps every rule");
}

TEST(plan_solve_without_time_dispatches_and_says_why_a_job_is_late)
{
    struct finished solved = SUCCEEDS(RUN(PANELPROOF, "plan", "solve", EXAMPLE, "--seconds", "0"));

    CHECK_TEXT(dig_text(solved.json, "late.0.job"), "cold-b");
    CHECK_EQUAL(dig_number(solved.json, "late.0.late_by"), 39);
    CHECK_TEXT(dig_text(solved.json, "late.0.obstacle"), "busy");
    CHECK_TEXT(dig_text(solved.json, "late.0.in_the_way.0"), "cold-a");
}

TEST(plan_solve_ends_by_the_clock)
{
    CHECK_EQUAL(dig_count(SUCCEEDS(RUN(PANELPROOF, "plan", "solve", EXAMPLE, "--seconds", "0.05")).json, "batches"), 5);
}

TEST(plan_check_refuses_a_broken_plan)
{
    const char *stranger = double_quoted("{'batches':[{'machine':'shaker','start':9,'duration':3,'jobs':['x']}]}");
    const char *empty = double_quoted("{'batches':[]}");

    CHECK_FAILS(RUN_WITH_INPUT(stranger, PANELPROOF, "plan", "check", EXAMPLE, "-"), 1, "batches[0].jobs[0] is \"x\"");
    CHECK_FAILS(RUN_WITH_INPUT(empty, PANELPROOF, "plan", "check", EXAMPLE, "-"), 1, "\"running\": job thb-a");
}

TEST(plan_solve_names_the_field_at_fault)
{
    static const struct {
        const char *old, *new, *complaint;
    } cases[] = {
        {"'family': '-20C'", "'family': '-25C'", "jobs[3].family is \"-25C\"; expected one of the families"},
        {"['shaker']", "['shaker', 'drum']", "jobs[2].machines[1] is \"drum\""},
        {"{'machine': 'chamber-2'}", "{'machine': 'x'}", "jobs[4].pin.machine is \"x\""},
        {"'id': 'cold-b'", "'id': 'cold-a'", "jobs[4] repeats the name \"cold-a\""},
        {"[2, 0, 4, 1]", "[2, 0, 4]", "setup_time[1] is \"[2,0,4]\"; expected a list of 4 numbers"},
        {", [1, 1, 1, 0]", "", "setup_time has 3 rows; expected 4"},
        {"[5, 0, 12, 0]", "[5, 0, -12, 0]", "setup_cost[1][2] is -12"},
        {"[8, 17]", "[8, 17.5]", "staffed[0][1] is 17.5"},
        {"[78, 185]", "[59, 185]", "machines[1].windows[1] is [59, 185]; expected it to open after"},
        {"[78, 185]", "[78, 70]", "machines[1].windows[1] is [78, 70]; expected it to open before"},
        {"'attended': true", "'after': 'cold-a'", "after leads back to the job itself"},
        {"'min_duration': 3", "'min_duration': 0", "jobs[2].min_duration is 0"},
        {"'min_duration': 3", "'min_duration': 3, 'max_duration': 2", "jobs[2].max_duration is 2"},
        {"'priority': 5", "'priority': 5000", "jobs[1].priority is 5000"},
        {"'priority': 5", "'urgency': 5", "jobs[1].urgency is not a known field"},
        {", 'start': -10", "", "jobs[0].running has only one part"},
        {"'due': 41", "'due': 1e15", "jobs[2].due is 1000000000000000"},
        {"'late_time': 20", "'late_time': -1", "weights.late_time is -1"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *text = example_with(cases[i].old, cases[i].new);
        CHECK_FAILS(RUN_WITH_INPUT(text, PANELPROOF, "plan", "solve", "-"), 1, cases[i].complaint);
    }
}

TEST(plan_solve_refuses_weights_that_could_overflow)
{
    const char *text = double_quoted("{'weights':{'late_time':1e12},'families':['A'],'machines':[],'jobs':[{'id':'a',"
                                     "'family':'A','min_duration':1e9,'due':0,'machines':[]}]}");

    CHECK_FAILS(RUN_WITH_INPUT(text, PANELPROOF, "plan", "solve", "-"), 1, "weights allow a cost of 1.0e+21");
}
