#include "support/tables.h"
#include "support/test.h"

static const struct time_options no_options;

TEST(every_layout_gives_the_clean_table)
{
    static const char *const contents[] = {
        "unit,hours,value\nA1,100,0.5\nA2,200,\n",
        "unit;hours;value\r\nA1;100;0,5\r\nA2;200;",
        "unit\thours\tvalue\rA1\t100\t0.5\rA2\t200\r",
        "| unit | hours | value |\n|---|---:|---|\n| A1 | 100 | 0.5 |\n| A2 | 200 | |\n",
        "sep=;\nunit;hours;value\nA1;100;0.5\nA2;200;NA\n",
        "\"sep=:\"\nunit:hours:value\nA1:100:0.5\nA2:200:n/a\n",
        "\"\",\"unit\",\"hours\",\"value\"\n\"1\",\"A1\",100,0.5\n\"2\",\"A2\",200,NA\n",
        " unit , hours ,\u00A0value\n \"A1\"\u00A0, 100\u00A0,\" 0.5 \"\n=\"A2\",\u3000200, \n",
        "Lamp test, \"May\n# unit: A1; hours\nTemperature,85\n\n,,\nunit,hours,value\nA1,100,0.5\n,,\n\nA2,200,\n,,\n",
        "# unit,hours,value\nunit,hours,value\nA1,100,0.5\n# moved to rack 2, slot 3\nA2,200,\n",
        "# unit,hours,value\nA1,100,0.5\nA2,200,\n",
        ",unit,hours,value,,\n,A1,100,0.5,,\n,A2,200,,,\n",
        "value,size,HOURS,Unit,remark\n0.5,15.4\",100,A1,\"two\nlines\"\n,\"15\" wide,200,A2\n",
        "Serial,Age (h),Value:\nA1,100,0.5\nA2,200,\n",
        "ＵＮＩＴ,age_hrs,value [-]\nA1,100,0.5\nA2,200,\n",
        "unit;Age, in h;value\nA1;100 h;0.5\nA2;200h;\n",
        "unit,age,hours,value\nA1,7,100,0.5\nA2,8,200,\n",
        "unit,hours,value\n,[h],-\nA1,100,0.5\nUnit,Hours,Value\n,[h],-\nA2,200,\n",
        "unit,hours,value\n-,-,-\nA1,100,0.5\n\uFEFFunit,hours,value\nA2,200,\n\x1A",
        "unit,hours,value\nA1,100,0.5\nA2,200,\nTotal:,300,0.5\nMax,200,\n",
        "unit,hours,value\nA1,100,0.5\nA2,200,\n\nChecked by the lab, twice\n",
        "unit,hours,value\nA1,100,0.5\nA2,200,\n(2 rows)\n",
    };

    for (size_t i = 0; i < COUNT_OF(contents); i++)
        check_tables(&(struct table_case){contents[i], "A1 100 0.5 / A2 200 -"}, 1, no_options);
}

TEST(small_and_odd_tables_are_read)
{
    static const struct table_case cases[] = {
        {"hours\n100\n2.125\n", "100 / 2.125"},
        {"hours\n100\n2,5\n", "100 / 2.5"},
        {"hours\n100,\n200,\n", "100 / 200"},
        {"Hours\nhours;remark, if any\n100;a, b\n", "100"},
        {"Temperature (℃),hours\n85,1\n", "1 85"},
        {"Temperature [°F],temperature_c\n185,85\n", "85"},
        {"unit,hours\n#12,5\n#13 b,6\n", "#12 5 / #13 b 6"},
        {"unit,hours\ntotal,5\npartial,6\ntotal,7\n", "total 5 / partial 6 / total 7"},
        {"unit,note\nNA,NA\nA,\"NA\"\nB,\"a \"\"b\"\",\r\nc\"\n", "NA - / A NA / B a \"b\",\nc"},
        {"unit,note\nA,\n\nend cap,\n", "A - / end cap -"},
    };

    check_tables(cases, COUNT_OF(cases), no_options);
}

