/* Whether a label that was drawn earlier still tells the truth. Results are in the transaction's arena. */
#pragma once

#include "shipping/subject.h"

/* What its `values`, a JSON object, say that the records no longer do; NULL if nothing. */
const char *label_misstatement(struct arena *arena, const struct label_subject *subject, const char *values);

/* The same for the subject's latest shipping, carton or pallet label, in words for a refusal. */
bool label_find_misstatement(struct transaction *tx, const struct label_subject *subject, const char **why);

/* A conflict unless the subject may have a label of this kind now. A shipping label says that the panel is fit to ship,
 * so it waits for its step. */
bool label_check_deserved(struct transaction *tx, const struct label_subject *subject, const char *kind);
