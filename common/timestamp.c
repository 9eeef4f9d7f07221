#include "common/timestamp.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

timestamp timestamp_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * MICROSECONDS_PER_SECOND + now.tv_nsec / 1000;
}

static bool take_digits(const char **text, size_t count, int most, int *value)
{
    if (strspn(*text, DIGITS) < count)
        return false;
    for (*value = 0; count; count--)
        *value = *value * 10 + (*(*text)++ - '0');
    return *value <= most;
}

static bool take_one_of(const char **text, const char *characters)
{
    if (!**text || !strchr(characters, **text))
        return false;
    ++*text;
    return true;
}

static bool take_offset(const char **text, int *offset_seconds)
{
    int sign = **text == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;

    if (!take_one_of(text, "Zz")) {
        if (!take_one_of(text, "+-") || !take_digits(text, 2, 23, &hours))
            return false;
        if ((take_one_of(text, ":") || **text) && !take_digits(text, 2, 59, &minutes))
            return false;
    }
    *offset_seconds = sign * (hours * 3600 + minutes * 60);
    return true;
}

bool timestamp_parse(const char *text, timestamp *moment)
{
    int year, month, day, hour, minute, second, offset_seconds;
    int64_t microseconds = 0;

    if (!(take_digits(&text, 4, 9998, &year) && take_one_of(&text, "-") && take_digits(&text, 2, 12, &month) &&
          take_one_of(&text, "-") && take_digits(&text, 2, 31, &day) && take_one_of(&text, "Tt ") &&
          take_digits(&text, 2, 23, &hour) && take_one_of(&text, ":") && take_digits(&text, 2, 59, &minute) &&
          take_one_of(&text, ":") && take_digits(&text, 2, 60, &second)))
        return false;
    if (take_one_of(&text, ".")) {
        if (!strspn(text, DIGITS))
            return false;
        for (int64_t place = 100000; *text >= '0' && *text <= '9'; place /= 10)
            microseconds += (*text++ - '0') * place;
    }
    if (!take_offset(&text, &offset_seconds) || *text || year < 2 || month < 1)
        return false;

    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    int64_t midnight = timegm(&date);
    if (date.tm_mday != day) /* timegm turned 30 February into March */
        return false;
    *moment = (midnight + hour * 3600 + minute * 60 + second - offset_seconds) * MICROSECONDS_PER_SECOND + microseconds;
    return true;
}

static struct tm utc_parts(timestamp moment, int *microseconds)
{
    int64_t rest = (moment % MICROSECONDS_PER_SECOND + MICROSECONDS_PER_SECOND) % MICROSECONDS_PER_SECOND;
    time_t seconds = (moment - rest) / MICROSECONDS_PER_SECOND;
    struct tm parts;

    gmtime_r(&seconds, &parts);
    *microseconds = (int)rest;
    return parts;
}

struct short_text timestamp_text(timestamp moment)
{
    struct short_text result;
    char decimals[16] = "";
    int microseconds;
    struct tm parts = utc_parts(moment, &microseconds);

    if (microseconds % 1000)
        snprintf(decimals, sizeof decimals, ".%06d", microseconds);
    else if (microseconds)
        snprintf(decimals, sizeof decimals, ".%03d", microseconds / 1000);
    snprintf(result.text, sizeof result.text, "%04d-%02d-%02dT%02d:%02d:%02d%sZ", parts.tm_year + 1900,
             parts.tm_mon + 1, parts.tm_mday, parts.tm_hour, parts.tm_min, parts.tm_sec, decimals);
    return result;
}

struct short_text timestamp_week(timestamp moment)
{
    struct short_text result;
    char with_century[32];
    int microseconds;
    struct tm parts = utc_parts(moment, &microseconds);
    size_t size = strftime(with_century, sizeof with_century, "000%G/%V", &parts);

    snprintf(result.text, sizeof result.text, "%s", with_century + size - strlen("yy/ww"));
    return result;
}

double timestamp_hours_between(timestamp from, timestamp to)
{
    return (double)(to - from) / (double)MICROSECONDS_PER_HOUR;
}

timestamp timestamp_add_hours(timestamp moment, double hours)
{
    return moment + llround(hours * (double)MICROSECONDS_PER_HOUR);
}

double monotonic_seconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void sleep_seconds(double seconds)
{
    time_t whole = (time_t)seconds;

    nanosleep(&(struct timespec){whole, (long)((seconds - (double)whole) * 1e9)}, NULL);
}
