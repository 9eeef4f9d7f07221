#include "support/process.h"

TEST(wrong_usage_exits_2_and_a_bad_value_1)
{
    CHECK_FAILS(RUN(PANELPROOF), 2, "a command is missing");
    CHECK_FAILS(RUN(PANELPROOF, "token"), 2, "token revoke");
    CHECK_FAILS(RUN(PANELPROOF, "mtfb"), 2, "\"mtfb\" is not a command");
    CHECK_FAILS(RUN(PANELPROOF, "mtbf", "--failures", "1"), 2, "--unit-hours is missing");
    CHECK_FAILS(RUN(PANELPROOF, "mtbf", "--failures"), 2, "--failures needs a value");
    CHECK_FAILS(RUN(PANELPROOF, "mtbf", "--hours", "1"), 2, "\"--hours\" is not a known option");
    CHECK_FAILS(RUN(PANELPROOF, "serve", "--data", "a", "--database", "b"), 2, "exclude each other");
    CHECK_FAILS(RUN(PANELPROOF, "mtbf", "--unit-hours", "nan", "--failures", "0"), 1,
                "--unit-hours is \"nan\"; expected a number from 0");
    CHECK_FAILS(RUN(PANELPROOF, "mtbf", "--unit-hours", "5", "--failures", "-1"), 1, "--failures is \"-1\"");
    CHECK_FAILS(RUN(PANELPROOF, "mtbf", "--unit-hours", "5", "--failures", "0", "--confidence", "90"), 1,
                "--confidence is \"90\"; expected a number from 0.5");
}

static void check_help_of_each_command(const char *program)
{
    const char *line = strstr(SUCCEEDS(RUN(program, "--help")).output, "Commands:\n");
    int count = 0;

    REQUIRE(line);
    for (line = strchr(line, '\n') + 1; *line == ' '; line = strchr(line, '\n') + 1, count++) {
        const char *name = text_trim(arena, arena_copy(arena, line, 23));
        const char *first = arena_copy(arena, name, strcspn(name, " "));
        const char *second = strchr(name, ' ');
        const char *help = SUCCEEDS(RUN(program, first, "--help", second ? second + 1 : NULL)).output;
        CHECK_CONTAINS(strstr(help, "Example:\n"), name);
        CHECK(!strstr(help, "(null)"));
    }
    CHECK(count >= 6);
}

TEST(every_command_has_help_with_an_example)
{
    check_help_of_each_command(PANELPROOF);
    check_help_of_each_command(STATION);
}
