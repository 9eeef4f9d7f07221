/* A model's route through the line. Results are in the transaction's arena, or shared and not to be changed. */
#pragma once

#include "access/document.h"

/* The id of the route that a model without its own follows. */
#define DEFAULT_ROUTE "*"

enum step_kind { STEP_PLAIN = 1, STEP_EDID, STEP_LABEL, STEP_PACK };

struct step {
    const char *step, *name;
    enum step_kind kind;
    text_list measurements, components;
    int64_t max_retests;
};

struct defect {
    const char *code, *name;
    bool scraps;
};

struct line_route {
    const char *model;
    bool strip_at_registration;
    LIST_OF(struct step) steps;
    LIST_OF(struct defect) defects;
};

struct route_revision {
    struct line_route route;
    struct revision revision;
};

extern const struct alphabet name_with_hyphens;
extern const struct document_kind line_route_kind;
extern const struct shape step_shape, defect_shape, line_route_shape, route_revision_shape;

/* NULL where the route has none of that name. Defect codes match in any letter case. */
const struct step *route_step(const struct line_route *route, const char *step);
const struct step *route_step_of_kind(const struct line_route *route, enum step_kind kind);
const struct defect *route_defect(const struct line_route *route, const char *code);

/* For a message. */
const char *route_step_names(struct arena *arena, const struct line_route *route);

/* The model's own route in force, or else the default. */
bool route_in_force(struct transaction *tx, const char *model, struct route_revision *found);
