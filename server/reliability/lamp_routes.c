#include "reliability/routes.h"

#include "reliability/assessment.h"

#include <math.h>

struct lamp_query {
    struct subject_query subject;
    struct lamp_view view;
};

static const struct field lamp_query_fields[] = {
    {AS_FLATTENED(struct lamp_query, subject, subject_query)},
    {AS_FLATTENED(struct lamp_query, view, lamp_view)},
    {0},
};
static const struct shape lamp_query_shape = {SHAPE_OF(lamp_query)};

/* As `panelproof lamp-life` reads it. */
struct readout_row {
    const char *unit;
    double hours, value, temperature_c;
};

static const struct field readout_row_fields[] = {
    {AS_TEXT(struct readout_row, unit)},
    {AS_NUMBER(struct readout_row, hours)},
    {AS_NUMBER(struct readout_row, value)},
    {AS_NUMBER(struct readout_row, temperature_c)},
    {0},
};
static const struct shape readout_row_shape = {SHAPE_OF(readout_row)};

static bool load_lamps(struct request *request, struct subject_query query, struct subject *subject,
                       struct lab_lamps *lamps)
{
    struct model model;
    run_list runs = {0};

    if (!subject_load(request, query, subject, &model, &runs))
        return false;
    *lamps = lab_lamps_of(request->arena, &model, runs);
    return true;
}

static bool show_lamp_life(struct request *request)
{
    const struct lamp_query *query = request->query;
    struct subject subject;
    struct lab_lamps lab;

    if (!load_lamps(request, query->subject, &subject, &lab))
        return false;
    struct model_lamp_life reply = assess_lamp_life(request->arena, subject, &lab, query->view);
    return reply_with(request, &reply);
}

static bool export_readouts(struct request *request)
{
    const struct subject_query *query = request->query;
    LIST_OF(struct readout_row) rows = {0};
    struct subject subject;
    struct lab_lamps lab;

    if (!load_lamps(request, *query, &subject, &lab))
        return false;
    LIST_EACH (lamp, lab.lamps) {
        LIST_EACH (reading, lamp->readings)
            *LIST_ADD(request->arena, rows) =
                (struct readout_row){lamp->unit, reading->hours, reading->value, lamp->temperature_c};
        if (!isnan(lamp->dead_by_hours))
            *LIST_ADD(request->arena, rows) =
                (struct readout_row){lamp->unit, lamp->dead_by_hours, 0, lamp->temperature_c};
    }
    return reply_csv(request, arena_format(request->arena, "%s-readouts.csv", subject.model), &readout_row_shape,
                     &rows);
}

static const struct route routes[] = {
    {"GET", "/v1/models/{id}/lamp-life", ROLE_VIEWER, show_lamp_life, "showLampLife",
     "Judge a model's lamp-life claim from its readouts", .query = &lamp_query_shape, .reply = &model_lamp_life_shape},
    {"GET", "/v1/models/{id}/readouts.csv", ROLE_VIEWER, export_readouts, "exportReadouts",
     "Export the readouts behind that, as ratios", .query = &subject_query_shape, .reply_type = CSV_TYPE},
    {0},
};
const struct route_group lamp_routes = {"Reliability", routes};
