/* What the chamber command prints: a line for each thing that happens, for a person or as JSON. */
#pragma once

#include "station/sample.h"

enum chamber_event { EVENT_READING = 1, EVENT_GAP, EVENT_FAULT, EVENT_DELIVERED, EVENT_QUEUED, EVENT_ERROR };

/* Any thread may call these. */
void chamber_line_sample(bool as_json, const struct sample *sample);
void chamber_line(bool as_json, enum chamber_event event, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
