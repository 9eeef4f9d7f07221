/* Each panel's whole time in the lab, as life data and as a lamp. No database or clock; results are in the arena. */
#pragma once

#include "catalog/model.h"
#include "lab/run.h"
#include "stats/lamp_life.h"
#include "stats/life_data.h"

struct visit {
    const struct run *run;
    const struct stay *stay;
};

/* One panel's visits to runs that started, in their order, up to and including the one in which it first failed. */
struct career {
    const struct visit *visits;
    size_t count;
};
typedef LIST_OF(struct career) career_list;

/* The runs must outlive the result. */
career_list careers_of(struct arena *arena, const char *model, run_list runs);

/* The powered hours of a visit by some moment. */
double visit_powered_hours(struct visit visit, timestamp moment);

struct panel_life {
    const char *serial, *control_code;
    struct life_row row;
};
typedef LIST_OF(struct panel_life) panel_life_list;

extern const struct shape panel_life_shape;

/* A row for each panel that was powered: its powered hours at any temperature, until its first failure. One in an
 * unpowered test or under ESD only ends the observation. With `test`, only the runs of that test are taken. */
panel_life_list panel_lives_of(struct arena *arena, career_list careers, const char *test);

enum lamp_exclusion {
    LAMP_NO_READOUTS = 1,
    LAMP_LATE_FIRST_READOUT,
    LAMP_OTHER_TEMPERATURE,
    LAMP_UNSUITED_TEST,
};

struct lamp_left_out {
    int64_t run;
    const char *test;
    enum lamp_exclusion reason;
    int64_t panels, dead_lamps;
    const char *detail;
};

struct lab_lamps {
    struct lamp_terms terms;
    bool has_unproven_hours; /* some lamps aged while the readings had a gap or an excursion */
    lamp_list lamps;
    LIST_OF(struct lamp_left_out) left_out;
};

extern const struct shape lamp_left_out_shape;

/* From the steady, powered tests that are not much colder than the temperature of the model's claim. */
struct lab_lamps lab_lamps_of(struct arena *arena, const struct model *model, run_list runs);

struct lamp_report lab_lamps_analyse(struct arena *arena, const struct lab_lamps *lamps, struct lamp_view view);
