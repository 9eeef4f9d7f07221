#include "planning/icalendar.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_LINE_BYTES = 75 };

/* A long line goes on after a line break and a blank, which never split a character. */
static void add_line(struct buffer *output, const char *name, const char *value)
{
    const char *line = arena_format(output->arena, "%s:%s", name, value);

    for (size_t room = MAX_LINE_BYTES; strlen(line) > room; room = MAX_LINE_BYTES - 1) {
        size_t size = utf8_valid_prefix(line, room);
        buffer_add(output, line, size ? size : 1);
        buffer_text(output, "\r\n ");
        line += size ? size : 1;
    }
    buffer_format(output, "%s\r\n", line);
}

static void add_text(struct buffer *output, const char *name, const char *text)
{
    struct buffer value = {.arena = output->arena};

    for (; *text; text++) {
        if (strchr("\\;,\n", *text))
            buffer_format(&value, "\\%c", *text == '\n' ? 'n' : *text);
        else if ((unsigned char)*text >= ' ')
            buffer_add(&value, text, 1);
    }
    add_line(output, name, buffer_string(&value));
}

static void add_time(struct buffer *output, const char *name, timestamp moment)
{
    struct short_text iso = timestamp_text(moment - moment % MICROSECONDS_PER_SECOND);
    struct buffer value = {.arena = output->arena};

    for (const char *c = iso.text; *c; c++)
        if (*c != '-' && *c != ':')
            buffer_add(&value, c, 1);
    add_line(output, name, buffer_string(&value));
}

static const char *describe(struct arena *arena, const struct booking *booking)
{
    struct buffer text = {.arena = arena};

    buffer_format(&text, "%" PRId64 " panel%s", booking->panels, text_plural(booking->panels));
    if (booking->control_code)
        buffer_format(&text, " with control code %s", booking->control_code);
    if (booking->due != NO_TIME)
        buffer_format(&text, ", due %s", timestamp_text(booking->due).text);
    if (booking->reason)
        buffer_format(&text, "\nLate: %s", booking->reason);
    return text.bytes;
}

const char *icalendar_of(struct arena *arena, booking_list bookings, const char *origin, int64_t sequence,
                         timestamp now)
{
    struct buffer output = {.arena = arena};

    add_line(&output, "BEGIN", "VCALENDAR");
    add_line(&output, "VERSION", "2.0");
    add_line(&output, "PRODID", "-//Panelproof//Panelproof " PANELPROOF_VERSION "//EN");
    add_line(&output, "X-WR-CALNAME", "Test lab");
    /* A calendar must have a component, even when nothing is booked. */
    buffer_text(&output, "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n"
                         "TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n");
    LIST_EACH (booking, bookings) {
        if (!booking->equipment)
            continue;
        add_line(&output, "BEGIN", "VEVENT");
        add_text(&output, "UID", arena_format(arena, "run-%" PRId64 "-%s", booking->run, origin));
        add_line(&output, "SEQUENCE", arena_format(arena, "%" PRId64, sequence));
        add_time(&output, "DTSTAMP", now);
        add_time(&output, "DTSTART", booking->start);
        add_time(&output, "DTEND", booking->end);
        add_text(&output, "SUMMARY",
                 arena_format(arena, "%s: %s, %s (run %" PRId64 ")", booking->equipment, booking->test, booking->model,
                              booking->run));
        add_text(&output, "LOCATION", booking->equipment);
        add_text(&output, "DESCRIPTION", describe(arena, booking));
        add_line(&output, "END", "VEVENT");
    }
    add_line(&output, "END", "VCALENDAR");
    return output.bytes;
}
