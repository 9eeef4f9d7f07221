/* Facts about the whole installation. */
#pragma once

#include "db/db.h"

/* Whether the database holds made-up records. */
bool installation_is_demo(struct transaction *tx, bool *is_demo);

/* Lasts for good. Only a database that nobody has used can be marked. */
bool installation_mark_demo(struct transaction *tx);

/* True until the first token is made. */
bool installation_is_new(struct transaction *tx, bool *is_new);

/* A UUID, in the transaction's arena. */
bool installation_id(struct transaction *tx, const char **id);
