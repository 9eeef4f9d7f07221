#include "support/test.h"

static const cJSON *parse(const char *text)
{
    return json_parse(arena, text, strlen(text), &problem);
}

TEST(what_cjson_lets_through_is_refused_with_its_place)
{
    static const struct {
        const char *text, *message;
    } cases[] = {
        {"{\"a\":1}junk", "\"junk\" at line 1, column 8; expected nothing after the value"},
        {"\"AB\\u0000CD\"", "other than \\u0000"},
        {"\"AB\\uZZZZCD\"", "four hexadecimal digits"},
        {"\"\\ud800\"", "a whole character"},
        {"\"\\udc00x\"", "a whole character"},
        {"\"caf\xE9\"", "\\xE9"},
        {"\"\xC0\xAF\"", "expected UTF-8"},
        {"\"a\nb\"", "line 1, column 3"},
        {"[01]", "a comma or ]"},
        {"[1.]", "a digit after the decimal point"},
        {"[1e]", "a digit in the exponent"},
        {"[NaN]", "expected a value"},
        {"{\"a\":1,\n \"b\":2,\n}", "line 3, column 1; expected a key"},
        {"{\"a\":{\"b\":1,\"\\u0062\":2}}", "the key \"b\" stands twice"},
        {"{\"a\":", "its end"},
        {"", "its end"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]", "at most 32 levels"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_REFUSED(parse(cases[i].text), cases[i].message);
    CHECK_REFUSED(json_parse(arena, "{\"a\":1}\0{}", 10, &problem), "a NUL byte");
}

TEST(json_as_editors_save_it_reads_the_same)
{
    CHECK_TEXT(dig_text(parse("\xEF\xBB\xBF{\"a\":\"\xC3\xA9\"}\r\n"), "a"), "\xC3\xA9");
    CHECK_TEXT(dig_text(json_parse(arena, "\xFF\xFE[\0\"\0\xE9\0\"\0]\0", 12, &problem), "0"), "\xC3\xA9");
    CHECK_TEXT(dig_text(json_parse(arena, "\0[\0\"\0\xE9\0\"\0]", 10, &problem), "0"), "\xC3\xA9");
    CHECK_TEXT(dig_text(parse("[\"\\ud83d\\ude00\"]"), "0"), "\xF0\x9F\x98\x80");
}

TEST(a_value_is_printed_with_every_digit)
{
    static const char text[] =
        "{\"a\":[9007199254740991,0.30000000000000004,-7,1e-07],\"b\":{},\"c\":[true,false,null,\"\\\"\"]}";

    CHECK_TEXT(json_print(arena, parse(text)), text);
    CHECK_TEXT(json_print(arena, parse("[1e999]")), "[null]");
}

TEST(any_bytes_are_written_as_valid_json_and_text_comes_back_whole)
{
    struct dice dice = {1};

    for (int round = 0; round < 2000; round++) {
        char text[12] = "";
        struct buffer written = {.arena = arena};
        for (size_t i = 0; i + 1 < sizeof text; i++)
            text[i] = (char)(1 + dice_below(&dice, round % 2 ? 255 : 127));
        json_write_text(&written, text);
        const cJSON *read = parse(written.bytes);
        REQUIRE(read);
        if (round % 2 == 0)
            CHECK_TEXT(read->valuestring, text);
    }
}

TEST(damaged_json_is_refused_by_our_check_or_read_by_cjson)
{
    static const char sound[] = "{\"a\":[1,-2.5e3,true,null,{\"b\":\"c\\n\\u00e9\"}],\"d\":{}}";
    static const char noise[] = "{}[]\",:\\u0e.-1 \xC3";
    struct dice dice = {2};

    for (int round = 0; round < 5000; round++) {
        char *text = arena_text(arena, sound);
        text[dice_below(&dice, sizeof sound - 1)] = noise[dice_below(&dice, sizeof noise - 1)];
        CHECK(parse(text) || strstr(problem.detail, "expected"));
    }
}
