#include "shipping/packing.h"

#include "line/hold.h"
#include "line/passage.h"
#include "shipping/label_truth.h"
#include "shipping/shipment.h"
#include "shipping/subject.h"
#include "shipping/terms.h"

#include <inttypes.h>

enum { MOST_PANELS_TOLD = 3 };

bool packer_begin(const struct request *request, const char *badge, struct packer *packer)
{
    *packer = (struct packer){request->tx, .at = NO_TIME};
    holds_freeze(request->tx);
    return workplace_of(request, badge, timestamp_now(), &packer->workplace);
}

bool packer_may(const struct packer *packer, enum package_kind kind)
{
    return workplace_check_step(&packer->workplace, kind == CARTON ? PACK_STEP : SHIP_STEP, packer->tx->problem);
}

struct history_entry packer_entry(const struct packer *packer, const char *type, const char *format, ...)
{
    const char *const who[][2] = {{"station", packer->workplace.station}, {"operator", packer->workplace.badge}, {0}};
    va_list arguments;

    va_start(arguments, format);
    const char *summary = arena_vformat(packer->tx->arena, format, arguments);
    va_end(arguments);
    return (struct history_entry){type, packer->at == NO_TIME ? timestamp_now() : packer->at, summary,
                                  json_of_texts(packer->tx->arena, who)};
}

static const char *name_of(struct arena *arena, const struct package *package)
{
    return arena_format(arena, "%s %s", choice_name(package_kind_names, package->kind), package->sscc);
}

/* `*why` is NULL if nothing stands in its way. */
static bool find_obstacle(struct transaction *tx, const struct panel *panel, struct passage *passage, const char **why)
{
    struct buffer joined = {.arena = tx->arena};
    text_list obstacles = {0};

    if (!passage_open(tx, panel, passage) || !passage_obstacles(passage, &obstacles))
        return false;
    LIST_EACH (obstacle, obstacles)
        buffer_join(&joined, "; ", *obstacle);
    *why = joined.bytes;
    return true;
}

bool packing_check_panels(struct transaction *tx, const struct package *package, panel_list *panels)
{
    struct buffer told = {.arena = tx->arena};
    size_t first = panels->count, count = 0;
    struct passage passage;
    const char *why, *carton;

    if (!package_lock_panels(tx, package, panels))
        return false;
    for (size_t i = first; i < panels->count; i++) {
        if (!find_obstacle(tx, &panels->items[i], &passage, &why))
            return false;
        if (!why || count++ >= MOST_PANELS_TOLD)
            continue;
        if (!carton_of(tx, &panels->items[i], &carton))
            return false;
        buffer_join(&told, ". ",
                    arena_format(tx->arena, "%s in carton %s: %.150s", panels->items[i].serial, carton, why));
    }
    return !count || problem_set(tx->problem, PROBLEM_CONFLICT, "%s has %zu panel%s that cannot ship. %s",
                                 name_of(tx->arena, package), count, text_plural((int64_t)count), told.bytes);
}

static bool check_loose(struct transaction *tx, const struct package *package, const char *advice)
{
    const char *name = name_of(tx->arena, package);

    if (package->state == PACKAGE_SHIPPED)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s has left with the shipment %s", name, package->shipment);
    if (package->pallet)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is on the pallet %s%s", name, package->pallet, advice);
    return !package->shipment ||
           problem_set(tx->problem, PROBLEM_CONFLICT, "%s is in the shipment %s%s", name, package->shipment, advice);
}

static bool check_label(struct transaction *tx, const struct label_subject *subject)
{
    const char *why;

    return label_find_misstatement(tx, subject, &why) &&
           (!why || problem_set(tx->problem, PROBLEM_CONFLICT, "%s cannot go on: %s", subject->name, why));
}

bool packing_find_movable(struct transaction *tx, const char *scan, struct package *package)
{
    return package_find_locked(tx, scan, package) && check_loose(tx, package, " already") &&
           (package->state == PACKAGE_CLOSED ||
            problem_set(tx->problem, PROBLEM_CONFLICT, "%s is open; close it first", name_of(tx->arena, package))) &&
           check_label(tx, &(struct label_subject){.package = *package, .name = package->sscc}) &&
           packing_check_panels(tx, package, &(panel_list){0});
}

/* What goes into a package. */
struct content {
    const char *name, *model;
    text_list control_codes;
};

