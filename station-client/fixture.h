/* Running a test fixture's own program. */
#pragma once

#include "common/buffer.h"
#include "common/problem.h"

/* Collects what the shell command prints. False, with whatever it did print, unless it ends in time with status 0. The
 * serial reaches it only as a variable, so no scan can become a command. */
bool fixture_run(const char *command, const char *serial, double seconds, struct buffer *output,
                 struct problem *problem);
