/* The rules of packing and unpacking. Results are in the transaction's arena. */
#pragma once

#include "line/station.h"
#include "shipping/package.h"

/* Among a station's steps, these let it fill cartons, and fill pallets and shipments. */
#define PACK_STEP "pack"
#define SHIP_STEP "ship"

struct packer {
    struct transaction *tx;
    struct workplace workplace;
    timestamp at; /* NO_TIME for the moment of each entry */
};

/* For the badge, which may be NULL. From here on no hold is missed. */
bool packer_begin(const struct request *request, const char *badge, struct packer *packer);

bool packer_may(const struct packer *packer, enum package_kind kind);

/* An entry for a history, which names the station and operator. */
struct history_entry packer_entry(const struct packer *packer, const char *type, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Puts a panel into a carton, or a carton on a pallet, and closes that when it is full. `package` is locked, or has
 * only its `kind` and an `id` of NO_INTEGER, to have one opened. */
bool packing_add(const struct packer *packer, const char *scan, struct package *package);

bool packing_close(const struct packer *packer, struct package *package);

/* Takes a panel, carton or pallet out of what holds it, which must itself be in nothing. Yields the package that it
 * left, or else itself. */
bool packing_undo(const struct packer *packer, const char *scan, const char *reason, struct package *package);

/* A closed package, locked, that is on no pallet and in no shipment, and all of whose panels may ship. */
bool packing_find_movable(struct transaction *tx, const char *scan, struct package *package);

/* Locks its panels and appends them; a conflict names those that may not ship. */
bool packing_check_panels(struct transaction *tx, const struct package *package, panel_list *panels);
