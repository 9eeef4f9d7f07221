/* An HTTP request as it arrived and the reply to it, free of libmicrohttpd. The request's arena owns both. */
#pragma once

#include "common/encoding.h"
#include "common/shape_read.h"

enum { HTTP_MAX_BODY_BYTES = 1024 * 1024 };

struct http_request {
    struct arena *arena;
    const char *method;
    const char *raw_path; /* not percent-decoded */
    named_text_list raw_query;
    named_text_list headers;
    struct bytes body;
    bool has_tls;
};

/* What follows a body that is too long to hold. */
struct http_stream {
    /* Sets the next piece, which lasts until the next call; an empty one is the end. False breaks the reply off. */
    bool (*next)(void *context, struct bytes *piece);
    void *context; /* in the request's arena */
};

struct http_reply {
    int status;
    const char *media_type;
    struct bytes body;
    struct http_stream rest;
    named_text_list headers;
    const char *log_note; /* for the request's log line */
};

/* NULL where the header is absent. Names match in any case. */
const char *http_header(const struct http_request *request, const char *name);

void http_reply_header(struct arena *arena, struct http_reply *reply, const char *name, const char *value);

/* NULL unless the text is well formed and decodes to UTF-8 without a NUL. */
const char *percent_decode(struct arena *arena, const char *text, size_t size);
