#include "station/banner.h"

#include "common/timestamp.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { GLYPH_ROWS = 5, GLYPH_COLUMNS = 4, PITCH = GLYPH_COLUMNS + 1 };

/* A hex digit a row, from the top. */
static const unsigned glyphs['Z' - 'A' + 1] = {
    0x69F99, 0xE9E9E, 0x78887, 0xE999E, 0xF8E8F, 0xF8E88, 0x78B97, 0x99F99, 0xE444E, 0x11196, 0x9ACA9, 0x8888F, 0x9FF99,
    0x9DB99, 0x69996, 0xE9E88, 0x699A5, 0xE9EA9, 0x7861E, 0xE4444, 0x99996, 0x99966, 0x99FF9, 0x99699, 0xAA444, 0xF168F,
};

static bool has_ink(const char *word, int row, int column)
{
    if (row < 0 || row >= GLYPH_ROWS || column < 0 || column >= (int)strlen(word) * PITCH ||
        column % PITCH == GLYPH_COLUMNS)
        return false;
    char letter = word[column / PITCH];
    return letter >= 'A' && letter <= 'Z' &&
           glyphs[letter - 'A'] >> ((GLYPH_ROWS - row) * GLYPH_COLUMNS - 1 - column % PITCH) & 1;
}

/* Blanks in reverse video need no font or encoding, and show without colour too. */
void banner_show(const char *word, enum mood mood)
{
    static const char *const colours[] = {
        [MOOD_PLAIN] = "37;44", [MOOD_GOOD] = "30;42", [MOOD_OPEN] = "30;43", [MOOD_BAD] = "37;41"};
    const char *no_colour = getenv("NO_COLOR");
    struct winsize window = {0};

    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    int width = window.ws_col ? window.ws_col : 80, dots = (int)strlen(word) * PITCH - 1;
    int scale = width >= 2 * dots ? 2 : 1, margin = (width - scale * dots) / 2;
    for (int row = -1; row <= GLYPH_ROWS; row++) {
        bool was_inked = false;
        printf("\033[%sm", no_colour && *no_colour ? "0" : colours[mood]);
        for (int x = 0; x < width; x++) {
            bool is_inked = x >= margin && has_ink(word, row, (x - margin) / scale);
            fputs(is_inked == was_inked ? " " : is_inked ? "\033[7m " : "\033[27m ", stdout);
            was_inked = is_inked;
        }
        puts("\033[0m");
    }
}

void banner_beep(enum mood mood)
{
    for (unsigned i = 0; i < mood; i++) {
        sleep_seconds(i ? 0.15 : 0); /* a terminal merges beeps that are closer */
        putchar('\a');
        fflush(stdout);
    }
}