static bool check_alike(struct transaction *tx, const struct package *package, const struct content *content)
{
    text_list codes = package->control_codes.count ? package->control_codes : content->control_codes;

    LIST_EACH (present, codes)
        LIST_EACH (code, content->control_codes)
            if (!text_equal(*code, *present))
                return problem_set(tx->problem, PROBLEM_CONFLICT,
                                   "%s has the control code %s, and this %s is for %s; %s does not allow mixing them",
                                   content->name, *code, choice_name(package_kind_names, package->kind), *present,
                                   package->model);
    return true;
}

static bool make_room(const struct packer *packer, struct package *package, const struct content *content)
{
    struct transaction *tx = packer->tx;
    struct shipping_terms terms;
    struct model_revision model;

    if (!catalog_model(tx, content->model, NO_INTEGER, &model) || !shipping_terms_load(tx, &model.model, &terms))
        return false;
    int64_t capacity = package->kind == CARTON ? terms.panels_per_carton : terms.cartons_per_layer * terms.layers;
    if (package->id == NO_INTEGER) {
        *package = (struct package){.kind = package->kind,
                                    .model = content->model,
                                    .capacity = capacity,
                                    .filled_by = packer->workplace.station};
        if (!package_open(tx, package))
            return false;
    }
    const char *name = name_of(tx->arena, package);
    if (package->state != PACKAGE_OPEN)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is %s", name,
                           choice_name(package_state_names, package->state));
    if (!text_equal(package->model, content->model))
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is a %s, and %s is for %s", content->name, content->model,
                           name, package->model);
    if (package->count >= capacity)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is full by today's capacity of %" PRId64 "; close it",
                           name, capacity);
    return terms.allows_mixed_control_codes || check_alike(tx, package, content);
}

static bool add_panel(const struct packer *packer, const char *scan, struct package *carton,
                      struct history_entry *entry)
{
    struct transaction *tx = packer->tx;
    struct passage passage;
    const char *present, *why;
    struct panel panel;

    if (!panel_find_locked(tx, scan, &panel) || !carton_of(tx, &panel, &present))
        return false;
    if (present)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is in the carton %s already", panel.serial, present);
    if (!find_obstacle(tx, &panel, &passage, &why))
        return false;
    if (why)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s cannot be packed: %s", panel.serial, why);
    if ((packer->at != NO_TIME && !passage_check_time(&passage, "the packing", packer->at)) ||
        !check_label(tx, &(struct label_subject){true, panel, .name = panel.serial}) ||
        !make_room(packer, carton, &(struct content){panel.serial, panel.model, {&panel.control_code, 1}}))
        return false;

    *entry = packer_entry(packer, "packed", "Packed %s into %s", panel.serial, name_of(tx->arena, carton));
    if (passage.due) {
        struct step_record record = passage_record(&passage, passage.due, STEP_PASSED, &packer->workplace, entry->at);
        record.summary = arena_format(tx->arena, "%s passed", record.step);
        if (!passage_store(&passage, &record))
            return false;
    } else { /* its route has no step for it */
        panel.stage = STAGE_PACKED;
        panel.moved_at = entry->at;
        panel_store_progress(tx, &panel);
    }
    carton_store(tx, &panel, carton);
    history_append(tx, panel.id, entry);
    return true;
}

static bool add_carton(const struct packer *packer, const char *scan, struct package *pallet,
                       struct history_entry *entry)
{
    struct transaction *tx = packer->tx;
    struct package carton;

    if (!package_find(tx, scan, &carton))
        return false;
    if (carton.kind != CARTON)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is a pallet; expected a carton", carton.sscc);
    if (!packing_find_movable(tx, scan, &carton) ||
        !make_room(packer, pallet, &(struct content){name_of(tx->arena, &carton), carton.model, carton.control_codes}))
        return false;
    *entry = packer_entry(packer, "packed", "Put %s on %s", name_of(tx->arena, &carton), name_of(tx->arena, pallet));
    carton.pallet_id = pallet->id;
    package_store(tx, &carton);
    package_history_append(tx, carton.id, entry);
    return true;
}

bool packing_add(const struct packer *packer, const char *scan, struct package *package)
{
    struct transaction *tx = packer->tx;
    struct history_entry entry;

    if (!packer_may(packer, package->kind) ||
        !(package->kind == CARTON ? add_panel : add_carton)(packer, scan, package, &entry))
        return false;
    package->count++;
    package_store(tx, package);
    package_history_append(tx, package->id, &entry);
    return (package->count < package->capacity || packing_close(packer, package)) &&
           package_find(tx, package->sscc, package);
}

