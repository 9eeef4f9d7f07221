/* Argon2id. A hash takes 64 MiB and about a tenth of a second, so a request makes it outside any transaction, and only
 * a few run at once. One that waits too long for its turn fails as unavailable. */
#pragma once

#include "common/shape.h"

/* The rule for a new password, which is never quoted. NULL passes. */
bool password_check(const char *password, const char *field, struct problem *problem);

bool password_hash(struct arena *arena, const char *password, const char **hash, struct problem *problem);

/* A NULL hash matches nothing, and takes as long. */
bool password_verify(const char *password, const char *hash, bool *matches, struct problem *problem);
