/* What a feature declares for each of its routes, and what its handler gets. The same declaration routes the request,
 * checks the role, reads query and body, writes the reply and describes all that in OpenAPI. */
#pragma once

#include "http/message.h"

#define CSV_TYPE "text/csv; charset=utf-8"

/* Each role may do all that the ones before it may. A route that names none admits nobody. */
enum role { ROLE_VIEWER = 1, ROLE_STATION, ROLE_ENGINEER, ROLE_ADMIN };
extern const char *const role_names[];

/* A record of something that happened may come late, in a batch. One on a panel may also wait for an earlier step. */
enum record_kind { RECORD_PLAIN = 1, RECORD_ON_PANEL };

struct request;
struct transaction;

struct route {
    const char *method;
    const char *path; /* with {name} for a variable segment */
    enum role role;
    /* False leaves a problem in the request, and nothing is stored. */
    bool (*handle)(struct request *request);
    const char *name; /* OpenAPI's operationId */
    const char *summary;
    const struct shape *query, *body, *reply;
    const char *paged_by;                 /* makes the reply a page of `reply` items, whose cursor is this field */
    const char *table;                    /* the list in the reply that `format=csv` exports; a page has that anyway */
    const char *reply_type;               /* the media type of a reply that has no shape */
    const char *const *other_reply_types; /* that the handler may choose instead; ends with NULL */
    const char *upload_type;              /* the media type of a body that has no shape */
    size_t max_body_bytes;                /* HTTP_MAX_BODY_BYTES unless given */
    enum record_kind record;
    bool carries_records;        /* a batch of them, which is first tried in haste as they are */
    bool shares_commit;          /* a record whose hasty attempt waits for no answer from the database */
    bool creates;                /* answers 201 */
    bool only_reads;             /* although it is no GET */
    bool is_public;              /* needs no token */
    bool works_without_database; /* and so is public */
    bool has_password;           /* in its body, so that neither a fingerprint nor a refusal of that is kept */
    bool prepare_writes;         /* and that is committed, whatever follows */
    /* For long work: `prepare` reads in a transaction of its own, `compute` holds no connection, and then `handle`
     * stores. They pass on `request->prepared`. */
    bool (*prepare)(struct request *request);
    bool (*compute)(struct request *request);
};

bool route_writes(const struct route *route);
bool route_exports(const struct route *route);

/* The routes of one topic; `routes` ends with a zeroed entry. */
struct route_group {
    const char *name;
    const struct route *routes;
};

struct request {
    struct arena *arena;
    struct problem *problem;
    struct transaction *tx;
    const struct route *route;
    const struct http_request *http;
    named_text_list path_values;
    const void *query, *body; /* structs of the route's shapes */
    void *prepared;
    enum role role;
    const char *actor_name; /* a token's name, or a user's in a form that no token or station can have */
    const char *user_name;  /* these two are set only where a session's cookie stands for the token */
    int64_t session_id;
    bool wants_csv, continues_csv; /* the second leaves out the heading */
    const char *next_cursor;       /* the `after` of the next page, or of the rest of a long CSV */
    struct http_reply reply;
    const char *location;
    const char *body_for_repeats; /* set it where the reply holds a secret, which must not be stored */
};

/* Sets `route` and `path_values`. Where only the method is wrong, sets the reply's Allow header too. */
bool request_route(struct request *request, const struct route_group *const *groups);

/* Sets `query` and `body` by the route's shapes. */
bool request_read(struct request *request);

const char *request_path(const struct request *request, const char *name);

/* A path segment that must be a number; anything else is not found. */
bool request_path_id(const struct request *request, const char *name, int64_t *id);

/* These yield true, so that a handler can end with them. `value` is a struct of the route's reply shape. Without a
 * `file_name`, a table is named after its route. */
bool reply_with(struct request *request, const void *value);
bool reply_csv(struct request *request, const char *file_name, const struct shape *shape, const void *list);
bool reply_bytes(struct request *request, struct bytes content);
