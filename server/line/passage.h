/* A panel's way along its route: the rules, and the records that move it. Results are in the transaction's arena. */
#pragma once

#include "catalog/line_route.h"
#include "common/step_report.h"
#include "line/measurement.h"
#include "line/panel.h"
#include "line/station.h"

enum step_result { STEP_PASSED = 1, STEP_FAILED, STEP_INVALID, STEP_WAIVED, STEP_REPAIRED, STEP_SCRAPPED };
extern const char *const step_result_names[];

struct step_record {
    int64_t id;
    const char *serial, *model, *control_code, *step;
    enum step_result result;
    int64_t try;
    const char *defect, *summary, *station, *note, *source_id;
    const char *operator;
    int64_t model_revision;
    const char *values;
    measurement_list measurements;
    timestamp at;
    struct authorship authorship;
};
typedef LIST_OF(struct step_record) step_record_list;

extern const struct shape step_record_shape;

#define STEP_RECORD_COLUMNS                                                                                            \
    " s.id, (SELECT serial FROM panel WHERE id = panel_id) AS serial, model, control_code, step, result, try, defect," \
    " summary, station, operator, note, source_id, model_revision, raw_values AS values, measurements, "               \
    "at," AUTHORSHIP_COLUMNS("s")

/* A panel with its route. The functions below need it locked, and keep it up to date. */
struct passage {
    struct transaction *tx;
    struct panel panel;
    struct line_route route;
    int64_t route_revision;
    const struct step *due; /* NULL after the last */
};

bool passage_open(struct transaction *tx, const struct panel *panel, struct passage *passage);

/* Reports on `field` where the route has no such step. */
const struct step *passage_step(const struct passage *passage, const char *field, const char *name);

/* Whether the step can be passed at that time. A later step is too early, which may yet change. */
bool passage_check_due(const struct passage *passage, const struct step *step, timestamp at);

/* A failure is taken at a step that was passed before too, so that none is lost. */
bool passage_check_may_fail(const struct passage *passage, const struct step *step);

/* Parts of the above: it is not yet packed, shipped or scrapped; it had last moved by that time. */
bool passage_check_on_line(const struct passage *passage);
bool passage_check_time(const struct passage *passage, const char *what, timestamp at);

/* The panel's record of that source, if it has one. */
bool passage_find_source(const struct passage *passage, const char *source_id, struct step_record *record, bool *found);

/* A record with nothing in it but these. */
struct step_record passage_record(const struct passage *passage, const struct step *step, enum step_result result,
                                  const struct workplace *workplace, timestamp at);

/* Stores the record, sets its id and try, and moves the panel as its result says. A repair leads to `record->step`. */
bool passage_store(struct passage *passage, struct step_record *record);

/* How many more times the step that is due may be tried after a failure. */
bool passage_retests_left(const struct passage *passage, int64_t *left);

/* Why the panel may not be packed or shipped; none if it may. */
bool passage_obstacles(const struct passage *passage, text_list *obstacles);
