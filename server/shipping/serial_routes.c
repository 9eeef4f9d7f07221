#include "shipping/routes.h"

#include "calendar/calendar_store.h"
#include "line/panel.h"
#include "shipping/counter.h"
#include "shipping/terms.h"

#include <inttypes.h>

enum { CANDIDATES_AT_ONCE = 1000 };

struct serial_request {
    const char *model, *control_code, *note;
    int64_t count;
};

static const struct field serial_request_fields[] = {
    {AS_TEXT(struct serial_request, model)},
    {AS_TEXT(struct serial_request, control_code)},
    {AS_INTEGER(struct serial_request, count), .fallback = "1", .min = 1, .max = 500},
    {AS_TEXT(struct serial_request, note), .optional = true, .max = 2000},
    {0},
};
static const struct shape serial_request_shape = {SHAPE_OF(serial_request)};

struct issued_panels {
    panel_list panels;
};

static const struct field issued_panels_fields[] = {{AS_LIST(struct issued_panels, panels, panel)}, {0}};
static const struct shape issued_panels_shape = {SHAPE_OF(issued_panels)};

/* Passes over those that were registered by a scan. */
static bool take_serials(struct transaction *tx, const struct serial_pattern *pattern, const char *stem, size_t count,
                         text_list *serials)
{
    int64_t number, last = serial_pattern_last(pattern);

    db_lock(tx, "serials"); /* two patterns may overlap */
    if (!counter_next(tx, stem, pattern->first, &number))
        return false;
    for (size_t wanted = count; serials->count < count; wanted = CANDIDATES_AT_ONCE) {
        text_list candidates = {0};
        panel_list known = {0};
        while (candidates.count < wanted && number + (int64_t)candidates.count <= last) {
            const char *candidate = serial_pattern_spell(tx->arena, pattern, stem, number + (int64_t)candidates.count);
            *LIST_ADD(tx->arena, candidates) = candidate;
        }
        if (!candidates.count)
            return problem_set(tx->problem, PROBLEM_CONFLICT,
                               "the range of %s ends at %" PRId64
                               ", and has %zu serial%s left; an engineer sets another",
                               stem, last, serials->count, text_plural((int64_t)serials->count));
        if (!panel_find_all(tx, candidates, &known))
            return false;
        for (size_t i = 0; i < known.count && serials->count < count; i++, number++)
            if (known.items[i].id == NO_INTEGER)
                *LIST_ADD(tx->arena, *serials) = candidates.items[i];
    }
    counter_advance(tx, stem, number - 1);
    return true;
}

static bool issue_serials(struct request *request)
{
    const struct serial_request *asked = request->body;
    struct transaction *tx = request->tx;
    struct issued_panels issued = {0};
    const struct time_zone *zone;
    struct shipping_terms terms;
    struct model_revision model;
    struct calendar calendar;
    text_list serials = {0};
    timestamp now = timestamp_now();

    if (!catalog_model_of_field(tx, asked->model, &model) || !shipping_terms_load(tx, &model.model, &terms) ||
        !calendar_load(tx, &calendar, &zone))
        return false;
    if (!terms.serials)
        return problem_set(tx->problem, PROBLEM_CONFLICT,
                           "%s has no pattern for serials; an engineer sets one with PUT /v1/models/%s/shipping",
                           model.model.id, model.model.id);
    struct local_time today = time_zone_to_local(zone, now);
    const char *week = arena_text(tx->arena, local_time_week(today).text);
    if (!take_serials(tx, terms.serials, serial_pattern_stem(tx->arena, terms.serials, today), (size_t)asked->count,
                      &serials))
        return false;
    LIST_EACH (serial, serials)
        if (!panel_register(
                tx, &(struct registration){*serial, model.model.id, asked->control_code, week, asked->note, now},
                LIST_ADD(tx->arena, issued.panels)))
            return false;
    return reply_with(request, &issued);
}

static const struct route routes[] = {
    {"POST", "/v1/serials", ROLE_STATION, issue_serials, "issueSerials", "Register panels under new serials",
     .body = &serial_request_shape, .reply = &issued_panels_shape, .creates = true},
    {0},
};
const struct route_group serial_routes = {"Shipping", routes};
