#include "common/table_date.h"

#include "common/table_cell.h"

#include <glib.h>
#include <string.h>

enum half_day { HALF_UNSAID, HALF_MORNING, HALF_AFTERNOON };

struct parser {
    const char *at;
    struct written_time *written;
    enum half_day half;
    int named_month;
    size_t parts_before_month;
    bool clock_follows_date; /* so that a hyphen after it starts an offset */
};

static bool take(struct parser *parser, const char *text)
{
    if (!text_starts_with(parser->at, text))
        return false;
    parser->at += strlen(text);
    return true;
}

static int take_digits(struct parser *parser, size_t count)
{
    int value = 0;

    while (count--)
        value = value * 10 + (*parser->at++ - '0');
    return value;
}

static size_t digits_ahead(const struct parser *parser)
{
    return strspn(parser->at, DIGITS);
}

static bool take_clock_part(struct parser *parser, int *value)
{
    size_t digits = digits_ahead(parser);

    if (digits < 1 || digits > 2)
        return false;
    *value = take_digits(parser, digits);
    return true;
}

static bool take_hour_sign(struct parser *parser)
{
    return take(parser, "時") || take(parser, "时") || take(parser, "點") || take(parser, "点") || take(parser, "시");
}

static void take_fraction(struct parser *parser)
{
    if ((*parser->at != '.' && *parser->at != ',') || !g_ascii_isdigit(parser->at[1]))
        return;
    parser->at++;
    for (int place = 100000; g_ascii_isdigit(*parser->at); place /= 10)
        parser->written->clock.microsecond += take_digits(parser, 1) * place;
}

static bool take_clock(struct parser *parser)
{
    struct local_time *clock = &parser->written->clock;
    size_t digits = digits_ahead(parser);

    parser->written->has_clock = true;
    parser->clock_follows_date = parser->written->part_count > 0;
    if (digits == 4 || digits == 6) {
        clock->hour = take_digits(parser, 2);
        clock->minute = take_digits(parser, 2);
        clock->second = take_digits(parser, digits - 4);
        if (digits == 6)
            take_fraction(parser);
        return true;
    }
    if (!take_clock_part(parser, &clock->hour))
        return false;
    if (take_hour_sign(parser)) {
        take(parser, " ");
        if (take_clock_part(parser, &clock->minute) && (take(parser, "分") || take(parser, "분")))
            take(parser, " ");
        return !take_clock_part(parser, &clock->second) || take(parser, "秒") || take(parser, "초");
    }

    char mark[2] = {*parser->at};
    if (!*mark || !strchr(":.h", *mark)) /* 8 AM */
        return text_starts_with(parser->at + (*mark == ' '), "am") ||
               text_starts_with(parser->at + (*mark == ' '), "pm");
    parser->at++;
    if ((*mark != ':' && digits_ahead(parser) != 2) || !take_clock_part(parser, &clock->minute))
        return false;
    if (take(parser, mark)) {
        if (!take_clock_part(parser, &clock->second))
            return false;
        take_fraction(parser);
    }
    return true;
}

static void add_part(struct parser *parser, size_t digits)
{
    parser->written->parts[parser->written->part_count++] =
        (struct date_part){take_digits(parser, digits), (int)digits};
}

static bool take_number(struct parser *parser)
{
    struct written_time *written = parser->written;
    size_t digits = digits_ahead(parser);

    if (parser->at[digits] == ':' || written->part_count + (parser->named_month != 0) >= 3)
        return !written->has_clock && take_clock(parser);
    if (!written->part_count && (digits == 8 || digits == 12 || digits == 14)) {
        add_part(parser, 4);
        add_part(parser, 2);
        add_part(parser, 2);
        return true;
    }
    if (digits > 4)
        return false;
    add_part(parser, digits);
    if (take(parser, "年") || take(parser, "년")) {
        written->starts_with_year = true;
        return written->part_count == 1;
    }
    if (take(parser, "月") || take(parser, "월"))
        return written->part_count == 2;
    if (take(parser, "日") || take(parser, "號") || take(parser, "号") || take(parser, "일"))
        return written->part_count == 3;
    return true;
}

static int month_by_name(const char *word)
{
    static const char *const names[] = {
        " jan january januar ",
        " feb february februar ",
        " mar march mrz ",
        " apr april ",
        " may mai ",
        " jun june juni ",
        " jul july juli ",
        " aug august ",
        " sep sept september ",
        " oct october okt oktober ",
        " nov november ",
        " dec december dez dezember ",
    };

    for (int month = 1; month <= 12; month++)
        if (word_is_among(word, names[month - 1]))
            return month;
    return 0;
}

