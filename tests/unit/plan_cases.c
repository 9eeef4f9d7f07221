/* Labs small enough to plan by hand: the best plan, the validator's rules and the obstacles. */
#include "support/test.h"

#include "schedules/plan_json.h"
#include "schedules/workload_json.h"

#define CHAMBER "{'id':'C','capacity':2,'shared':true,'initial_family':'A','windows':[[0,100]]}"
#define OVEN "{'id':'O','capacity':2,'initial_family':'A','windows':[[0,50],[50,100]]}"
#define SHIFTS "'staffed':[[0,10],[20,30],[40,100]],"

/* A job of family A for the chamber, or for the oven. */
#define ON_C(id, more) "{'id':'" id "','family':'A','machines':['C']," more "}"
#define ON_O(id, more) "{'id':'" id "','family':'A','machines':['O']," more "}"
#define B_ON_C(id, more) "{'id':'" id "','family':'B','machines':['C']," more "}"
#define BATCH(machine, start, duration, jobs)                                                                          \
    "{'machine':'" machine "','start':" #start ",'duration':" #duration ",'jobs':[" jobs "]}"

/* A setup takes 1 within a family and 3 between the two, and costs 1 or 7. */
static struct workload lab_of(const char *shifts, const char *jobs)
{
    const char *text = double_quoted(
        FORMAT("{'weights':{'run_time':1,'setup_cost':1,'late_job':1000,'late_time':10,'moved_job':50,'moved_time':1,"
               "'wait_time':1},'families':['A','B'],'setup_time':[[1,3],[3,1]],'setup_cost':[[1,7],[7,1]],%s"
               "'machines':[" CHAMBER "," OVEN "],'jobs':[%s]}",
               shifts, jobs));
    struct workload lab;

    REQUIRE(workload_parse(arena, text, strlen(text), &lab, &problem));
    return lab;
}

static struct plan_report best_report(const struct workload *lab)
{
    struct plan plan;
    struct plan_report report;

    REQUIRE(plan_solve(arena, lab, (struct search_limits){.steps = 10000}, &plan, &problem));
    REQUIRE(plan_report(arena, lab, &plan, &report, &problem));
    return report;
}

/* As "C 1-11 a b; O 4-9 c". */
static const char *outline(const struct plan_report *report)
{
    struct buffer text = {.arena = arena};

    LIST_EACH (batch, report->batches) {
        buffer_join(&text, "; ",
                    FORMAT("%s %d-%d", batch->machine, (int)batch->start, (int)(batch->start + batch->duration)));
        LIST_EACH (job, batch->jobs)
            buffer_join(&text, " ", *job);
    }
    return buffer_string(&text);
}

TEST(the_best_plan_is_found)
{
    static const struct {
        const char *why, *shifts, *jobs, *plan;
        int objective;
    } cases[] = {
        {"nothing to do", "", "", "", 0},
        {"an oven's jobs share a batch", "", ON_O("a", "'min_duration':10") "," ON_O("b", "'min_duration':8"),
         "O 1-11 a b", 10 + 1 + 2},
        {"unless one would stay too long", "",
         ON_O("a", "'min_duration':10") "," ON_O("b", "'min_duration':4,'max_duration':5"), "O 1-5 b; O 6-16 a",
         14 + 2 + 7},
        {"touching windows stay apart", "", ON_O("a", "'min_duration':10,'release':45"), "O 51-61 a", 10 + 1 + 6},
        {"a job joins a running one", "",
         ON_C("a", "'min_duration':30,'running':{'machine':'C','start':-10}") "," ON_C("b", "'min_duration':25"),
         "C -10-20 a; C 0-25 b", 35},
        {"and waits for running ones of another family", "",
         ON_C("a", "'min_duration':30,'running':{'machine':'C','start':-10}") "," B_ON_C(
             "b", "'min_duration':10,'size':5,'running':{'machine':'C','start':-2}") "," ON_C("c", "'min_duration':5"),
         "C -2-8 b; C -10-20 a; C 8-13 c", 30 + 8},
        {"priority decides who is late", "",
         ON_C("a", "'min_duration':10,'due':13") "," B_ON_C("b", "'min_duration':10,'due':13,'priority':2"),
         "C 3-13 b; C 16-26 a", 20 + 14 + 19 + 1000 + 130},
        {"and who is left out", "", ON_C("a", "'min_duration':60") "," B_ON_C("b", "'min_duration':70,'priority':2"),
         "C 3-73 b", 70 + 7 + 3},
        {"a sequence crosses machines", "",
         ON_C("a", "'min_duration':5,'after':'b','gap':4") "," ON_O("b", "'min_duration':10"), "C 15-20 a; O 1-11 b",
         15 + 2 + 16},
        {"a job stays in until somebody comes", SHIFTS, ON_C("a", "'min_duration':12"), "C 1-20 a", 19 + 1 + 1},
        {"or starts later if it may not", SHIFTS, ON_C("a", "'min_duration':12,'max_duration':13"), "C 7-20 a",
         13 + 1 + 7},
        {"an attended job needs one shift", SHIFTS, ON_C("a", "'min_duration':12,'attended':true"), "C 40-52 a",
         12 + 1 + 40},
        {"the day on which the clocks go forward has 23 hours", "'staffed':[[8,17],[31,40]],",
         ON_C("a", "'min_duration':20"), "C 8-31 a", 23 + 1 + 8},
        {"and the one on which they go back has 25", "'staffed':[[8,17],[33,42]],", ON_C("a", "'min_duration':24"),
         "C 8-33 a", 25 + 1 + 8},
        {"others give way to a pin", "",
         ON_C("a", "'min_duration':10") "," B_ON_C("b", "'min_duration':10,'pin':{'start':8}"), "C 8-18 b; C 21-31 a",
         20 + 14 + 29},
        {"an announced start is kept", "", ON_C("a", "'min_duration':10,'announced':{'machine':'C','start':30}"),
         "C 30-40 a", 10 + 1 + 30},
        {"unless it is late", "", ON_C("a", "'min_duration':10,'due':11,'announced':{'machine':'C','start':30}"),
         "C 1-11 a", 10 + 1 + 1 + 50 + 29},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct workload lab = lab_of(cases[i].shifts, cases[i].jobs);
        struct plan_report report = best_report(&lab);
        CHECK_TEXT(outline(&report), cases[i].plan);
        CHECK_THAT(report.score.objective == cases[i].objective, "%s: %d", cases[i].why, (int)report.score.objective);
    }
}

