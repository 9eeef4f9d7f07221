#include "station/scan_loop.h"

#include "common/scan.h"
#include "station/delivery.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define SIGN_OFF_SCAN "SIGN-OFF"
#define BADGE_PREFIX "BADGE:"

enum { IDLE_SECONDS = 3, CHECK_IN_SECONDS = 30 };

static const struct field loop_options_fields[] = {
    {AS_TEXTS(struct loop_options, serials), .optional = true, .positional = true,
     .doc = "In place of scans on standard input."},
    {AS_TEXT(struct loop_options, operator), .optional = true, .max = 40,
     .doc = "The badge that is signed on at first."},
    {0},
};
const struct shape loop_options_shape = {SHAPE_OF(loop_options)};

/* Between two scans, so that the spool empties even if no more come. */
static void keep_in_touch(void *context)
{
    struct scan_loop *loop = context;
    struct station *station = loop->station;
    struct delivery delivery;

    if (loop->print)
        printing_catch_up(station, loop->print);
    if (!station_is_offline(station) && monotonic_seconds() < loop->next_check_in)
        return;
    loop->next_check_in = monotonic_seconds() + CHECK_IN_SECONDS;
    if (!briefing_renew(station) || !station->spool)
        return;
    struct arena *arena = arena_new();
    if (station_deliver_if_free(station, arena, &delivery) && delivery.delivered)
        station_warn("Delivered %" PRId64 " queued record%s.", delivery.delivered, text_plural(delivery.delivered));
    arena_free(arena);
}

bool scan_loop_open(struct scan_loop *loop, const struct loop_options *options)
{
    loop->station = station_open(loop->invocation);
    if (!loop->station)
        return false;
    loop->scanner = scanner_new(loop->invocation->arena, (struct idling){IDLE_SECONDS, keep_in_touch, loop});
    loop->serials = options->serials;
    snprintf(loop->badge, sizeof loop->badge, "%s", options->operator? options->operator: "");
    keep_in_touch(loop);
    return true;
}

const char *scan_loop_operator(const struct scan_loop *loop)
{
    return *loop->badge ? loop->badge : NULL;
}

bool scan_loop_lacks_badge(const struct scan_loop *loop)
{
    return !*loop->badge && briefing_needs_operator(&loop->station->briefing);
}

static bool is_badge(const struct scan_loop *loop, const char *scan)
{
    return text_starts_with(scan, BADGE_PREFIX) || briefing_operator(&loop->station->briefing, scan);
}

void scan_loop_tell(struct scan_loop *loop, struct arena *arena, struct receipt receipt)
{
    loop->has_trouble |= !receipt_announce(arena, &receipt, loop->invocation->wants_json) ||
                         (loop->needs_verdicts && receipt.status == FATE_QUEUED);
}

const char *scan_loop_ask(struct scan_loop *loop, struct arena *arena, const char *subject, const char *what)
{
    if (isatty(STDIN_FILENO))
        scan_loop_tell(loop, arena, (struct receipt){FATE_NEXT, subject, arena_format(arena, "scan its %s", what)});
    const char *typed = scanner_next_as_typed(loop->scanner, arena);
    const char *scan = typed ? scan_normalise(arena, typed) : CANCEL_SCAN;
    bool is_cancelled = text_equal(scan, CANCEL_SCAN) || text_equal(scan, SIGN_OFF_SCAN) || is_badge(loop, scan) ||
                        text_starts_with(scan, DEFECT_PREFIX) || briefing_defect(&loop->station->briefing, scan);
    return is_cancelled ? NULL : typed;
}

/* Whoever was signed on has left, even if the new badge is no good. */
static struct receipt sign_on(struct scan_loop *loop, struct arena *arena, const char *badge)
{
    const struct briefing *briefing = &loop->station->briefing;

    *loop->badge = '\0';
    if (!station_is_offline(loop->station))
        briefing_renew(loop->station);
    const cJSON *known = briefing_operator(briefing, badge);
    if (known ? cJSON_IsTrue(json_member(known, "retired")) : !station_is_offline(loop->station))
        return (struct receipt){FATE_REFUSED, badge, known ? "this badge was retired" : "no operator has this badge"};
    snprintf(loop->badge, sizeof loop->badge, "%s", badge);
    const char *name = json_member_text(known, "name");
    return (struct receipt){FATE_NEXT, badge, arena_format(arena, "%s is signed on", name ? name : badge)};
}

static struct receipt take(struct scan_loop *loop, struct arena *arena, const char *scan)
{
    if (text_equal(scan, SIGN_OFF_SCAN)) {
        *loop->badge = '\0';
        return (struct receipt){FATE_NEXT, scan, "nobody is signed on"};
    }
    if (is_badge(loop, scan))
        return sign_on(loop, arena, scan + (text_starts_with(scan, BADGE_PREFIX) ? strlen(BADGE_PREFIX) : 0));
    if (!loop->ignores_operators && scan_loop_lacks_badge(loop))
        return (struct receipt){FATE_REFUSED, scan, BADGE_FIRST};
    if (loop->needs_server && station_is_offline(loop->station) && !briefing_renew(loop->station))
        return (struct receipt){FATE_REFUSED, scan,
                                arena_format(arena, "this cannot be done offline: %s", loop->station->outage.detail)};
    return loop->take(loop, arena, scan);
}

bool scan_loop_run(struct scan_loop *loop)
{
    bool has_scan = true;

    if (!loop->serials.count && isatty(STDIN_FILENO))
        station_warn("%s Ctrl-D ends.", loop->prompt);
    for (size_t i = 0; loop->serials.count ? i < loop->serials.count : has_scan; i++) {
        struct arena *arena = arena_new();
        const char *scan =
            loop->serials.count ? scan_normalise(arena, loop->serials.items[i]) : scanner_next(loop->scanner, arena);
        has_scan = scan != NULL;
        if (scan)
            scan_loop_tell(loop, arena, take(loop, arena, scan));
        arena_free(arena);
    }
    return !loop->has_trouble;
}
