#include "support/factory.h"

static struct reply enrol(const char *serial, const char *model, const char *control_code)
{
    return POST("/v1/panels", "{'serial':'%s','model':'%s','control_code':'%s'}", serial, model, control_code);
}

TEST(the_control_code_gives_revision_and_components)
{
    const cJSON *panel = EXPECT(201, enrol("cn-0gr452-12345-7bk-0001-a00", "B154EW02-V3", "3a17g"));

    CHECK_TEXT(dig_text(panel, "serial"), "CN0GR452123457BK0001A00");
    CHECK_TEXT(dig_text(panel, "control_code"), "3A17G");
    CHECK_TEXT(dig_text(panel, "hw_revision"), "3A");
    CHECK_TEXT(dig_text(dig_item(panel, "components", "kind", "inverter"), "name"), "Foxconn with MPS");
    EXPECT_PROBLEM(422, enrol("CN0GR452123457BK0002", "B154EW02-V3", "4A17G"),
                   "control_code is \"4A17G\"; expected 3AXXG");
}

TEST(a_ppid_is_one_panel_with_or_without_its_revision)
{
    EXPECT(201, enrol("CN0GR452123457BK0003", "B154EW02-V3", "3A17G"));
    EXPECT_PROBLEM(409, enrol("CN0GR452123457BK0003A01", "B154EW02-V3", "3A17G"), "was registered at");
    CHECK_TEXT(dig_text(GET("/v1/panels/CN0GR452123457BK0003A01").json, "serial"), "CN0GR452123457BK0003");
}

TEST(a_registration_is_checked_against_its_model)
{
    EXPECT_PROBLEM(422, enrol("12345", "B154SW01-V1", "0A30G"), "serial is \"12345\"");
    EXPECT_PROBLEM(422, enrol("11S42T0332Z1ZC7A900001", "B154SW01", "0A30G"), "model is \"B154SW01\"");
    EXPECT_PROBLEM(422, enrol("11S42T0332Z1ZC7A900001", "B154SW01-V1", "0A30"), "control_code");
    EXPECT_PROBLEM(
        422, POST("/v1/panels", "{'serial':'WEEK0001','model':'B154SW02-V3','control_code':'0A30G','week':'05/54'}"),
        "yy/ww");
    EXPECT_PROBLEM(
        422,
        POST("/v1/panels",
             "{'serial':'WEEK0001','model':'B154SW02-V3','control_code':'0A30G','at':'2999-01-01T00:00:00Z'}"),
        "in the future");
    EXPECT(404, GET("/v1/panels/11S42T0332Z1ZC7A900001"));

    const cJSON *panel = EXPECT(201, enrol("11S42T0332Z1ZC7A900001", "B154SW01-V1", "OA30G"));
    CHECK_TEXT(dig_text(panel, "control_code"), "OA30G");
    CHECK(cJSON_IsNull(dig(panel, "hw_revision")));
}

TEST(of_many_stations_with_one_serial_exactly_one_succeeds)
{
    const char *body = JSON("{'serial':'RACE0001','model':'%s','control_code':'0A30G'}", new_model());
    struct message writes[24];
    int created = 0;

    for (size_t i = 0; i < COUNT_OF(writes); i++)
        writes[i] = (struct message){.method = "POST", .path = "/v1/panels", .body = body};
    const struct reply *replies = http_send_together(writes, COUNT_OF(writes));
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        created += replies[i].status == 201;
        CHECK(replies[i].status == 201 || replies[i].status == 409);
    }
    CHECK_EQUAL(created, 1);
    CHECK_EQUAL(dig_count(GET("/v1/panels/RACE0001").json, "history"), 1);
}

