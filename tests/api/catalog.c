#include "support/factory.h"

static const cJSON *limit_of(const char *model, const char *group, const char *quantity)
{
    return dig_item(GET("/v1/models/%s", model).json, FORMAT("limits.%s", group), "quantity", quantity);
}

static struct reply put(const char *path, const cJSON *document)
{
    return SEND(.method = "PUT", .path = path, .body = json_print(arena, document));
}

static void set_number(const cJSON *document, const char *path, double value)
{
    REQUIRE(dig(document, path));
    cJSON_SetNumberHelper((cJSON *)dig(document, path), value);
}

TEST(the_plans_hold_the_datasheets_conditions)
{
    static const struct {
        const char *model;
        int tests;
        double lamp_hours, thb_pct, thb_hours, cold_c, shock_high_c, vibration_g, shock_g;
    } sheets[] = {
        {"B154SW01-V1", 13, 10000, 95, 250, -20, 60, 2.16, 200},
        {"B154SW01-VB", 10, 12000, 95, 300, -20, 65, 2.16, 240},
        {"B154SW02-V0", 10, 10000, 90, 300, -25, 65, 3.0, 220},
        {"B154SW02-V3", 10, 10000, 90, 300, -25, 65, 3.0, 220},
        {"B154EW02-V3", 13, 10000, 90, 300, -20, 60, 1.3, 220},
    };

    for (size_t i = 0; i < COUNT_OF(sheets); i++) {
        const cJSON *model = EXPECT(200, GET("/v1/models/%s", sheets[i].model));
        const cJSON *plan = EXPECT(200, GET("/v1/models/%s/plan", sheets[i].model));
        CHECK_TEXT(dig_text(model, "id"), sheets[i].model);
        CHECK_TEXT(dig_text(plan, "model"), sheets[i].model);
        CHECK_EQUAL(dig_number(model, "claims.mtbf.hours"), 30000);
        CHECK_EQUAL(dig_number(model, "claims.lamp_life.hours"), sheets[i].lamp_hours);
        CHECK_EQUAL(dig_count(plan, "tests"), sheets[i].tests);
        CHECK_EQUAL(dig_number(dig_item(plan, "tests", "test", "thb"), "humidity_pct"), sheets[i].thb_pct);
        CHECK_EQUAL(dig_number(dig_item(plan, "tests", "test", "thb"), "hours"), sheets[i].thb_hours);
        CHECK_EQUAL(dig_number(dig_item(plan, "tests", "test", "low-temp-storage"), "temperature_c"), sheets[i].cold_c);
        CHECK_EQUAL(dig_number(dig_item(plan, "tests", "test", "thermal-shock"), "high_c"), sheets[i].shock_high_c);
        CHECK_EQUAL(dig_number(dig_item(plan, "tests", "test", "vibration"), "acceleration_g"), sheets[i].vibration_g);
        CHECK_EQUAL(dig_number(dig_item(plan, "tests", "test", "shock"), "acceleration_g"), sheets[i].shock_g);
        CHECK(cJSON_IsTrue(dig(dig_item(plan, "tests", "test", "room-temp-life"), "extendable")));
    }
}

TEST(contradictions_are_settled_and_tbd_is_never_zero)
{
    const cJSON *uniformity = limit_of("B154SW01-VB", "optical", "uniformity_5_point");

    CHECK(cJSON_IsTrue(dig(uniformity, "tbd")) && !dig(uniformity, "max"));
    CHECK_EQUAL(dig_number(limit_of("B154SW02-V0", "optical", "luminance_cd_m2"), "min"), 300);
    CHECK_EQUAL(dig_number(limit_of("B154SW01-V1", "timing", "clock_mhz"), "typical"), 59.5);
    CHECK_EQUAL(dig_number(limit_of("B154SW01-V1", "backlight", "lamp_ignition_0c_v"), "max"), 1650);
    CHECK_EQUAL(dig_number(limit_of("B154EW02-V3", "backlight", "lamp_current_ma"), "warn_above"), 6.5);
    CHECK_CONTAINS(dig_text(dig_item(GET("/v1/models/B154SW01-V1").json, "notes", "about", "clock_mhz"), "text"),
                   "64.9");
}

