/* The audit trail: changes to the set-up, and every correction of a record. */
#pragma once

#include "db/db.h"
#include "http/route.h"

/* Stored with the transaction, as made by its actor. */
void audit_record(struct transaction *tx, const char *action, const char *subject, const char *summary);

extern const struct route_group audit_routes;
