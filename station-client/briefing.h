/* What a station learns by checking in: badges, defect codes and the time. The station owns it, and the spool keeps a
 * copy of the first two for a start without the server. */
#pragma once

#include "common/batch.h"

struct station;

struct briefing {
    struct arena *arena; /* of `json`, and renewed with it */
    const cJSON *json;   /* NULL until the server was reached once */
    int64_t set_aside;   /* as last told to the operator */
    bool clock_is_off;
    timestamp boot_time; /* when this computer started, by the server's clock */
};

/* `arena` owns the briefing. */
void briefing_load(struct station *station, struct arena *arena);

/* Yields whether the server answered. Warns of a wrong clock, and of records that the server set aside. */
bool briefing_renew(struct station *station);

void briefing_note_clock(struct station *station, const struct clock_check *clock);

/* By this computer's clock, unless the server has said that it is far off. */
timestamp station_now(const struct station *station);

/* The operator or defect that a normalised scan names; NULL if none. */
const cJSON *briefing_operator(const struct briefing *briefing, const char *scan);
const cJSON *briefing_defect(const struct briefing *briefing, const char *scan);

bool briefing_needs_operator(const struct briefing *briefing);
