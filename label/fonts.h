/* For the label folder only: the fonts that all threads share. Pango's objects may not be used by two threads at once,
 * and its default of one font map a thread would load the fonts again for every connection. */
#pragma once

#include "common/problem.h"

#include <pango/pango.h>

#define DEFAULT_FONT "DejaVu Sans"

/* Pango may be used only between these two, and what it made must be freed before the second. */
void fonts_lock(void);
void fonts_unlock(void);

/* NULL, with a problem on the field "font", where the family is not installed. */
PangoLayout *fonts_new_layout(const char *family, int size_dots, bool bold, struct problem *problem);

/* Takes the lock itself. */
bool fonts_check_family(const char *family, struct problem *problem);
