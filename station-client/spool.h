/* The spool: writes that the server has not yet acknowledged, a file each. docs/station.md gives the format. */
#pragma once

#include "common/shape.h"

enum { SPOOL_FORMAT = 1 };

struct spool;

struct spool_record {
    const char *subject;           /* for people: the serial, or the run and event */
    const char *path, *body, *key; /* of the POST */
    const char *refusal;           /* once it is set aside */
    int64_t format;
};

/* Makes the folder if need be. The arena owns the spool. NULL on a problem. */
struct spool *spool_open(struct arena *arena, const char *folder, struct problem *problem);

/* The record is on disk when this yields true. `*name` is in `arena`. One thread may add while another delivers. */
bool spool_add(struct spool *spool, struct arena *arena, struct spool_record record, const char **name,
               struct problem *problem);

/* Keeps other clients of this spool from delivering; everything below needs it. */
void spool_lock(struct spool *spool);
bool spool_try_lock(struct spool *spool);
void spool_unlock(struct spool *spool);

/* The names of the waiting records, oldest first. */
bool spool_waiting(const struct spool *spool, struct arena *arena, text_list *names, struct problem *problem);
size_t spool_set_aside_count(const struct spool *spool, struct arena *arena);

/* A damaged record gives a malformed problem; one of a later format, an invalid one. */
bool spool_read(const struct spool *spool, struct arena *arena, const char *name, struct spool_record *record,
                struct problem *problem);

void spool_remove(const struct spool *spool, struct arena *arena, const char *name);

/* Moves it out of the way, with its `refusal`. With no `record` the file is moved as it is. */
bool spool_set_aside(const struct spool *spool, struct arena *arena, const char *name,
                     const struct spool_record *record, struct problem *problem);
