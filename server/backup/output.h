/* A gzip file of mode 0600 that takes its name only once it is whole and on disk. "-", a pipe or a device is written as
 * it is. */
#pragma once

#include "common/encoding.h"

struct output;

/* The arena owns it, and discards it unless it was finished. Every failure goes to `problem`. NULL on a problem. */
struct output *output_open(struct arena *arena, const char *path, struct problem *problem);
bool output_add(struct output *output, struct bytes bytes);
bool output_finish(struct output *output);