TEST(registrations_that_share_a_commit_each_get_their_own_answer)
{
    static const long statuses[] = {409, 409, 422, 403};
    const char *model = new_model();
    const char *known = new_panels(model, "0A30G", 1).items[0];
    const char *tokens[] = {new_token("station"), new_token("engineer"), new_token("viewer")};
    struct message writes[40];

    EXPECT(201, POST("/v1/components", "{'serial':'%s','aliases':['SHAREDALIAS1']}", known));
    for (size_t round = 0; round <= COUNT_OF(statuses); round++) {
        size_t odd = round < COUNT_OF(statuses) ? 30 : COUNT_OF(writes);
        for (size_t i = 0; i < COUNT_OF(writes); i++) {
            const char *serial = i == odd && round < 3 ? ((const char *[]){known, "SHAREDALIAS1", "?"})[round]
                                                       : FORMAT("SHARED%zu%03zu", round, i);
            writes[i] =
                (struct message){.method = "POST",
                                 .path = "/v1/panels",
                                 .token = tokens[i == odd && round == 3 ? 2 : i % 2],
                                 .key = FORMAT("shared %zu %zu", round, i),
                                 .body = JSON("{'serial':'%s','model':'%s','control_code':'0A30G'}", serial, model)};
        }
        const struct reply *replies = http_send_together(writes, COUNT_OF(writes));
        for (size_t i = 0; i < COUNT_OF(writes); i++) {
            EXPECT(i == odd ? statuses[round] : 201, replies[i]);
            if (i == odd)
                continue;
            const cJSON *panel = GET("/v1/panels/%s", dig_text(replies[i].json, "serial")).json;
            CHECK_TEXT(dig_text(panel, "serial"), FORMAT("SHARED%zu%03zu", round, i));
            CHECK_EQUAL(dig_count(panel, "history"), 1);
            CHECK_TEXT(dig_text(panel, "history.0.recorded_by"), i % 2 ? "a engineer" : "a station");
        }
    }
    CHECK_EQUAL(dig_count(GET("/v1/panels?model=%s&limit=1000", model).json, "items"), 1 + 5 * 40 - 4);
}

TEST(a_correction_is_a_new_event_with_a_reason)
{
    const char *model = new_model();
    const char *serial = new_panels(model, "0A30G", 2).items[0];
    const char *path = FORMAT("/v1/panels/%s/corrections", serial);

    EXPECT_PROBLEM(422, POST(path, "{'control_code':'0B30G'}"), "reason is missing");
    EXPECT_PROBLEM(422, POST(path, "{'model':'B154SW01-V1','reason':'r'}"), "11S number");
    EXPECT_PROBLEM(409, POST(path, "{'control_code':'0A30G','reason':'r'}"), "already");
    EXPECT(201, SEND(.method = "POST", .path = path, .token = new_token("engineer"),
                     .body = JSON("{'control_code':'0B30G','reason':'misread'}")));

    const cJSON *panel = GET("/v1/panels/%s", serial).json;
    CHECK_TEXT(dig_text(panel, "history.0.detail.control_code"), "0A30G");
    CHECK_TEXT(dig_text(panel, "history.0.recorded_by"), "admin");
    CHECK_TEXT(dig_text(panel, "history.1.detail.reason"), "misread");
    CHECK_TEXT(dig_text(panel, "history.1.recorded_by"), "a engineer");
    const cJSON *listed = GET("/v1/panels?model=%s&control_code=0b30g", model).json;
    CHECK_EQUAL(dig_count(listed, "items"), 1);
    CHECK_TEXT(dig_text(listed, "items.0.serial"), serial);
    CHECK_CONTAINS(shared_sql("DELETE FROM panel_event"), "never edited");
}

TEST(a_panels_label_is_the_strip_with_its_own_values)
{
    const char *by_command = FORMAT("%s/strip.png", scratch_folder(arena));

    EXPECT(201, POST("/v1/panels",
                     "{'serial':'LABEL001','model':'B154SW02-V3','control_code':'0A30G','at':'2024-12-30T10:00:00Z'}"));
    struct reply reply = GET("/v1/panels/LABEL001/label?dpi=203");
    const char *by_api = scratch_file("api.png", reply.body, reply.body_size);
    CHECK_CONTAINS(RUN("ZXingReader", by_api).output, "\"LABEL001\"");
    SUCCEEDS(RUN(PANELPROOF, "label", "render", "panel-strip", "--set=serial=LABEL001", "--set=model=B154SW02-V3",
                 "--set=control_code=0A30G", "--set=week=25/01", "--dpi=203", "--output", by_command));
    SUCCEEDS(RUN("cmp", by_api, by_command));
    EXPECT_PROBLEM(422, GET("/v1/panels/LABEL001/label?dpi=1"), "expected 203, 300 or 600");
}

TEST(a_ppid_under_the_wrong_model_is_still_one_panel)
{
    EXPECT(201, enrol("CN0GR452123457BK0004", "B154SW01-VB", "3A17G"));
    EXPECT_PROBLEM(409, enrol("CN0GR452123457BK0004A00", "B154EW02-V3", "3A17G"), "as B154SW01-VB");
    EXPECT(201, POST("/v1/panels/CN0GR452123457BK0004/corrections", "{'model':'B154EW02-V3','reason':'r'}"));
    EXPECT_PROBLEM(409, enrol("CN0GR452123457BK0004A00", "B154SW01-VB", "3A17G"), "as B154EW02-V3");

    /* Plain serials that only look like one PPID. */
    EXPECT(201, enrol("AB000000000001110000001", "B154SW01-VB", "3A17G"));
    EXPECT(201, enrol("AB000000000001110000002", "B154SW01-VB", "3A17G"));
}
