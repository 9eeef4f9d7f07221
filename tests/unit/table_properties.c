#include "support/tables.h"
#include "support/test.h"

#include <time.h>

#define PICK(dice, ...) ((const char *[]){__VA_ARGS__})[dice_below((dice), COUNT_OF(((const char *[]){__VA_ARGS__})))]

struct dialect {
    const char *delimiter, *line_end, *padding, *decimal_mark, *thousands_mark, *row_start, *row_end, *encoding;
    bool quotes_all, has_only_numbers, has_day_first;
};

struct made_table {
    struct bytes content;
    const char *wanted;
};

static struct dialect random_dialect(struct dice *dice)
{
    struct dialect dialect = {
        .delimiter = PICK(dice, ",", ";", "\t", "|"),
        .line_end = PICK(dice, "\n", "\r\n", "\r"),
        .padding = PICK(dice, "", "", " ", "\u00A0"),
        .decimal_mark = PICK(dice, ".", ","),
        .encoding = PICK(dice, "UTF-8", "UTF-8", "UTF-16", "UTF-16BE", "CP1252"),
        .quotes_all = dice_below(dice, 4) == 0,
        .has_only_numbers = dice_below(dice, 2),
        .has_day_first = dice_below(dice, 2),
    };
    const char *point = *dialect.delimiter == ',' ? "" : "."; /* between commas, 1.234 has a decimal point */

    dialect.thousands_mark = PICK(dice, "", "", " ", "'", *dialect.decimal_mark == '.' ? "," : point);
    dialect.row_start = PICK(dice, "", "", dialect.delimiter);
    dialect.row_end = PICK(dice, "", "", dialect.delimiter);
    return dialect;
}

static void add_row(struct buffer *text, const struct dialect *dialect, const char *const cells[5])
{
    buffer_text(text, dialect->row_start);
    for (int i = 0; i < (dialect->has_only_numbers ? 3 : 5); i++) {
        bool is_quoted = dialect->quotes_all || strpbrk(cells[i], "\"\n") || strstr(cells[i], dialect->delimiter);
        buffer_format(text, "%s%s%s", i ? dialect->delimiter : "", dialect->padding, is_quoted ? "\"" : "");
        for (const char *at = cells[i]; *at; at++)
            buffer_text(text, *at == '"' ? "\"\"" : *at == '\n' ? dialect->line_end : (char[]){*at, 0});
        buffer_format(text, "%s%s", is_quoted ? "\"" : "", dialect->padding);
    }
    buffer_format(text, "%s%s", dialect->row_end, dialect->line_end);
}

/* The last row shows the decimal mark and the order of dates. */
static void add_random_row(struct dice *dice, const struct dialect *dialect, bool is_last, struct buffer *text,
                           struct buffer *wanted)
{
    unsigned thousands = 1 + dice_below(dice, 999);
    unsigned ones = dice_below(dice, 1000);
    unsigned hundredths = dice_below(dice, 100);
    bool has_value = is_last || dice_below(dice, 3);
    time_t seconds = 1704067200 + (is_last ? 20 * 86400 : dice_below(dice, 300 * 86400));
    const char *note = PICK(dice, "ok", "café", "a, b; c", "two\nlines", "15.4\" wide", "a|b");
    char time[40];
    struct tm parts;

    strftime(time, sizeof time, dialect->has_day_first ? "%d.%m.%Y %H:%M:%S" : "%m/%d/%Y %I:%M:%S %p",
             gmtime_r(&seconds, &parts));
    add_row(text, dialect,
            (const char *[]){FORMAT("%u%s%03u", thousands, dialect->thousands_mark, ones), PICK(dice, "", "x", "1,5"),
                             has_value ? FORMAT("-0%s%02u", dialect->decimal_mark, hundredths) : "", time, note});
    buffer_join(wanted, " / ",
                FORMAT("%u %s", thousands * 1000 + ones, has_value ? text_exact(-(hundredths / 100.0)).text : "-"));
    if (!dialect->has_only_numbers)
        buffer_format(wanted, " %s %s", timestamp_text(seconds * MICROSECONDS_PER_SECOND).text, note);
}

static struct made_table random_table(struct dice *dice)
{
    struct dialect dialect = random_dialect(dice);
    struct buffer text = {.arena = arena};
    struct buffer wanted = {.arena = arena};

    if (dice_below(dice, 2))
        buffer_format(&text, "%s%s", PICK(dice, "Lamp test; rack 2, top", "# hours", ""), dialect.line_end);
    add_row(&text, &dialect,
            (const char *[]){PICK(dice, "hours", "AGE (h)"), "other", PICK(dice, "value", "Value"), "Time", "note"});
    for (unsigned left = 1 + dice_below(dice, 8); left; left--) {
        buffer_text(&text, dice_below(dice, 8) ? "" : dialect.line_end);
        add_random_row(dice, &dialect, left == 1, &text, &wanted);
    }
    return (struct made_table){encoded(text.bytes, dialect.encoding), wanted.bytes};
}

TEST(a_random_table_in_a_random_dialect_is_read_back)
{
    struct dice dice = {11};

    for (int i = 0; i < 500; i++) {
        struct made_table made = random_table(&dice);
        REQUIRE(CHECK_TEXT(table_shown((struct table_request){made.content, .time_options.time_zone = "UTC"}),
                           made.wanted));
    }
}

TEST(a_damaged_table_is_read_or_refused)
{
    static const char harmful[] = "\"\"\r\n,;|\t'=#([-.:e0\xA0\xC2\xFF\x81";
    struct dice dice = {13};

    for (int i = 0; i < 1500; i++) {
        struct bytes content = random_table(&dice).content;
        char *bytes = arena_copy(arena, content.start, content.size);
        for (unsigned left = 1 + dice_below(&dice, 6); left; left--)
            bytes[dice_below(&dice, (unsigned)content.size)] = harmful[dice_below(&dice, sizeof harmful)];
        size_t size = dice_below(&dice, 3) ? content.size : dice_below(&dice, (unsigned)content.size);
        const char *shown =
            table_shown((struct table_request){{bytes, size}, .time_options.time_zone = "Europe/Berlin"});
        CHECK(*shown && utf8_valid_prefix(shown, strlen(shown)) == strlen(shown));
    }
}
