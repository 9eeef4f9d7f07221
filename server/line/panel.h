/* Panels: registration, look-up and correction. Results are in the transaction's arena. */
#pragma once

#include "catalog/catalog.h"
#include "http/page.h"

enum panel_state { PANEL_REGISTERED = 1, PANEL_IN_TEST, PANEL_TESTED, PANEL_FAILED };
extern const char *const panel_state_names[];

struct panel {
    int64_t id;
    const char *serial, *model, *control_code;
    const char *hw_revision; /* this and the components follow from the control code; see panel_describe */
    component_list components;
    const char *week;
    enum panel_state state;
    int64_t edid_version;
    timestamp registered_at;
};
typedef LIST_OF(struct panel) panel_list;

struct registration {
    const char *serial, *model, *control_code, *week, *note;
    timestamp at;
};

struct panel_correction {
    const char *model, *control_code, *reason;
};

struct panel_filter {
    const char *model, *control_code;
    enum panel_state state;
    int64_t edid_version;
    struct page page;
};

extern const struct shape panel_shape;

bool panel_register(struct transaction *tx, const struct registration *registration, struct panel *panel);

/* By a scan of its barcode, in any form that scan_normalise takes. An unknown one is not found. */
bool panel_find(struct transaction *tx, const char *scan, struct panel *panel);

/* The same, held against other writers until the transaction ends. */
bool panel_find_locked(struct transaction *tx, const char *scan, struct panel *panel);

/* As yy/ww: the week that was given, or else the ISO week of its registration in the factory's time zone. */
bool panel_week(struct transaction *tx, const struct panel *panel, const char **week);

/* Finds many at once, in their order. An unknown one is left with an `id` of NO_INTEGER. */
bool panel_find_all(struct transaction *tx, text_list scans, panel_list *panels);

/* Up to `page.limit + 1` panels, in the order of their registration. */
bool panel_list_page(struct transaction *tx, struct panel_filter filter, panel_list *panels);

/* Fills in H/W revision and components, by each panel's model as it now stands. */
bool panel_describe(struct transaction *tx, struct panel *panels, size_t count);

bool panel_correct(struct transaction *tx, const char *scan, const struct panel_correction *correction,
                   struct panel *panel);

/* Holds these panels (an SQL array of ids) against other writers until the transaction ends. */
void panel_lock_all(struct transaction *tx, struct param ids);

void panel_set_state(struct transaction *tx, int64_t panel_id, enum panel_state state);
