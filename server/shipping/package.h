/* Cartons and pallets in the database. Results are in the transaction's arena. */
#pragma once

#include "line/history.h"
#include "line/panel.h"

enum package_kind { CARTON = 1, PALLET };
enum package_state { PACKAGE_OPEN = 1, PACKAGE_CLOSED, PACKAGE_SHIPPED };
extern const char *const package_kind_names[], *const package_state_names[];

struct package {
    int64_t id;
    const char *sscc;
    enum package_kind kind;
    const char *model;
    text_list control_codes;
    int64_t capacity, count, panels;
    enum package_state state;
    const char *filled_by;
    timestamp closed_at;
    int64_t pallet_id;
    const char *pallet, *shipment, *customer; /* the last two also through its pallet */
};
typedef LIST_OF(struct package) package_list;

struct package_filter {
    enum package_kind kind;
    enum package_state state;
    const char *model, *shipment;
    struct page page;
};

extern const struct shape package_shape;

/* The 18 digits, if the scan has the form of an SSCC; else NULL. */
const char *sscc_in_scan(struct arena *arena, const char *scan);

/* By a scan of its SSCC. The second holds it against other writers: lock a shipment first, then a pallet, a carton and
 * its panels. */
bool package_find(struct transaction *tx, const char *scan, struct package *package);
bool package_find_locked(struct transaction *tx, const char *scan, struct package *package);

/* The SSCC of the one that the station is filling, or NULL. It gets no second one until the transaction ends. */
bool package_in_hand(struct transaction *tx, const char *station, enum package_kind kind, const char **sscc);

/* Gives an empty one with a new SSCC, from `kind`, `model`, `capacity` and `filled_by`. */
bool package_open(struct transaction *tx, struct package *package);

/* Stores its count, state and place. `shipment` counts only where it is on no pallet. */
void package_store(struct transaction *tx, const struct package *package);

bool package_list_page(struct transaction *tx, struct package_filter filter, package_list *packages);

/* The serials in a carton, or the SSCCs on a pallet. */
bool package_contents(struct transaction *tx, const struct package *package, text_list *contents);

/* The SSCC of a panel's carton, or NULL; and the change of it, with NULL for none. */
bool carton_of(struct transaction *tx, const struct panel *panel, const char **sscc);
void carton_store(struct transaction *tx, const struct panel *panel, const struct package *carton);

/* All panels in a carton or on a pallet, held against other writers. */
bool package_lock_panels(struct transaction *tx, const struct package *package, panel_list *panels);

void package_history_append(struct transaction *tx, int64_t package_id, const struct history_entry *entry);
bool package_history(struct transaction *tx, int64_t package_id, history *entries);
