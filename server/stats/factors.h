/* Acceleration factors as questions that a command or a route can be asked. */
#pragma once

#include "common/shape.h"

enum acceleration_law { LAW_ARRHENIUS = 1, LAW_PECK, LAW_COFFIN_MANSON };

/* Only the fields of the law are present. */
struct factor_question {
    enum acceleration_law law;
    double activation_energy_ev, use_c, test_c;
    double exponent, use_humidity_pct, test_humidity_pct;
    double use_swing_c, test_swing_c;
};

struct factor_answer {
    double factor;
    struct factor_question question;
};

extern const struct shape factor_question_shape, factor_answer_shape;

bool factor_of(const struct factor_question *question, struct factor_answer *answer, struct problem *problem);
