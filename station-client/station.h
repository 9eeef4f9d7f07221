/* What every command shares: the server, the spool, and getting a record to the one through the other. */
#pragma once

#include "common/command.h"
#include "station/client.h"
#include "station/spool.h"

struct station_options {
    const char *server, *token_file, *spool;
};

extern const struct shape station_options_shape;

struct station {
    struct client *client;
    struct spool *spool;  /* NULL without --spool */
    double offline_until; /* monotonic; until then records are queued without a try, so scanning stays quick */
    const char *spool_folder;
};

enum fate { FATE_OK = 1, FATE_QUEUED, FATE_REFUSED, FATE_ERROR };

/* What became of one record. */
struct receipt {
    enum fate status;
    const char *subject;
    const char *detail;
    const char *reply; /* the server's JSON, if ok */
    const cJSON *json;
};

struct delivery {
    int64_t delivered, set_aside, waiting;
    const char *obstacle; /* why some are still waiting */
};

/* The invocation's arena owns the result. */
bool station_open(const struct invocation *invocation, struct station *station);
bool station_open_with_spool(const struct invocation *invocation, struct station *station);

/* A GET. Any answer but a reply is a problem. */
bool station_get(struct station *station, struct arena *arena, const char *path, struct answer *answer,
                 struct problem *problem);

/* POSTs a record of something that happened: into the spool first, if there is one, and after all that waits there. */
struct receipt station_record(struct station *station, struct arena *arena, const char *subject, const char *path,
                              const char *body);

/* Only spools a record, for a client that nobody attends: it never waits for the server, and a refusal at delivery
 * sets the record aside, where station_record would tell the operator and drop it. */
bool station_queue(struct station *station, struct arena *arena, const char *subject, const char *path,
                   const char *body, struct problem *problem);

/* POSTs what needs the server's word now. It is never spooled, but what is waiting goes first. */
struct receipt station_request(struct station *station, struct arena *arena, const char *subject, const char *path,
                               const char *body);

/* The same with any method. The call's key is made here. */
struct receipt station_call(struct station *station, struct arena *arena, const char *subject, struct call call);

/* Delivers what is waiting. Each record that is set aside is reported on standard error. */
struct delivery station_deliver(struct station *station, struct arena *arena);

/* The same, unless another client is delivering. */
bool station_deliver_if_free(struct station *station, struct arena *arena, struct delivery *delivery);

/* One line on standard output, flushed. Yields whether the record is safe: stored or queued. */
bool receipt_print(struct arena *arena, const struct receipt *receipt, bool as_json);
