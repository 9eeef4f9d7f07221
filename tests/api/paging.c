/* Lists that are paged by blocks, against plain SQL, with ids spread as in a table of many blocks. */
#include "support/line.h"

/* `field` of each item, from pages of two. */
static const char *walk(const char *list, const char *field, bool newest_first)
{
    struct buffer found = {.arena = arena};

    for (const char *after = "0"; after;) {
        const cJSON *page =
            EXPECT(200, GET("%s&limit=2&after=%s&newest_first=%s", list, after, newest_first ? "true" : "false"));
        const cJSON *item;
        cJSON_ArrayForEach (item, dig(page, "items"))
            buffer_join(&found, " ", dig_text(item, field));
        after = cJSON_GetStringValue(dig(page, "next"));
    }
    return buffer_string(&found);
}

static void check_list(const char *list, const char *field, const char *rows)
{
    for (int back = 0; back < 2; back++)
        CHECK_TEXT(walk(list, field, back),
                   shared_sql(FORMAT("SELECT coalesce(string_agg(serial, ' ' ORDER BY key %s), '')"
                                     " FROM (%s) r (key, serial)",
                                     back ? "DESC" : "", rows)));
}

#define STEPS "SELECT s.id, serial FROM step_record s JOIN panel p ON p.id = panel_id WHERE "

TEST(a_filtered_list_has_each_row_once_across_blocks)
{
    use_own_server();
    const char *model = new_model_with_route("[{'step':'a'},{'step':'b'}]");
    for (unsigned i = 0; i < 24; i++) {
        const char *serial = FORMAT("PAGED%03u", i);
        EXPECT(201, POST("/v1/panels", "{'serial':'%s','model':'%s','control_code':'%s','at':'2024-01-01T00:00:00Z'}",
                         serial, model, i >= 15 && i < 21 ? "0B30G" : "0A30G"));
        /* The last one comes late. */
        STEP(serial, "a",
             FORMAT("'at':'2024-03-%02uT%02u:00:00Z','components':[{'kind':'cell','lot':'L%u'}]%s",
                    i == 23 ? 3 : 1 + i / 2, i % 2 * 12, i % 3, i % 5 == 4 ? ",'defect':'mura'" : ""));
        shared_sql("SELECT setval(s, nextval(s) + 1022) FROM "
                   "unnest('{panel_id_seq,step_record_id_seq,component_id_seq}'::regclass[]) s");
    }
    CHECK_TEXT(shared_sql("SELECT count(DISTINCT id >> 12) FROM step_record"), "6");

    check_list("/v1/steps?step=a", "serial", STEPS "true");
    check_list("/v1/steps?control_code=0b30g", "serial", STEPS "s.control_code = '0B30G'");
    check_list("/v1/steps?defect=mura&result=failed&station=admin", "serial", STEPS "defect = 'mura'");
    check_list("/v1/steps?defect=scratch", "serial", STEPS "false");
    check_list("/v1/steps?from=2024-03-09T12:00:00Z", "serial", STEPS "at >= '2024-03-09T12:00:00Z'");
    check_list("/v1/steps?until=2024-03-04T00:00:00Z", "serial", STEPS "at < '2024-03-04T00:00:00Z'");
    check_list("/v1/steps?from=2024-03-03T06:00:00Z&until=2024-03-05T12:00:00Z", "serial",
               STEPS "at BETWEEN '2024-03-03T06:00:00Z' AND '2024-03-05T11:00:00Z'");
    check_list("/v1/panels?stage=repair", "serial", "SELECT id, serial FROM panel WHERE stage = 'repair'");
    check_list("/v1/components?lot=L1", "panel", "SELECT id, serial FROM panel WHERE right(serial, 3)::int % 3 = 1");

    const char *const holds[][2] = {
        {"'lot':'L1'", "right(serial, 3)::int % 3 = 1"},
        {"'control_code':'XB30G'", "control_code = '0B30G'"},
        {"'station':'admin','from':'2024-03-11T00:00:00Z'", "serial BETWEEN 'PAGED020' AND 'PAGED022'"},
        {"'lot':'L2','from':'2024-03-03T00:00:00Z','until':'2024-03-05T00:00:00Z'",
         "serial IN ('PAGED005', 'PAGED008', 'PAGED023')"},
        {"'until':'2024-01-02T00:00:00Z','control_code':'0A30G'", "control_code = '0A30G'"},
    };
    for (size_t i = 0; i < COUNT_OF(holds); i++) {
        const cJSON *hold = EXPECT(201, POST("/v1/holds", "{%s,'reason':'r'}", holds[i][0]));
        check_list(FORMAT("/v1/holds/%zu/panels?format=json", i + 1), "serial",
                   FORMAT("SELECT id, serial FROM panel WHERE %s", holds[i][1]));
        CHECK_TEXT(FORMAT("%.0f", dig_number(hold, "panels")),
                   shared_sql(FORMAT("SELECT count(*) FROM panel WHERE %s", holds[i][1])));
    }
}
