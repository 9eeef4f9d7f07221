/* Shipments in the database. Results are in the transaction's arena. */
#pragma once

#include "http/page.h"
#include "line/history.h"

struct shipment {
    const char *id, *customer, *purchase_order;
    timestamp shipped_at;
    int64_t pallets, cartons, panels;
    struct authorship authorship;
};
typedef LIST_OF(struct shipment) shipment_list;

struct shipment_filter {
    const char *customer;
    bool only_open;
    struct name_page page;
};

extern const struct shape shipment_shape;

/* An id that is taken is a duplicate. */
bool shipment_add(struct transaction *tx, const struct shipment *shipment);

/* Stores its customer and purchase order. */
void shipment_store(struct transaction *tx, const struct shipment *shipment);

/* An id matches in any letter case. */
bool shipment_find(struct transaction *tx, const char *id, struct shipment *shipment);

/* The same, held against other writers. One that has left is a conflict. */
bool shipment_find_open(struct transaction *tx, const char *id, struct shipment *shipment);

bool shipment_list_page(struct transaction *tx, struct shipment_filter filter, shipment_list *shipments);

/* Marks it and its packages as shipped, with the entry in their histories. */
void shipment_store_departure(struct transaction *tx, const char *id, const struct history_entry *entry);

/* In SQL, the ids of its pallets and of all its cartons. */
#define PACKAGES_OF(shipment)                                                                                          \
    " (SELECT id FROM package WHERE shipment = " shipment                                                              \
    " UNION ALL SELECT c.id FROM package p JOIN package c ON c.pallet_id = p.id WHERE p.shipment = " shipment ") "