bool packing_close(const struct packer *packer, struct package *package)
{
    struct transaction *tx = packer->tx;

    if (package->state != PACKAGE_OPEN || !package->count)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is %s", name_of(tx->arena, package),
                           package->count ? choice_name(package_state_names, package->state) : "empty");
    struct history_entry entry =
        packer_entry(packer, "closed", "Closed with %" PRId64 " of %" PRId64, package->count, package->capacity);
    package->state = PACKAGE_CLOSED;
    package->closed_at = entry.at;
    package->filled_by = NULL;
    package_store(tx, package);
    package_history_append(tx, package->id, &entry);
    return true;
}

static bool reopen(struct transaction *tx, struct package *package, const struct history_entry *entry)
{
    package->state = PACKAGE_OPEN;
    package->filled_by = --package->count ? package->filled_by : NULL;
    package_store(tx, package);
    package_history_append(tx, package->id, entry);
    return package_find(tx, package->sscc, package);
}

static bool refuse_unpacked(struct transaction *tx, const char *name)
{
    return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is in nothing that it could be taken out of", name);
}

/* The outer one is locked first, so the inner one is read again after that. */
static bool refuse_moved(struct transaction *tx, const char *name)
{
    return problem_set(tx->problem, PROBLEM_CONFLICT, "%s was moved by another station just now", name);
}

static bool take_out_panel(const struct packer *packer, struct panel panel, const char *reason, struct package *carton)
{
    struct transaction *tx = packer->tx;
    struct passage passage;
    const char *sscc;

    if (!packer_may(packer, CARTON) || !carton_of(tx, &panel, &sscc) || (!sscc && !refuse_unpacked(tx, panel.serial)) ||
        !package_find_locked(tx, sscc, carton) || !check_loose(tx, carton, "; take it out of that first") ||
        !panel_find_locked(tx, panel.serial, &panel) || !carton_of(tx, &panel, &sscc) ||
        (!text_equal(sscc, carton->sscc) && !refuse_moved(tx, panel.serial)) || !passage_open(tx, &panel, &passage))
        return false;
    struct history_entry entry =
        packer_entry(packer, "unpacked", "Took %s out of %s: %s", panel.serial, name_of(tx->arena, carton), reason);
    const struct step *step = route_step_of_kind(&passage.route, STEP_PACK);
    panel.stage = STAGE_FINISHED;
    panel.due_step = step ? step->step : NULL;
    panel.moved_at = entry.at;
    carton_store(tx, &panel, NULL);
    panel_store_progress(tx, &panel);
    history_append(tx, panel.id, &entry);
    return reopen(tx, carton, &entry);
}

static bool take_out_package(const struct packer *packer, struct package inner, const char *reason,
                             struct package *result)
{
    struct transaction *tx = packer->tx;
    const char *name = name_of(tx->arena, &inner);
    const struct package seen = inner;
    struct shipment shipment;

    if (!packer_may(packer, PALLET) || (!inner.pallet && !inner.shipment && !refuse_unpacked(tx, name)))
        return false;
    if (!(inner.pallet
              ? package_find_locked(tx, inner.pallet, result) && check_loose(tx, result, "; take it out of that first")
              : shipment_find_open(tx, inner.shipment, &shipment)) ||
        !package_find_locked(tx, seen.sscc, &inner))
        return false;
    if (!text_equal(inner.pallet, seen.pallet) || (!seen.pallet && !text_equal(inner.shipment, seen.shipment)))
        return refuse_moved(tx, name);
    struct history_entry entry =
        packer_entry(packer, "unpacked", "Took %s %s %s: %s", name, seen.pallet ? "off pallet" : "out of shipment",
                     seen.pallet ? seen.pallet : seen.shipment, reason);
    inner.pallet_id = NO_INTEGER;
    inner.shipment = NULL;
    package_store(tx, &inner);
    package_history_append(tx, inner.id, &entry);
    return seen.pallet ? reopen(tx, result, &entry) : package_find(tx, seen.sscc, result);
}

bool packing_undo(const struct packer *packer, const char *scan, const char *reason, struct package *package)
{
    struct label_subject subject;

    if (!subject_find(packer->tx, scan, &subject))
        return false;
    return subject.is_panel ? take_out_panel(packer, subject.panel, reason, package)
                            : take_out_package(packer, subject.package, reason, package);
}
