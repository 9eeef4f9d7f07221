/* The formats of the serial in a shipping label's barcode. Serials here are already normalised. */
#pragma once

#include "common/shape.h"

enum { SERIAL_MAX_CHARACTERS = 40 };

enum serial_format { SERIAL_PLAIN = 1, SERIAL_11S, SERIAL_8S, SERIAL_PPID };

struct serial_rule {
    enum serial_format format;
    const char *part_number;
    const char *prefix;
    int64_t min_length, max_length;
};

extern const struct shape serial_rule_shape;
extern const struct alphabet capitals_and_digits;

/* Reports on the field "serial". */
bool serial_check(struct arena *arena, const struct serial_rule *rule, const char *serial, struct problem *problem);

/* The 20 characters of a Dell PPID that name the unit, whatever revision follows; NULL if `serial` is no PPID. */
const char *serial_ppid_unit(struct arena *arena, const char *serial);
