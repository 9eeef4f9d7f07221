/* What every command shares: the server, the spool, and getting a record to the one through the other. */
#pragma once

#include "common/command.h"
#include "station/briefing.h"
#include "station/client.h"
#include "station/receipt.h"
#include "station/spool.h"

struct station_options {
    const char *server, *token_file, *ca_file, *spool;
};

extern const struct shape station_options_shape;

struct station {
    struct client *client;
    struct spool *spool; /* NULL without --spool */
    const char *spool_folder;
    struct briefing briefing;
    double offline_until; /* monotonic; until then records are queued without a try, so scanning stays quick */
    struct problem outage;
};

/* The invocation's arena owns the result. NULL on a problem. */
struct station *station_open(const struct invocation *invocation);
struct station *station_open_with_spool(const struct invocation *invocation);

void station_note_outage(struct station *station, const char *cause);
bool station_is_offline(const struct station *station);

/* A GET. Any answer but a reply is a problem. */
bool station_get(struct station *station, struct arena *arena, const char *path, struct answer *answer,
                 struct problem *problem);

/* POSTs a record of something that happened: into the spool first, if there is one, and after all that waits there.
 * Its key is made here. */
struct receipt station_record(struct station *station, struct arena *arena, struct spool_record record);

/* Only spools a record, for a client that nobody attends: it never waits for the server, and a refusal at delivery
 * sets the record aside, where station_record would tell the operator and drop it. */
bool station_queue(struct station *station, struct arena *arena, struct spool_record record, struct problem *problem);

/* POSTs what needs the server's word now. It is never spooled, but what is waiting goes first. */
struct receipt station_request(struct station *station, struct arena *arena, const char *subject, const char *path,
                               const char *body);

/* The same with any method. The call's key is made here. */
struct receipt station_call(struct station *station, struct arena *arena, const char *subject, struct call call);
