/* Moments in time, as microseconds since 1970 in UTC. */
#pragma once

#include "common/text.h"

typedef int64_t timestamp;

#define NO_TIME INT64_MIN
#define MICROSECONDS_PER_SECOND INT64_C(1000000)
#define MICROSECONDS_PER_MINUTE (60 * MICROSECONDS_PER_SECOND)
#define MICROSECONDS_PER_HOUR (3600 * MICROSECONDS_PER_SECOND)
#define MICROSECONDS_PER_DAY (24 * MICROSECONDS_PER_HOUR)

timestamp timestamp_now(void);

/* RFC 3339, which requires an offset. A blank may stand for the T, and the offset may be +08 or +0800. */
bool timestamp_parse(const char *text, timestamp *moment);

/* RFC 3339 in UTC, with as many decimals as it takes. */
struct short_text timestamp_text(timestamp moment);

/* The ISO 8601 week of the moment in UTC, as yy/ww. */
struct short_text timestamp_week(timestamp moment);

double timestamp_hours_between(timestamp from, timestamp to);
timestamp timestamp_add_hours(timestamp moment, double hours);

/* NO_TIME is earlier than any time. */
static inline timestamp timestamp_earlier(timestamp a, timestamp b)
{
    return a < b ? a : b;
}

static inline timestamp timestamp_later(timestamp a, timestamp b)
{
    return a > b ? a : b;
}

/* Seconds on a clock that never jumps, for time-outs and durations. */
double monotonic_seconds(void);
void sleep_seconds(double seconds);
