#include "common/json_grammar.h"

#include "common/json.h"
#include "common/text.h"

#include <ctype.h>
#include <string.h>

enum { MAX_NUMBER_CHARACTERS = 60 }; /* cJSON reads no more than 63 */

struct cursor {
    const char *at, *end;
    const char *expected; /* set on failure */
};

static bool expect(struct cursor *cursor, const char *what)
{
    cursor->expected = what;
    return false;
}

static bool take(struct cursor *cursor, const char *characters)
{
    if (cursor->at == cursor->end || !*cursor->at || !strchr(characters, *cursor->at))
        return false;
    cursor->at++;
    return true;
}

static bool take_many(struct cursor *cursor, const char *characters)
{
    const char *start = cursor->at;

    while (take(cursor, characters))
        continue;
    return cursor->at > start;
}

static bool take_word(struct cursor *cursor, const char *word)
{
    size_t size = strlen(word);

    if ((size_t)(cursor->end - cursor->at) < size || memcmp(cursor->at, word, size) != 0)
        return false;
    cursor->at += size;
    return true;
}

static void skip_blanks(struct cursor *cursor)
{
    take_many(cursor, " \t\r\n");
}

static bool take_code_unit(struct cursor *cursor, int *unit)
{
    *unit = 0;
    for (int i = 0; i < 4; i++) {
        if (!take(cursor, DIGITS "abcdefABCDEF"))
            return expect(cursor, "four hexadecimal digits after \\u");
        int digit = tolower((unsigned char)cursor->at[-1]);
        *unit = *unit * 16 + (digit <= '9' ? digit - '0' : digit - 'a' + 10);
    }
    return true;
}

static bool check_escape(struct cursor *cursor)
{
    const char *backslash = cursor->at - 1;
    int unit, low = 0;

    if (take(cursor, "\"\\/bfnrt"))
        return true;
    if (!take(cursor, "u"))
        return expect(cursor, "one of \" \\ / b f n r t u after a backslash");
    if (!take_code_unit(cursor, &unit))
        return false;
    bool is_high = unit >= 0xD800 && unit < 0xDC00;
    if (is_high && take_word(cursor, "\\u") && !take_code_unit(cursor, &low))
        return false;
    if (is_high ? low >= 0xDC00 && low < 0xE000 : unit != 0 && (unit < 0xD800 || unit >= 0xE000))
        return true;
    cursor->at = backslash;
    return expect(cursor, "a whole character other than \\u0000");
}

static bool check_string_rest(struct cursor *cursor)
{
    while (cursor->at < cursor->end) {
        uint32_t code_point;
        size_t size = utf8_decode(cursor->at, (size_t)(cursor->end - cursor->at), &code_point);
        if (!size)
            return expect(cursor, "UTF-8; save the file in that encoding");
        if (code_point < 0x20)
            return expect(cursor, "a closing quote, or an escape such as \\n");
        cursor->at += size;
        if (code_point == '"')
            return true;
        if (code_point == '\\' && !check_escape(cursor))
            return false;
    }
    return expect(cursor, "a closing quote");
}

static bool check_number(struct cursor *cursor)
{
    const char *start = cursor->at;

    take(cursor, "-");
    if (!take(cursor, "0") && !take_many(cursor, DIGITS))
        return expect(cursor, "a value");
    if (take(cursor, ".") && !take_many(cursor, DIGITS))
        return expect(cursor, "a digit after the decimal point");
    if (take(cursor, "eE")) {
        take(cursor, "+-");
        if (!take_many(cursor, DIGITS))
            return expect(cursor, "a digit in the exponent");
    }
    if (cursor->at - start <= MAX_NUMBER_CHARACTERS)
        return true;
    cursor->at = start;
    return expect(cursor, "a number of at most 60 characters");
}

static bool check_value(struct cursor *cursor, int depth);

static bool check_key(struct cursor *cursor)
{
    skip_blanks(cursor);
    if (!take(cursor, "\""))
        return expect(cursor, "a key in double quotes");
    if (!check_string_rest(cursor))
        return false;
    skip_blanks(cursor);
    return take(cursor, ":") || expect(cursor, "a colon");
}

static bool check_container_rest(struct cursor *cursor, bool is_object, int depth)
{
    const char *closer = is_object ? "}" : "]";

    if (depth > JSON_MAX_DEPTH)
        return expect(cursor, "nesting of at most 32 levels");
    skip_blanks(cursor);
    if (take(cursor, closer))
        return true;
    do {
        if ((is_object && !check_key(cursor)) || !check_value(cursor, depth))
            return false;
        skip_blanks(cursor);
    } while (take(cursor, ","));
    return take(cursor, closer) || expect(cursor, is_object ? "a comma or }" : "a comma or ]");
}

static bool check_value(struct cursor *cursor, int depth)
{
    skip_blanks(cursor);
    if (take(cursor, "{["))
        return check_container_rest(cursor, cursor->at[-1] == '{', depth + 1);
    if (take(cursor, "\""))
        return check_string_rest(cursor);
    return take_word(cursor, "true") || take_word(cursor, "false") || take_word(cursor, "null") || check_number(cursor);
}

bool json_grammar_check(struct bytes text, struct problem *problem)
{
    struct cursor cursor = {text.start, text.start + text.size, "nothing after the value"};
    size_t line = 1;
    size_t column = 1;
    char found[21] = "";

    if (check_value(&cursor, 0)) {
        skip_blanks(&cursor);
        if (cursor.at == cursor.end)
            return true;
    }
    for (const char *c = text.start; c < cursor.at; c++) {
        line += *c == '\n';
        column = *c == '\n' ? 1 : column + ((*c & 0xC0) != 0x80);
    }
    size_t left = (size_t)(cursor.end - cursor.at);
    memcpy(found, cursor.at, left < sizeof found ? left : sizeof found - 1);
    return problem_set(problem, PROBLEM_MALFORMED, "the JSON has %s at line %zu, column %zu; expected %s",
                       !left     ? "its end"
                       : !*found ? "a NUL byte"
                                 : text_quote(found).text,
                       line, column, cursor.expected);
}
