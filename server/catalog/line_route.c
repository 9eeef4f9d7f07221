#include "catalog/line_route.h"

#include "catalog/limits.h"

#include <strings.h>

static const char *const step_kind_names[] = {"plain", "edid", "label", "pack", NULL};
const struct alphabet name_with_hyphens = {SMALL_LETTERS DIGITS "-", "small letters, digits and hyphens"};

static const struct field step_fields[] = {
    {AS_TEXT(struct step, step), .max = 40, .alphabet = &name_with_hyphens},
    {AS_TEXT(struct step, name), .optional = true},
    {AS_CHOICE(struct step, kind, step_kind_names), .fallback = "plain",
     .doc = "What passes it: a station's word, a proven EDID, a scan of the label, or packing."},
    {AS_TEXTS(struct step, measurements), .optional = true, .max = 60, .alphabet = &name_with_underscores,
     .doc = "The quantities without which it cannot pass."},
    {AS_TEXTS(struct step, components), .optional = true, .max = 60, .alphabet = &name_with_underscores,
     .doc = "The kinds that must be on record by then."},
    {AS_INTEGER(struct step, max_retests), .fallback = "2", .max = 100},
    {0},
};

static bool check_step(const void *value, struct problem *problem)
{
    const struct step *step = value;

    if (text_equal(step->step, "repair"))
        return problem_field(problem, "step", "is repair, which is where a failure leads, and no step of a route");
    return step->kind == STEP_PLAIN || !(step->measurements.count + step->components.count) ||
           problem_field(problem, "kind", "is %s; only a plain step takes measurements and components",
                         choice_name(step_kind_names, step->kind));
}

const struct shape step_shape = {SHAPE_OF(step), .check = check_step};

static const struct field defect_fields[] = {
    {AS_TEXT(struct defect, code), .max = 40, .alphabet = &name_with_hyphens},
    {AS_TEXT(struct defect, name), .optional = true},
    {AS_BOOLEAN(struct defect, scraps), .optional = true, .doc = "It is beyond repair."},
    {0},
};
const struct shape defect_shape = {SHAPE_OF(defect)};

const struct step *route_step(const struct line_route *route, const char *step)
{
    LIST_EACH (known, route->steps)
        if (text_equal(known->step, step))
            return known;
    return NULL;
}

const struct step *route_step_of_kind(const struct line_route *route, enum step_kind kind)
{
    LIST_EACH (known, route->steps)
        if (known->kind == kind)
            return known;
    return NULL;
}

const struct defect *route_defect(const struct line_route *route, const char *code)
{
    LIST_EACH (defect, route->defects)
        if (strcasecmp(defect->code, code) == 0)
            return defect;
    return NULL;
}

const char *route_step_names(struct arena *arena, const struct line_route *route)
{
    struct buffer names = {.arena = arena};

    LIST_EACH (step, route->steps)
        buffer_join(&names, ", ", step->step);
    return buffer_string(&names);
}

static bool check_route(const void *value, struct problem *problem)
{
    const struct line_route *route = value;

    for (size_t i = 0; i < route->steps.count; i++) {
        const struct step *step = &route->steps.items[i];
        if (route_step(route, step->step) != step)
            problem_field(problem, "step", "is %s a second time; expected each once", step->step);
        else if (step->kind != STEP_PLAIN && route_step_of_kind(route, step->kind) != step)
            problem_field(problem, "kind", "is %s a second time; expected one such step",
                          choice_name(step_kind_names, step->kind));
        else if (step->kind == STEP_PACK && (i == 0 || i + 1 < route->steps.count))
            problem_field(problem, "kind", "is pack; expected that last, after some other step");
        else
            continue;
        return problem_within_list(problem, "steps", i);
    }
    for (size_t i = 0; i < route->defects.count; i++) {
        if (route_defect(route, route->defects.items[i].code) == &route->defects.items[i])
            continue;
        problem_field(problem, "code", "is %s a second time; expected each once", route->defects.items[i].code);
        return problem_within_list(problem, "defects", i);
    }
    return true;
}

static const struct field line_route_fields[] = {
    {AS_TEXT(struct line_route, model), .optional = true, .doc = "It is * in the default route."},
    {AS_BOOLEAN(struct line_route, strip_at_registration), .optional = true,
     .doc = "A station with a printer prints the panel's strip as it registers it."},
    {AS_LIST(struct line_route, steps, step), .min_items = 1, .max_items = 100},
    {AS_LIST(struct line_route, defects, defect), .optional = true, .max_items = 1000,
     .doc = "That an operator may give."},
    {0},
};
const struct shape line_route_shape = {SHAPE_OF(line_route), .check = check_route};

static const struct field route_revision_fields[] = {
    {AS_FLATTENED(struct route_revision, route, line_route)},
    {AS_FLATTENED(struct route_revision, revision, revision)},
    {0},
};
const struct shape route_revision_shape = {SHAPE_OF(route_revision), .omits_absent = true};

const struct document_kind line_route_kind = {"route", &line_route_shape, .is_shared = true};

bool route_in_force(struct transaction *tx, const char *model, struct route_revision *found)
{
    return document_read(tx, &line_route_kind, model, NO_INTEGER, &found->route, &found->revision) ||
           (tx->problem->kind == PROBLEM_NOT_FOUND &&
            document_read(tx, &line_route_kind, DEFAULT_ROUTE, NO_INTEGER, &found->route, &found->revision));
}
