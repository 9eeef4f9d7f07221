#include "station/commands.h"

#include "station/delivery.h"

#include <inttypes.h>
#include <stdio.h>

static const struct field delivery_fields[] = {
    {AS_INTEGER(struct delivery, delivered)},
    {AS_INTEGER(struct delivery, set_aside)},
    {AS_INTEGER(struct delivery, waiting)},
    {AS_INTEGER(struct delivery, too_early)},
    {AS_TEXT(struct delivery, obstacle), .optional = true},
    {0},
};
static const struct shape delivery_shape = {SHAPE_OF(delivery)};

static bool sync_spool(const struct invocation *invocation)
{
    const struct station_options *options = invocation->shared_options;
    struct station *station = station_open_with_spool(invocation);

    if (!station)
        return false;

    struct delivery delivery = station_deliver(station, invocation->arena);
    if (!delivery.obstacle)
        briefing_renew(station);
    size_t kept_count = spool_set_aside_count(station->spool, invocation->arena);
    if (invocation->wants_json) {
        invocation_print_json(invocation, &delivery_shape, &delivery);
    } else {
        printf("%" PRId64 " delivered, %" PRId64 " set aside, %" PRId64 " waiting.\n", delivery.delivered,
               delivery.set_aside, delivery.waiting);
        if (delivery.too_early)
            printf("%" PRId64 " of them must wait at the server for a panel's registration or an earlier step; "
                   "/v1/backlog lists them.\n",
                   delivery.too_early);
        if (kept_count)
            printf("%s/set-aside holds %zu refused record%s for an engineer to look at.\n", options->spool, kept_count,
                   text_plural((int64_t)kept_count));
    }
    return !delivery.obstacle || problem_set(invocation->problem, PROBLEM_UNAVAILABLE, "%s", delivery.obstacle);
}

const struct command sync_command = {
    .name = "sync",
    .summary = "Deliver what is in the spool; exit 0 when nothing is left waiting.",
    .example = STATION_EXAMPLE "--spool spool sync",
    .run = sync_spool,
};
