/* What a label is for: a panel, carton or pallet. Results are in the transaction's arena. */
#pragma once

#include "label/label.h"
#include "shipping/package.h"
#include "shipping/template_store.h"
#include "shipping/terms.h"

#define STRIP_TEMPLATE "panel-strip"

/* Kinds of label, which no template can be named. Any other is of the kind of its template. */
#define SHIPPING_LABEL "shipping label"
#define PACKAGE_LABEL "package label"

struct label_subject {
    bool is_panel;
    struct panel panel;     /* its id is absent for a package, */
    struct package package; /* and this one's for a panel */
    const char *name;       /* the serial or SSCC */
};

/* By a scan of its serial, alias or SSCC. The second holds it against other writers. */
bool subject_find(struct transaction *tx, const char *scan, struct label_subject *subject);
bool subject_find_locked(struct transaction *tx, const char *scan, struct label_subject *subject);

/* Those of its values that a correction or repacking can change. */
named_text_list subject_changing_values(struct arena *arena, const struct label_subject *subject);

/* A label of a subject, ready to be drawn. */
struct filled_label {
    struct template_revision template;
    named_text_list values;
    const char *kind;
};

/* Without a `template`, a panel's shipping label or the package's own. `given` is a JSON object, or NULL, with values
 * that neither the records nor the model's terms have. */
bool subject_fill_label(struct transaction *tx, const struct label_subject *subject, const char *template,
                        const char *given, struct filled_label *label);

bool filled_label_draw(struct transaction *tx, const struct filled_label *label, int64_t dpi, enum label_format format,
                       struct buffer *output);
