/* A word on a terminal that can be read, and heard, from across the line. */
#pragma once

enum mood { MOOD_PLAIN, MOOD_GOOD, MOOD_OPEN, MOOD_BAD };

/* `word` is in capitals. */
void banner_show(const char *word, enum mood mood);

/* Once for good, twice for open and three times for bad. */
void banner_beep(enum mood mood);
