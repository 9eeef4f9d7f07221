/* Small jobs on UTF-8 text and on numbers written as text. The locale is never consulted. */
#pragma once

#include "common/arena.h"

#include <stdbool.h>
#include <stdint.h>

#define DIGITS "0123456789"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define SMALL_LETTERS "abcdefghijklmnopqrstuvwxyz"

/* A short text returned by value, to be used within one expression: printf("%s", text_quote(value).text). */
struct short_text {
    char text[160];
};

/* The length in bytes of the character at `bytes`, or 0 where they are not UTF-8. */
size_t utf8_decode(const char *bytes, size_t available, uint32_t *code_point);

/* The offset of the first byte that is not UTF-8, or `size`. */
size_t utf8_valid_prefix(const char *bytes, size_t size);

bool text_is_control(uint32_t code_point);

/* Overwrites control characters with blanks and broken UTF-8 with '?', which makes any text safe in one log line. */
void text_make_printable(char *text);

/* The value in quotes for a message: shortened, with what cannot be seen spelled as \xNN. */
struct short_text text_quote(const char *text);

/* Either may be NULL. */
bool text_equal(const char *a, const char *b);
bool text_starts_with(const char *text, const char *prefix);
bool text_has_only(const char *text, const char *characters);

/* Copies: without the blanks at both ends; with ASCII letters as capitals. */
char *text_trim(struct arena *arena, const char *text);
char *text_upper(struct arena *arena, const char *text);

/* The whole text as a finite decimal number, or as a whole number. */
bool text_to_number(const char *text, double *number);
bool text_to_integer(const char *text, int64_t *integer);

/* As few digits as read back to the same number. */
struct short_text text_exact(double number);

/* For people: thousands marks and at most `decimals` decimals, such as 30,400.6. */
struct short_text text_grouped(double number, int decimals);

/* "" for one, else "s". */
const char *text_plural(int64_t count);
