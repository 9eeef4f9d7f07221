#include "support/test.h"

#include "common/shape_read.h"
#include "common/shape_write.h"

enum colour { RED = 1, BLUE };
static const char *const colour_names[] = {"red", "blue", NULL};

struct dot {
    int64_t count;
    enum colour colour;
};
static const struct field dot_fields[] = {
    {AS_INTEGER(struct dot, count), .max = 9999},
    {AS_CHOICE(struct dot, colour, colour_names), .fallback = "red"},
    {0},
};
static const struct shape dot_shape = {SHAPE_OF(dot)};

struct sheet {
    const char *name;
    double size_mm;
    LIST_OF(struct dot) dots;
};
static const struct field sheet_fields[] = {
    {AS_TEXT(struct sheet, name), .max = 4},
    {AS_NUMBER(struct sheet, size_mm), .optional = true},
    {AS_LIST(struct sheet, dots, dot), .optional = true, .max_items = 2},
    {0},
};
static const struct shape sheet_shape = {SHAPE_OF(sheet)};

static bool parse(const char *text, struct sheet *sheet)
{
    return shape_parse(arena, &sheet_shape, double_quoted(text), strlen(text), sheet, &problem);
}

TEST(a_problem_names_the_field_the_value_and_what_was_expected)
{
    static const struct {
        const char *text, *detail, *pointer;
    } cases[] = {
        {"{'name':'a','dots':[{'count':1},{'count':-3}]}",
         "dots[1].count is -3; expected a whole number from 0 to 9999", "/dots/1/count"},
        {"{'name':'a','dots':[{'count':1.9}]}", "dots[0].count is 1.9; expected a whole number from 0 to 9999",
         "/dots/0/count"},
        {"{'name':'a','dots':[{'count':1,'colour':'RED'}]}", "dots[0].colour is \"RED\"; expected one of red, blue",
         "/dots/0/colour"},
        {"{'name':'a','dots':[7]}", "dots[0] is 7; expected an object", "/dots/0"},
        {"{'name':'a','dots':[{},{},{}]}", "dots has 3 items; expected 0 to 2", "/dots"},
        {"{'name':'a','size_mm':1e999}", "size_mm is out of range; expected a number", "/size_mm"},
        {"{'name':'a','size_mm':'1'}", "size_mm is \"1\"; expected a number", "/size_mm"},
        {"{'name':'abcde'}", "name is \"abcde\"; expected 1 to 4 characters of text", "/name"},
        {"{'name':'\\u001b'}", "name is \"\\x1B\"; expected 1 to 4 characters of text", "/name"},
        {"{'name':null}", "name is missing; expected 1 to 4 characters of text", "/name"},
        {"{'Name':'a'}", "Name is not a known field; expected one of name, size_mm, dots", "/Name"},
        {"[]", "the JSON is a list; expected an object", ""},
    };
    struct sheet sheet;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK(!parse(cases[i].text, &sheet));
        CHECK_TEXT(problem.detail, cases[i].detail);
        CHECK_TEXT(problem.pointer, cases[i].pointer);
    }
}

TEST(defaults_are_filled_and_absent_values_written_as_null)
{
    struct sheet sheet;

    REQUIRE(parse("{'name':'\xE9\x9D\xA2\xE6\x9D\xBF','dots':[{'count':2}]}", &sheet));
    CHECK_TEXT(shape_json(arena, &sheet_shape, &sheet),
               double_quoted("{'name':'\xE9\x9D\xA2\xE6\x9D\xBF','size_mm':null,'dots':[{'count':2,'colour':'red'}]}"));
}

TEST(a_stored_record_is_read_whatever_limits_came_later)
{
    struct sheet sheet;

    REQUIRE(shape_parse_stored(arena, &sheet_shape, double_quoted("{'name':'longer','retired':1}"), &sheet, &problem));
    CHECK_TEXT(sheet.name, "longer");
}

TEST(a_list_that_may_be_missing_but_not_empty_is_written_as_null)
{
    static const struct field fields[] = {{AS_LIST(struct sheet, dots, dot), .optional = true, .min_items = 1}, {0}};
    struct shape shape = sheet_shape;
    struct sheet sheet = {0};

    shape.fields = fields;
    const char *json = shape_json(arena, &shape, &sheet);
    CHECK_TEXT(json, "{\"dots\":null}");
    CHECK(shape_parse(arena, &shape, json, strlen(json), &sheet, &problem));
}
