/* The dashboard's files, and the routes that exist for it. Its pages are tested in tests/browser/. */
#include "support/factory.h"

TEST(the_page_needs_no_token_and_allows_nothing_from_elsewhere)
{
    struct reply page = SEND(.method = "GET", .path = "/", .token = "");

    CHECK(page.status == 200);
    CHECK_CONTAINS(page.body, "assets/script.js");
    CHECK_CONTAINS(page.headers, "Content-Security-Policy: default-src 'none'; script-src 'self';");
    CHECK(!strstr(page.headers, "unsafe") && !strstr(page.body, "//"));
    EXPECT_PROBLEM(404, GET("/assets/..%%2Fadmin-token"), "");
}

TEST(the_script_is_gzipped_only_for_a_client_that_takes_it)
{
    struct reply plain = SEND(.method = "GET", .path = "/assets/script.js", .header = "Accept-Encoding: gzip;q=0");
    struct reply packed = SEND(.method = "GET", .path = "/assets/script.js", .header = "Accept-Encoding: br, gzip");

    CHECK(!strstr(plain.headers, "Content-Encoding") && strstr(plain.body, "Panelproof"));
    CHECK_CONTAINS(packed.headers, "Content-Encoding: gzip");
    CHECK(packed.body_size < plain.body_size && memcmp(packed.body, "\x1f\x8b", 2) == 0);
}

TEST(a_list_pages_from_its_newest_to_its_oldest)
{
    const char *model = new_model();
    text_list serials = new_panels(model, "0A30G", 3);
    const char *path = FORMAT("/v1/panels?model=%s&newest_first=true&limit=2", model);
    const cJSON *first = EXPECT(200, GET("%s", path));
    const cJSON *second = EXPECT(200, GET("%s&after=%s", path, dig_text(first, "next")));

    CHECK_TEXT(dig_text(first, "items.0.serial"), serials.items[2]);
    CHECK_TEXT(dig_text(first, "items.1.serial"), serials.items[1]);
    CHECK_TEXT(dig_text(second, "items.0.serial"), serials.items[0]);
    CHECK(cJSON_IsNull(dig(second, "next")));
}

TEST(a_lookup_names_what_was_scanned_or_says_why_not)
{
    const char *serial = new_panels(new_model(), "0A30G", 1).items[0];
    const cJSON *found = EXPECT(200, GET("/v1/lookup?scan=%%5DC0%s", serial));
    const cJSON *unknown = EXPECT(200, GET("/v1/lookup?scan=095200000000999991"));

    CHECK_TEXT(dig_text(found, "kind"), "panel");
    CHECK_TEXT(dig_text(found, "id"), serial);
    CHECK(cJSON_IsNull(dig(unknown, "id")));
    CHECK_CONTAINS(dig_text(unknown, "reason"), "095200000000999991");
    EXPECT_PROBLEM(422, GET("/v1/lookup"), "scan");
}