static bool take_word(struct parser *parser)
{
    static const char fillers[] = " t at of st nd rd th uhr mon tue tues wed thu thur thurs fri sat sun monday tuesday "
                                  "wednesday thursday friday saturday sunday ";
    struct written_time *written = parser->written;
    char word[16] = "";
    size_t size = strspn(parser->at, SMALL_LETTERS);

    if (size >= sizeof word)
        return false;
    memcpy(word, parser->at, size);
    parser->at += size;
    if (word_is_among(word, " z utc gmt ")) {
        written->has_offset = true;
        return written->has_clock || written->part_count >= 2;
    }
    if (word_is_among(word, " am pm ") || (word_is_among(word, " a p ") && take(parser, ".m"))) {
        parser->half = *word == 'a' ? HALF_MORNING : HALF_AFTERNOON;
        return true;
    }
    if (word_is_among(word, fillers))
        return true;
    if (parser->named_month)
        return false;
    parser->named_month = month_by_name(word);
    parser->parts_before_month = written->part_count;
    return parser->named_month != 0;
}

static bool take_eastern_word(struct parser *parser)
{
    static const char *const weekdays[] = {"一", "二", "三", "四", "五", "六", "日",
                                           "天", "月", "火", "水", "木", "金", "土"};

    if (take(parser, "上午") || take(parser, "午前") || take(parser, "오전")) {
        parser->half = HALF_MORNING;
        return true;
    }
    if (take(parser, "下午") || take(parser, "午後") || take(parser, "오후")) {
        parser->half = HALF_AFTERNOON;
        return true;
    }
    if (take(parser, "星期") || take(parser, "週") || take(parser, "周") || take(parser, "曜日"))
        return true;
    for (size_t i = 0; i < COUNT_OF(weekdays); i++)
        if (take(parser, weekdays[i]))
            return parser->written->part_count == 3;
    return false;
}

static bool take_token(struct parser *parser)
{
    struct written_time *written = parser->written;
    char next = *parser->at;

    if (g_ascii_isdigit(next))
        return take_number(parser);
    if (g_ascii_isalpha(next))
        return take_word(parser);
    if (next == '+' || (next == '-' && parser->clock_follows_date)) {
        const char *rest = written->offset_seconds ? NULL : utc_offset_parse(parser->at, &written->offset_seconds);
        written->has_offset = true;
        parser->at = rest ? rest : parser->at;
        return rest && written->has_clock;
    }
    if (!strchr(" -/.,_()'", next))
        return take_eastern_word(parser);
    parser->at++;
    return true;
}

static bool finish_clock(const struct parser *parser)
{
    struct local_time *clock = &parser->written->clock;

    if (parser->half) {
        if (!parser->written->has_clock || clock->hour > 23 || (clock->hour > 12 && parser->half == HALF_MORNING))
            return false;
        clock->hour = clock->hour % 12 + (parser->half == HALF_AFTERNOON ? 12 : 0);
    }
    parser->written->is_end_of_day = clock->hour == 24 && !clock->minute && !clock->second && !clock->microsecond;
    if (parser->written->is_end_of_day)
        clock->hour = 0;
    return true;
}

bool written_time_parse(const char *text, struct written_time *written)
{
    struct parser parser = {text, written};

    *written = (struct written_time){0};
    while (*parser.at)
        if (!take_token(&parser))
            return false;
    if (written->part_count + (parser.named_month != 0) != 3 || parser.parts_before_month > 1)
        return false;
    if (parser.named_month) {
        written->has_month_name = true;
        written->parts[2] = written->parts[1];
        written->parts[1] = (struct date_part){parser.named_month, 2};
    }
    written->starts_with_year |= written->parts[0].digits == 4;
    return finish_clock(&parser);
}

bool written_time_needs_order(const struct written_time *written)
{
    return !written->starts_with_year && !written->has_month_name;
}

bool written_time_in_order(const struct written_time *written, enum date_order order, struct local_time *local)
{
    if (written->starts_with_year)
        order = DATES_YEAR_FIRST;
    else if (written->has_month_name && (order != DATES_YEAR_FIRST || written->parts[2].digits == 4))
        order = DATES_DAY_FIRST;

    struct date_part year = written->parts[order == DATES_YEAR_FIRST ? 0 : 2];
    struct date_part month = written->parts[order == DATES_MONTH_FIRST ? 0 : 1];
    struct date_part day = written->parts[order == DATES_DAY_FIRST ? 0 : order == DATES_MONTH_FIRST ? 1 : 2];
    *local = written->clock;
    local->year = year.digits == 4 ? year.value : year.value + (year.value < 69 ? 2000 : 1900); /* as POSIX has it */
    local->month = month.value;
    local->day = day.value;
    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || day.digits > 2 || local->year < 2 ||
        local->year > 9998 || !local_time_is_valid(*local))
        return false;
    local->day += written->is_end_of_day; /* conversion carries a day too many into the next month */
    return true;
}