TEST(dispatch_takes_the_earliest_due_date_first_whatever_it_costs)
{
    struct workload lab =
        lab_of("", B_ON_C("a", "'min_duration':50,'due':20") "," ON_C("b", "'min_duration':5,'due':21"));
    struct plan plan;
    struct plan_report report;

    REQUIRE(plan_dispatch(arena, &lab, &plan, &problem) && plan_report(arena, &lab, &plan, &report, &problem));
    CHECK_TEXT(outline(&report), "C 3-53 a; C 56-61 b");
    CHECK_EQUAL(report.score.late_jobs, 2);
    CHECK_EQUAL(best_report(&lab).score.late_jobs, 1);
}

TEST(the_validator_names_each_broken_rule)
{
    static const struct {
        const char *shifts, *job, *batches, *complaint;
    } cases[] = {
        {"", ON_C("a", "'min_duration':5"), BATCH("C", 1, -5, "'a'"), "\"format\": batch 0"},
        {"", ON_C("a", "'min_duration':5"), BATCH("C", 1, 5, "'a','a'"), "\"coverage\": job a on machine C"},
        {"", B_ON_C("a", "'min_duration':5"), BATCH("C", 3, 5, "'z','a'"), "\"family\": job a on machine C"},
        {"", ON_C("a", "'min_duration':5"), BATCH("O", 1, 5, "'a'"), "\"eligibility\": job a on machine O"},
        {"", ON_C("a", "'min_duration':5,'release':2"), BATCH("C", 1, 5, "'a'"), "\"release\": job a"},
        {"", ON_C("a", "'min_duration':5"), BATCH("C", 1, 4, "'a'"), "\"duration\": job a"},
        {"", ON_C("a", "'min_duration':5,'max_duration':6"), BATCH("C", 1, 7, "'a'"), "\"duration\": job a"},
        {"", ON_O("a", "'min_duration':5,'size':2"), BATCH("O", 1, 5, "'a','z'"), "\"capacity\": job a"},
        {"", ON_C("a", "'min_duration':5,'size':2"), BATCH("C", 1, 5, "'z'") "," BATCH("C", 5, 5, "'a'"),
         "\"capacity\": job a"},
        {"", ON_C("a", "'min_duration':5"), BATCH("C", 0, 5, "'a'"), "\"window\": job a"},
        {"", ON_O("a", "'min_duration':5"), BATCH("O", 46, 5, "'a'"), "\"window\": job a"},
        {"", ON_O("a", "'min_duration':5"), BATCH("O", 1, 5, "'z'") "," BATCH("O", 5, 5, "'a'"), "while job z is in"},
        {"", B_ON_C("a", "'min_duration':5"), BATCH("C", 1, 5, "'z'") "," BATCH("C", 5, 5, "'a'"), "while job z is in"},
        {"", ON_O("a", "'min_duration':5"), BATCH("O", 1, 5, "'z'") "," BATCH("O", 6, 5, "'a'"),
         "no time for its setup"},
        {"", ON_C("a", "'min_duration':5,'after':'z'"), BATCH("C", 1, 5, "'a'"), "\"sequence\": job a"},
        {"", ON_C("a", "'min_duration':5,'after':'z','gap':2"), BATCH("O", 1, 5, "'z'") "," BATCH("C", 7, 5, "'a'"),
         "\"sequence\": job a"},
        {"", ON_C("a", "'min_duration':5,'pin':{'start':2}"), BATCH("C", 1, 5, "'a'"), "\"pin\": job a"},
        {"", ON_C("a", "'min_duration':5,'pin':{'machine':'O'}"), BATCH("C", 1, 5, "'a'"), "\"pin\": job a"},
        {SHIFTS, ON_C("a", "'min_duration':5"), BATCH("C", 15, 5, "'a'"), "\"shifts\": job a"},
        {SHIFTS, ON_C("a", "'min_duration':5"), BATCH("C", 6, 5, "'a'"), "\"shifts\": job a"},
        {SHIFTS, ON_C("a", "'min_duration':5,'attended':true"), BATCH("C", 6, 14, "'a'"), "\"attended\": job a"},
        {"", ON_C("a", "'min_duration':5,'running':{'machine':'C','start':9}"), "", "\"running\": job a on machine C"},
        {SHIFTS, ON_C("a", "'min_duration':5,'running':{'machine':'C','start':9}"), BATCH("C", 9, 5, "'a'"),
         "there until 20"},
        {"", ON_C("a", "'min_duration':5,'running':{'machine':'C','start':9}"),
         BATCH("C", 1, 5, "'z'") "," BATCH("C", 9, 5, "'a'"), "\"running\": job z"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct workload lab = lab_of(
            cases[i].shifts, FORMAT("%s,{'id':'z','family':'A','machines':['C','O'],'min_duration':5}", cases[i].job));
        const char *text = double_quoted(FORMAT("{'batches':[%s]}", cases[i].batches));
        struct plan plan;
        struct plan_score score;
        REQUIRE(plan_parse(arena, &lab, text, strlen(text), &plan, &problem));
        CHECK_REFUSED(plan_validate(arena, &lab, &plan, &score, &problem), cases[i].complaint);
        CHECK_EQUAL(problem.kind, PROBLEM_CONFLICT);
    }
}

/* As "late windows 61 b": its state, its obstacle, its earliest end and who is in its way. */
static const char *trouble_of_a(const struct plan_report *report)
{
    for (size_t i = 0; i < report->late.count + report->unplaced.count; i++) {
        bool is_late = i < report->late.count;
        const struct trouble *trouble =
            is_late ? &report->late.items[i] : &report->unplaced.items[i - report->late.count];
        struct buffer text = {.arena = arena};
        if (!text_equal(trouble->job, "a"))
            continue;
        buffer_format(&text, "%s %s", is_late ? "late" : "unplaced", choice_name(obstacle_names, trouble->obstacle));
        if (trouble->earliest_end != NO_INTEGER)
            buffer_format(&text, " %d", (int)trouble->earliest_end);
        LIST_EACH (job, trouble->in_the_way)
            buffer_join(&text, " ", *job);
        return text.bytes;
    }
    return "none";
}

TEST(each_obstacle_is_named)
{
    static const struct {
        const char *shifts, *jobs, *trouble;
    } cases[] = {
        {"", ON_C("a", "'min_duration':5,'due':6"), "none"},
        {"", "{'id':'a','family':'A','machines':[],'min_duration':5}", "unplaced no_machine"},
        {"", ON_C("a", "'min_duration':5,'size':3"), "unplaced too_large"},
        {"", ON_C("a", "'min_duration':5,'due':4"), "late too_long 6"},
        {"", ON_C("a", "'min_duration':5,'due':6,'running':{'machine':'O','start':2}"), "late too_long 7"},
        {"", ON_C("a", "'min_duration':5,'after':'b'") "," ON_O("b", "'min_duration':60"), "unplaced sequence"},
        {"", ON_C("a", "'min_duration':5,'due':20,'after':'b'") "," ON_O("b", "'min_duration':20"), "late sequence 26"},
        {"", ON_C("a", "'min_duration':5,'due':20,'pin':{'start':30}"), "late pin 35"},
        {"", ON_C("a", "'min_duration':5,'pin':{'machine':'O'}"), "unplaced pin"},
        {"",
         ON_C("a", "'min_duration':5,'pin':{'start':9}") "," B_ON_C(
             "b", "'min_duration':20,'running':{'machine':'C','start':0}"),
         "unplaced pin 14 b"},
        {"", ON_O("a", "'min_duration':60,'due':10"), "unplaced windows"},
        {"", ON_O("a", "'min_duration':10,'release':45,'due':58"), "late windows 61"},
        {SHIFTS, ON_C("a", "'min_duration':12,'due':15"), "late shifts 20"},
        {SHIFTS, ON_C("a", "'min_duration':70,'attended':true"), "unplaced shifts"},
        {"",
         ON_C("a", "'min_duration':5,'due':9") "," B_ON_C("b", "'min_duration':20,'running':{'machine':'C','start':0}"),
         "late busy 6 b"},
        {"", ON_C("a", "'min_duration':60") "," B_ON_C("b", "'min_duration':60,'priority':2"), "unplaced busy 61 b"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct workload lab = lab_of(cases[i].shifts, cases[i].jobs);
        struct plan_report report = best_report(&lab);
        CHECK_TEXT(trouble_of_a(&report), cases[i].trouble);
    }
}
