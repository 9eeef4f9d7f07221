/* How a model's panels are told apart: the format of their serials, and what their control codes stand for. */
#pragma once

#include "common/serial.h"

struct component {
    const char *kind, *name;
};
typedef LIST_OF(struct component) component_list;

struct control_code {
    const char *pattern;
    const char *hw_revision;
    component_list components;
};

struct identity {
    struct serial_rule serial;
    const char *fru_number;
    LIST_OF(struct control_code) control_codes;
};

extern const struct shape component_shape, identity_shape;

/* How many characters the pattern fixes, or -1 if the code does not fit it. */
int control_code_closeness(const char *pattern, const char *code);

/* The pattern that fits `code` with the fewest wildcards, the earlier among equals; NULL if none fits. */
const struct control_code *identity_control_code(const struct identity *identity, const char *code);

/* The same, but reports on the field "control_code" where none fits. */
bool identity_check_control_code(struct arena *arena, const struct identity *identity, const char *code,
                                 struct problem *problem);
