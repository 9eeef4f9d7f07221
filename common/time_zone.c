#include "common/time_zone.h"

#include <glib.h>
#include <string.h>
#include <time.h>

enum { SECONDS_PER_DAY = 86400, LONGEST_NAME = 64, LARGEST_OFFSET_HOURS = 18 };

struct time_zone {
    const char *name;
    GTimeZone *rules; /* NULL for a fixed offset */
    int offset_seconds;
};

static int two_digits(const char *text)
{
    return (text[0] - '0') * 10 + text[1] - '0';
}

const char *utc_offset_parse(const char *text, int *offset_seconds)
{
    if (*text != '+' && *text != '-')
        return NULL;
    int sign = *text++ == '-' ? -1 : 1;
    size_t digits = strspn(text, DIGITS);
    if (digits != 1 && digits != 2 && digits != 4)
        return NULL;

    int hours = digits == 1 ? *text - '0' : two_digits(text);
    int minutes = digits == 4 ? two_digits(text + 2) : 0;
    text += digits;
    if (digits < 4 && *text == ':' && strspn(text + 1, DIGITS) == 2) {
        minutes = two_digits(text + 1);
        text += 3;
    }
    *offset_seconds = sign * (hours * 3600 + minutes * 60);
    return hours <= LARGEST_OFFSET_HOURS && minutes < 60 ? text : NULL;
}

static bool is_offset(const char *name, int *offset_seconds)
{
    bool names_utc = strncasecmp(name, "UTC", 3) == 0 || strncasecmp(name, "GMT", 3) == 0;

    *offset_seconds = 0;
    if (text_equal(name, "Z") || (names_utc && !name[3]))
        return true;
    const char *rest = utc_offset_parse(names_utc ? name + 3 : name, offset_seconds);
    return rest && !*rest;
}

/* GLib would also take a path, or a POSIX rule such as CST+8, whose sign is the reverse of what people mean.
 * The capital keeps out tzdata's other files, such as localtime and right/UTC. */
static bool is_iana_name(struct arena *arena, const char *name)
{
    const char *folder = g_getenv("TZDIR");

    return g_ascii_isupper(*name) && strlen(name) <= LONGEST_NAME &&
           text_has_only(name, CAPITALS SMALL_LETTERS DIGITS "/_+-") &&
           g_file_test(arena_format(arena, "%s/%s", folder ? folder : "/usr/share/zoneinfo", name),
                       G_FILE_TEST_IS_REGULAR);
}

static void release_rules(void *rules)
{
    g_time_zone_unref(rules);
}

const struct time_zone *time_zone_open(struct arena *arena, const char *name, struct problem *problem)
{
    struct time_zone *zone = arena_alloc(arena, sizeof *zone);

    zone->name = arena_text(arena, name);
    if (is_offset(name, &zone->offset_seconds))
        return zone;
    zone->rules = is_iana_name(arena, name) ? g_time_zone_new_identifier(name) : NULL;
    if (!zone->rules) {
        problem_record(problem, PROBLEM_INVALID, "time_zone",
                       "is %s; expected an IANA name such as Asia/Taipei, or an offset such as +08:00%s",
                       text_quote(name).text, g_ascii_isdigit(name[*name == ' ']) ? " (in a URL, + is %2B)" : "");
        return NULL;
    }
    arena_adopt(arena, zone->rules, release_rules);
    return zone;
}

const char *time_zone_name(const struct time_zone *zone)
{
    return zone->name;
}

static int64_t whole_seconds(timestamp moment)
{
    return moment / MICROSECONDS_PER_SECOND - (moment % MICROSECONDS_PER_SECOND < 0);
}

static int offset_at(const struct time_zone *zone, int64_t seconds)
{
    if (!zone->rules)
        return zone->offset_seconds;
    return g_time_zone_get_offset(zone->rules, g_time_zone_find_interval(zone->rules, G_TIME_TYPE_UNIVERSAL, seconds));
}

struct local_time time_zone_to_local(const struct time_zone *zone, timestamp moment)
{
    int64_t seconds = whole_seconds(moment);
    time_t shown = seconds + offset_at(zone, seconds);
    struct tm parts;

    gmtime_r(&shown, &parts);
    return (struct local_time){
        .year = parts.tm_year + 1900,
        .month = parts.tm_mon + 1,
        .day = parts.tm_mday,
        .hour = parts.tm_hour,
        .minute = parts.tm_min,
        .second = parts.tm_sec,
        .microsecond = (int)(moment - seconds * MICROSECONDS_PER_SECOND),
        .weekday = parts.tm_wday ? parts.tm_wday : 7,
    };
}

size_t time_zone_to_utc(const struct time_zone *zone, struct local_time local, timestamp moments[2])
{
    int64_t shown = whole_seconds(local_time_at_offset(local, 0));
    int before = offset_at(zone, shown - SECONDS_PER_DAY); /* no zone changes twice within two days */
    int after = offset_at(zone, shown + SECONDS_PER_DAY);
    size_t count = 0;

    if (before == after || offset_at(zone, shown - before) == before)
        moments[count++] = local_time_at_offset(local, before);
    if (before != after && offset_at(zone, shown - after) == after)
        moments[count++] = local_time_at_offset(local, after);
    return count;
}

bool local_time_is_valid(struct local_time local)
{
    return local.year >= 1 && local.year <= 9999 && local.month >= 1 && local.month <= 12 && local.day >= 1 &&
           local.day <= g_date_get_days_in_month((GDateMonth)local.month, (GDateYear)local.year) && local.hour >= 0 &&
           local.hour < 24 && local.minute >= 0 && local.minute < 60 && local.second >= 0 && local.second <= 60 &&
           local.microsecond >= 0 && local.microsecond < MICROSECONDS_PER_SECOND;
}

timestamp local_time_at_offset(struct local_time local, int offset_seconds)
{
    struct tm parts = {.tm_year = local.year - 1900,
                       .tm_mon = local.month - 1,
                       .tm_mday = local.day,
                       .tm_hour = local.hour,
                       .tm_min = local.minute,
                       .tm_sec = local.second};

    return (timegm(&parts) - offset_seconds) * MICROSECONDS_PER_SECOND + local.microsecond;
}

struct short_text local_time_week(struct local_time local)
{
    return timestamp_week(local_time_at_offset(local, 0));
}
