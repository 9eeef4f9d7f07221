/* The audit trail: changes to the set-up, and every correction of a record. */
#pragma once

#include "db/db.h"
#include "http/route.h"

/* Stored with the transaction, as made by its actor. */
void audit_record(struct transaction *tx, const char *action, const char *subject, const char *summary);

/* The body of a request that needs nothing but a reason. */
struct justification {
    const char *reason;
};

extern const struct shape justification_shape;

extern const struct route_group audit_routes;
