/* Pieces of the statistics commands' output for people. */
#pragma once

#include "stats/fit_report.h"

/* About five significant digits with thousands marks, or "-" for a value that does not exist. */
struct short_text figure(double value);

/* A heading, and a row for one fit; `report` may be NULL. */
void print_fit_heading(double confidence);
void print_fit(enum family family, const struct fit_report *report);

void print_b_life(const char *indent, const struct b_life *b_life);

/* Each on a line of its own, after a blank line if there are any. */
void print_notes(struct arena *arena, const char *label, text_list notes);

/* Safe for a terminal, whatever a file held. */
const char *printable(struct arena *arena, const char *text);