TEST(a_wrong_layout_is_refused_with_its_line)
{
    static const struct table_case cases[] = {
        {"", "the file is empty"},
        {"\uFEFF \r\n\r\n", "the file is empty"},
        {"hours,value\n\n", "no rows under its heading on line 1"},
        {"100,0.5\n200,0.4\n", "no heading row was found; expected headings from: unit, hours, value"},
        {"hours,value\n100,0.5\n200,0,4\n", "line 3: the row has 3 cells but the heading has 2"},
        {"value,hours\n1,2\n3\n", "line 3: the row has only 1 cell and ends before the column hours"},
        {"hours,Hours (h)\n1,2\n", "the columns \"hours\" and \"Hours (h)\" both give hours"},
        {"Age (days),value\n1,2\n", "line 1: the column \"Age (days)\" is in \"days\"; expected h, hrs"},
        {"hours,value (%)\n1,97\n", "expected no unit"},
        {"hours,value\nmin,-\n1,2\n", "line 2: the column \"hours\" is in \"min\""},
        {"hours,value\nabc,\n1,2\n", "line 2: hours is \"abc\"; expected a number"},
        {"hours,value\n1,2\nnot measured,\n", "line 3: hours is \"not measured\""},
        {"hours,value\n1,2\n#N/A,\n3,4\n", "line 3: hours is \"#N/A\""},
        {"hours,value\n1,2\nTotal,2\n3,4\n", "line 3: \"Total\" marks a row of totals"},
        {"hours,x\n1,\"open\n2,b\n3,\"c\"\n", "line 2: a cell opens a quote"},
        {"unit,hours\n,1\n", "line 2: unit is empty; expected text"},
        {"PK\x03\x04rest", "save the sheet as CSV"},
        {"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "save the sheet as CSV"},
    };
    struct column columns[] = {{"hours", COLUMN_NUMBER}, {"count", COLUMN_NUMBER, .required = true}, {0}};

    check_tables_refused(cases, COUNT_OF(cases), no_options);
    CHECK_TEXT(SHOWN("hours,n\n1,2\n", .columns = columns),
               "line 1: there is no column count among the headings \"hours\", \"n\"");
}

TEST(the_table_says_where_rows_are_and_what_was_left_out)
{
    CHECK_TEXT(SHOWN("Title\r\nserial,Age (hrs),rack\r\nA,1,\"x\r\ny\"\r\n\r\nA,2,z\r\nTotal,3,\r\n"), "A 1 / A 2");
    REQUIRE(shown_table.row_count == 2 && shown_table.notes.count == 1 && shown_table.ignored_headings.count == 1);
    CHECK(shown_table.lines[0] == 3 && shown_table.lines[1] == 6);
    CHECK_CONTAINS(shown_table.notes.items[0], "line 7");
    CHECK_TEXT(shown_table.ignored_headings.items[0], "rack");
    CHECK(shown_columns[0].texts[0] == shown_columns[0].texts[1]);
    CHECK_TEXT(shown_columns[1].matched_name, "age");
    CHECK_TEXT(shown_columns[1].matched_unit, "hrs");
    CHECK(!shown_columns[2].matched_name && !shown_columns[2].numbers);

    CHECK_TEXT(SHOWN("hours\n1\n\nhours,value\n2,3\n"), "2 3");
    REQUIRE(shown_table.notes.count == 1);
    CHECK_CONTAINS(shown_table.notes.items[0], "the table above it, at line 1, is left out");
}

static void check_too_large(const char *start, const char *unit, size_t times, const char *wanted)
{
    struct buffer content = {.arena = arena};
    char *rest = arena_array(arena, times, strlen(unit));

    for (size_t i = 0, size = strlen(unit); i < times * size; i++)
        rest[i] = unit[i % size];
    buffer_text(&content, start);
    buffer_add(&content, rest, times * strlen(unit));
    CHECK_CONTAINS(SHOWN(content.bytes), wanted);
    CHECK(problem.kind == PROBLEM_TOO_LARGE);
}

TEST(a_table_past_a_limit_is_refused)
{
    struct table_request request = {{"hours\n1\n", TABLE_MAX_BYTES + 1}, .columns = shown_columns};

    CHECK_REFUSED(table_read(arena, &request, &shown_table, &problem), "larger than the limit");
    check_too_large("hours\n", "1\n", TABLE_MAX_ROWS + 1, "line 5000002: more than the limit of 5,000,000 rows");
    check_too_large("hours,value\n1", ",", TABLE_MAX_COLUMNS, "16,384 columns");
    check_too_large("hours,note\n1,", "x", TABLE_MAX_CELL_BYTES + 1, "bytes in a cell");
}
