/* The session's cookie, and the refusal of requests that another site makes a browser send. */
#pragma once

#include "http/route.h"

/* In the request's arena; NULL where none was sent. */
const char *cookie_read(const struct http_request *http);

/* A NULL secret removes it. */
void cookie_write(struct request *request, const char *secret, bool outlasts_browser);

/* Refuses a request that the browser says came from another origin. */
bool cookie_check_origin(const struct http_request *http, struct problem *problem);

/* The same for any request but a read, which must also have a header that no other site can add. */
bool cookie_check_intent(const struct http_request *http, struct problem *problem);
