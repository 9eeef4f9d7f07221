/* Panels: registration, look-up and correction. Results are in the transaction's arena. */
#pragma once

#include "catalog/catalog.h"
#include "http/page.h"

enum panel_state { PANEL_REGISTERED = 1, PANEL_IN_TEST, PANEL_TESTED, PANEL_FAILED };
extern const char *const panel_state_names[];

/* On the line; `state` is in the lab. */
enum stage {
    STAGE_REGISTERED = 1,
    STAGE_IN_WORK,
    STAGE_REPAIR,
    STAGE_FINISHED,
    STAGE_PACKED,
    STAGE_SHIPPED,
    STAGE_SCRAPPED
};
extern const char *const stage_names[];

struct panel {
    int64_t id;
    const char *serial, *model, *control_code;
    const char *hw_revision; /* this and the components follow from the control code; see panel_describe */
    component_list components;
    const char *week;
    enum panel_state state;
    enum stage stage;
    const char *due_step, *route; /* both absent until its first step */
    int64_t route_revision;
    timestamp moved_at;
    bool is_spent;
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
    enum stage stage;
    const char *due_step;
    int64_t edid_version;
    struct page page;
};

extern const struct shape panel_shape;

/* The select list for it, from a table called `panel`. */
#define PANEL_COLUMNS                                                                                                  \
    " id, serial, model, control_code, week, state, stage, due_step, route, route_revision, moved_at, is_spent, "      \
    "registered_at,"                                                                                                   \
    " (SELECT version FROM edid_image WHERE id = edid_image_id AND model = panel.model) AS edid_version "

/* In SQL, the id of the panel that a normalised scan names: by its serial, its PPID unit or an alias. */
#define PANEL_OF_SCAN(scan, unit)                                                                                      \
    "coalesce((SELECT id FROM panel WHERE serial = " scan "), (SELECT id FROM panel WHERE ppid_unit = " unit "),"      \
    " (SELECT panel_id FROM alias WHERE alias = " scan "))"

/* A hasty transaction does not learn the panel's id, and fails later if the serial is known. */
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

/* These store a part of a locked panel: `state` and `is_spent`; and its stage, route and step. */
void panel_store_state(struct transaction *tx, const struct panel *panel);
void panel_store_progress(struct transaction *tx, const struct panel *panel);

/* Its EDID counts as unproven until an attempt passes. */
void panel_doubt_edid(struct transaction *tx, struct panel *panel);
