/* What went into a panel, and the other barcodes that name it. Results are in the transaction's arena. */
#pragma once

#include "common/step_report.h"
#include "line/panel.h"

struct fitted_part {
    int64_t id;
    const char *panel, *model, *control_code;
    enum stage stage;
    struct part part;
    timestamp at, removed_at;
    struct authorship authorship;
};
typedef LIST_OF(struct fitted_part) fitted_part_list;

extern const struct shape fitted_part_shape;

/* For a locked panel. What is on record already is left as it is. */
bool genealogy_record(struct transaction *tx, const struct panel *panel, const struct build_report *report);

/* With those that were replaced. */
bool genealogy_parts(struct transaction *tx, int64_t panel_id, fitted_part_list *parts);
bool genealogy_aliases(struct transaction *tx, int64_t panel_id, text_list *aliases);
