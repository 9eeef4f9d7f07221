/* A network fault between a client and a server, on loopback. */
#pragma once

#include "support/server.h"

/* Passes requests on, but hangs up in place of the first `count` replies to those whose text holds `cut_at`: the server
 * has committed them, and the client cannot know. Yields its URL. It ends with the test. */
const char *relay_that_loses_replies(const struct server *server, const char *cut_at, int count);
