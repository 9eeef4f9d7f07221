/* Answers about tokens and documents, which all threads share to save round trips. Any change to either gives the
 * database a new `setup_version`, and an answer serves only transactions of the version that it was read under. */
#pragma once

#include "db/db.h"

/* The transaction has read this version. */
void memo_adopt(struct transaction *tx, const char *version);

/* Takes the version that this process saw last. If that is out of date, the transaction's first statement fails. */
void memo_assume(struct transaction *tx);

/* An answer that was read while the version changed is filed under the old one, which a failover can bring back. */
void memo_forget(void);

/* In the transaction's arena; NULL if there is none. */
const char *memo_recall(const struct transaction *tx, const char *question);
void memo_note(const struct transaction *tx, const char *question, const char *answer);
