/* The datasheets' formulas. No I/O. */
#pragma once

#include "catalog/model.h"

enum { FORMULA_MAX_INPUTS = 6 };

/* A raw value or a quantity: one number, a list of them, or the pairs of a curve one after the other. */
struct input {
    const double *numbers;
    size_t count;
};

struct derived {
    double value;      /* INFINITY where it is beyond what the meter can tell */
    const char *fault; /* why there is none */
    const char *note;
};

enum input_form { INPUT_NUMBER, INPUT_FIVE, INPUT_THIRTEEN, INPUT_THREE, INPUT_LIST, INPUT_CURVE };

struct formula {
    const char *quantity;
    struct derived (*derive)(const struct model *model, const struct input *inputs);
    const char *inputs[FORMULA_MAX_INPUTS + 1];
    enum input_form form;
    bool has_own_inputs;  /* they serve nothing else, so one without the others is a fault */
    bool is_only_derived; /* a station's own figure may follow another formula, and is not taken */
};

/* Each after those that yield its inputs; ends with a zeroed entry. */
extern const struct formula formulas[];
