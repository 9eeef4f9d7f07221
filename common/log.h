/* The log: one line a call on standard error, behind the time. No argument can start a second line. */
#pragma once

void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
