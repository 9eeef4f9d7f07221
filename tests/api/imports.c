#include "support/factory.h"

#define RUNS_HEADING "Run,Model,Test,Serial,Control code,Start,Finish,Failed after (h),Cause\n"

static struct reply import(const char *path, const char *table)
{
    return SEND(.method = "POST", .path = FORMAT("/v1/imports/%s", path), .body = table);
}

static const char *run_row(const char *model, const char *run, int panel, const char *failure)
{
    return FORMAT("%s,%s,Room temp life,%sP%d,0A30G,2024-03-01 08:00,2024-05-23 16:00,%s\n", run, model,
                  FORMAT("IMPORT%s", model + strlen("TEST-")), panel, failure);
}

static void check_nothing_stored(const char *model)
{
    CHECK_EQUAL(dig_count(GET("/v1/panels?model=%s", model).json, "items"), 0);
    CHECK_EQUAL(dig_count(GET("/v1/runs?model=%s", model).json, "items"), 0);
}

TEST(past_runs_are_imported_after_a_dry_run_and_only_once)
{
    const char *model = new_model();
    const char *table =
        FORMAT(RUNS_HEADING "%s%s%s%s", run_row(model, "R1", 1, ","), run_row(model, "R2", 2, "700,Inverter"),
               run_row(model, "R1", 3, ",electronics"), run_row(model, "R1", 4, "100,backlight"));

    EXPECT_PROBLEM(422, import("runs", table), "time_zone=");
    const cJSON *trial = EXPECT(200, import("runs?time_zone=Asia/Taipei&dry_run=true", table));
    CHECK_EQUAL(dig_number(trial, "registered_panels"), 4);
    CHECK_EQUAL(dig_number(trial, "runs.0.panels"), 3);
    CHECK(cJSON_IsNull(dig(trial, "runs.0.id")));
    check_nothing_stored(model);

    double id = dig_number(EXPECT(200, import("runs?time_zone=Asia/Taipei", table)), "runs.0.id");
    CHECK_TEXT(dig_text(GET("/v1/runs/%.0f", id).json, "started_at"), "2024-03-01T00:00:00Z");
    EXPECT_PROBLEM(409, import("runs?time_zone=Asia/Taipei", table), "line 2: the panel");
    const cJSON *mtbf = GET("/v1/models/%s/mtbf", model).json;
    CHECK_EQUAL(dig_number(mtbf, "unit_hours"), 2000 + 700 + 0 + 100);
    CHECK_EQUAL(dig_number(mtbf, "failures"), 2);
}

TEST(an_imported_run_may_name_its_equipment_and_its_cycles)
{
    const char *model = new_model();
    const char *chamber = new_equipment("'kind':'thermal_shock_chamber','slots':9,'envelope':{'min_c':-40,'max_c':90}");
    const char *table = FORMAT("model,test,serial,control_code,start,finish,cause,equipment,cycles\n"
                               "%s,thermal-shock,CYCLED1,0A30G,2024-03-01T00:00Z,2024-03-06T00:00Z,,%s,100\n",
                               model, chamber);
    const cJSON *run = GET("/v1/runs/%.0f", dig_number(EXPECT(200, import("runs", table)), "runs.0.id")).json;

    CHECK_TEXT(dig_text(run, "places.0.equipment"), chamber);
    CHECK_EQUAL(dig_number(run, "progress.0.achieved"), 100);
}

