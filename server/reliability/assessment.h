/* A model's MTBF, life and lamp life, as its routes and its reports both give them. No database or clock; results are
 * in the arena. */
#pragma once

#include "reliability/mtbf_depth.h"
#include "reliability/panel_lives.h"
#include "reliability/subject.h"
#include "stats/life.h"

#define MTBF_METHOD                                                                                                    \
    "One-sided chi-square bounds for a test stopped on time: 2r + 2 degrees of freedom for the lower, 2r for the "     \
    "upper."

struct model_mtbf {
    struct subject subject;
    struct mtbf_result result;
    double room_temperature_unit_hours;
    int64_t room_temperature_failures;
    const char *method;
    text_list assumptions;
    struct evidence evidence;
    struct mtbf_depth depth;
};

struct model_life {
    struct subject subject;
    struct life_report report;
};

struct model_lamp_life {
    struct subject subject;
    struct lamp_report report;
    LIST_OF(struct lamp_left_out) left_out;
};

extern const struct shape model_mtbf_shape, model_life_shape, model_lamp_life_shape;

struct model_mtbf assess_mtbf(struct arena *arena, struct subject subject, const struct model *model, run_list runs);
bool assess_life(struct arena *arena, panel_life_list lives, const struct life_options *options,
                 struct life_report *report, struct problem *problem);
struct model_lamp_life assess_lamp_life(struct arena *arena, struct subject subject, const struct lab_lamps *lamps,
                                        struct lamp_view view);
