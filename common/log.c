#include "common/log.h"

#include "common/timestamp.h"

#include <stdio.h>

void log_line(const char *format, ...)
{
    char message[1500];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_make_printable(message);
    fprintf(stderr, "%s %s\n", timestamp_text(timestamp_now() / 1000 * 1000).text, message);
}
