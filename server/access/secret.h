/* The random secrets of tokens and sessions. Results are in the arena. */
#pragma once

#include "db/db.h"

/* The prefix, and 256 random bits in hexadecimal. */
const char *secret_new(struct arena *arena, const char *prefix);

/* What is stored in its place. A fast hash will do, since it cannot be guessed like a password. */
struct param secret_hash(struct arena *arena, const char *secret);