TEST(one_bad_line_keeps_the_whole_table_out)
{
    const char *model = new_model();
    const char *const cases[][2] = {
        {run_row(model, "R2", 2, "5,exploded"), "line 3: cause is \"exploded\""},
        {run_row(model, "R2", 2, "soon,unknown"), "line 3: "},
        {run_row(model, "R1", 1, ","), "line 3: "},
        {run_row(model, "R2", 1, ","), "two runs at once"},
        {FORMAT("R1,%s,thb,OTHER1,0A30G,2024-03-01 08:00,2024-05-23 16:00,,\n", model),
         "line 3: the run \"R1\" differs from line 2"},
        {FORMAT("R2,%s,thb,OTHER1,,2024-03-01 08:00,2024-05-23 16:00,,\n", model), "line 3: serial is \"OTHER1\""},
        {FORMAT("R2,%s,thb,OTHER1,0A30G,2024-03-01 08:00,2024-02-23 16:00,,\n", model), "line 3: finish is"},
        {FORMAT("R2,%s,thb,OTHER1,0A30G,2024-03-01 08:00,2924-02-23 16:00,,\n", model), "line 3: "},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct reply reply =
            import("runs?time_zone=UTC", FORMAT(RUNS_HEADING "%s%s", run_row(model, "R1", 1, ","), cases[i][0]));
        CHECK(reply.status == 409 || reply.status == 422);
        CHECK_CONTAINS(dig_text(reply.json, "detail"), cases[i][1]);
    }
    EXPECT_PROBLEM(
        422,
        import("runs",
               "model,test,serial,start,finish,verdict\na,b,c,2024-01-01T00:00:00Z,2024-01-02T00:00:00Z,dead\n"),
        "no place for failures");
    check_nothing_stored(model);
}

TEST(readouts_are_imported_by_running_hours_and_never_twice)
{
    const char *model = new_model();
    text_list panels = new_panels(model, "0A30G", 1);
    const char *run = started_run(model, "room-temp-life", panels);
    const char *key = FORMAT("%s;%s", strrchr(run, '/') + 1, panels.items[0]);
    const char *table = FORMAT("run;serial;hours;Luminance (cd/m2)\n%s;0;200\n%s;1000;180,5\n", key, key);

    RECORD(run, "pause", 100, FORMAT("'until':'%s'", at_hour(150)));
    RECORD(run, "finish", 1050, "");
    EXPECT_PROBLEM(422, import("readouts", FORMAT("%s%s;1001;180\n", table, key)), "line 4: hours is 1001");
    CHECK_EQUAL(dig_number(EXPECT(200, import("readouts", table)), "readouts"), 2);
    EXPECT_PROBLEM(409, import("readouts", table), "line 2: the panel");
    const cJSON *last = dig(GET("%s", run).json, "events.5");
    CHECK_TEXT(dig_text(last, "at"), at_hour(1050));
    CHECK_EQUAL(dig_number(last, "luminance_cd_m2"), 180.5);
}

TEST(life_data_is_kept_analysed_and_exported_but_enters_no_verdict)
{
    const char *model = new_model();
    const char *path = FORMAT("life-data?model=%s&name=Field+returns", model);
    static const char table[] = "time,status,count,cause\n100,F,1,=HYPERLINK(1)\n300,F,1,inverter\n9000,S,500,\n";

    EXPECT(200, import(FORMAT("%s&dry_run=true", path), table));
    CHECK_EQUAL(dig_count(GET("/v1/life-data?model=%s", model).json, "items"), 0);
    double id = dig_number(EXPECT(200, import(path, table)), "life_data_set");
    EXPECT_PROBLEM(409, import(path, table), "name is \"Field returns\"");

    const cJSON *stored = EXPECT(200, GET("/v1/life-data/%.0f", id));
    const char *export = GET("/v1/life-data/%.0f/rows.csv", id).body;
    CHECK_CONTAINS(export, "\"'=HYPERLINK(1)\"");
    const cJSON *again = SUCCEEDS(RUN_WITH_INPUT(export, PANELPROOF, "life", "-", "--json")).json;
    CHECK_EQUAL(dig_number(stored, "units"), 502);
    CHECK_EQUAL(dig_number(again, "weibull.scale"), dig_number(stored, "weibull.scale"));
    CHECK_TEXT(dig_text(again, "by_cause.0.cause"), "=HYPERLINK(1)");
    CHECK_EQUAL(dig_number(GET("/v1/models/%s/mtbf", model).json, "unit_hours"), 0);
}