TEST(a_sixth_model_is_a_copy_of_a_built_in_file)
{
    const char *file = read_text(SOURCE_DIR "/server/catalog/models/B154EW02-V3.json");
    const char *copy = FORMAT("{\"id\":\"SIXTH\"%s", strchr(file, ','));
    const char *plan = FORMAT("{%s", strchr(read_text(SOURCE_DIR "/schedules/plans/B154EW02-V3.json"), ',') + 1);

    CHECK_EQUAL(dig_number(EXPECT(201, SEND(.method = "POST", .path = "/v1/models", .body = copy)), "revision"), 1);
    EXPECT_PROBLEM(409, SEND(.method = "POST", .path = "/v1/models", .body = copy), "PUT /v1/models/SIXTH");
    EXPECT(201, POST("/v1/panels", "{'serial':'TW0GR452SIXTH7BK0001','model':'sixth','control_code':'3A00G'}"));
    EXPECT_PROBLEM(409, POST("/v1/runs", "{'model':'SIXTH','test':'thb','panels':['TW0GR452SIXTH7BK0001']}"),
                   "has no test plan");
    EXPECT(200, SEND(.method = "PUT", .path = "/v1/models/SIXTH/plan", .body = plan));
    EXPECT(201, POST("/v1/runs", "{'model':'SIXTH','test':'thb','panels':['TW0GR452SIXTH7BK0001']}"));
}

TEST(a_reply_can_be_edited_and_sent_back_but_not_over_a_later_revision)
{
    const char *path = FORMAT("/v1/models/%s", new_model());
    const cJSON *model = GET("%s", path).json;

    CHECK_EQUAL(dig_number(EXPECT(200, put(path, model)), "revision"), 1);
    set_number(model, "claims.mtbf.hours", 40000);
    CHECK_EQUAL(dig_number(EXPECT(200, put(path, model)), "revision"), 2);
    set_number(model, "claims.mtbf.hours", 50000);
    EXPECT_PROBLEM(409, put(path, model), "revision is 1; expected 2");
    CHECK_EQUAL(dig_number(GET("%s?revision=1", path).json, "claims.mtbf.hours"), 30000);
    CHECK_EQUAL(dig_number(GET("%s/mtbf", path).json, "target_hours"), 40000);
    EXPECT(404, GET("%s?revision=3", path));
    EXPECT_PROBLEM(422, put("/v1/models/B154SW01-V1", model), "as in the path");
}

TEST(a_run_keeps_the_conditions_it_was_created_with)
{
    const char *model = new_model();
    const char *run = new_run(model, "low-temp-operation", new_panels(model, "0A30G", 1));
    const cJSON *plan = GET("/v1/models/%s/plan", model).json;

    RECORD(run, "start", 0, "");
    RECORD(run, "finish", 250, "");
    set_number(dig_item(plan, "tests", "test", "low-temp-operation"), "temperature_c", 30);
    CHECK_EQUAL(dig_number(EXPECT(200, put(FORMAT("/v1/models/%s/plan", model), plan)), "revision"), 2);
    CHECK_EQUAL(dig_number(GET("/v1/models/%s/mtbf", model).json, "unit_hours"), 0);
}

TEST(a_senseless_model_or_plan_is_refused_by_field)
{
    static const char *const plans[][2] = {
        {"{'test':'a','kind':'steady','powered':true,'hours':1}", "tests[0].temperature_c is missing"},
        {"{'test':'a','kind':'steady','temperature_c':1,'hours':1}", "tests[0].powered is missing"},
        {"{'test':'a','kind':'steady','powered':true,'temperature_c':1,'hours':1,'on_seconds':5}",
         "on_seconds is given; expected none in a test of the kind steady"},
        {"{'test':'a','kind':'thermal_cycle','powered':false,'low_c':60,'high_c':-20,'dwell_minutes':1,'cycles':1}",
         "low_c is 60"},
        {"{'test':'a','kind':'steady','powered':true,'temperature_c':1,'hours':1,'ours':['huors']}",
         "ours[0] is \"huors\""},
    };
    const char *path = FORMAT("/v1/models/%s/plan", new_model());
    const cJSON *model = GET("/v1/models/B154SW01-V1").json;

    for (size_t i = 0; i < COUNT_OF(plans); i++)
        EXPECT_PROBLEM(422, SEND(.method = "PUT", .path = path, .body = JSON("{'tests':[%s]}", plans[i][0])),
                       plans[i][1]);
    set_number(model, "limits.optical.0.min", 999);
    EXPECT_PROBLEM(422, put("/v1/models/B154SW01-V1", model), "limits.optical[0].min is 999; expected at most typical");
    CHECK_EQUAL(dig_number(GET("%s", path).json, "revision"), 1);
}
