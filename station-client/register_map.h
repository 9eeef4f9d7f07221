/* A register map: where a make of controller keeps its measurements, and how. docs/chambers.md gives the format. */
#pragma once

#include "common/shape.h"

enum { MAX_DECIMALS = 3 };

enum register_table { TABLE_HOLDING = 1, TABLE_INPUT };
enum register_type { REGISTER_INT16 = 1, REGISTER_FLOAT32 };
enum word_order { LOW_WORD_FIRST = 1, HIGH_WORD_FIRST };
enum temperature_unit { UNIT_CELSIUS = 1, UNIT_FAHRENHEIT };

struct unit_register {
    int64_t address;
    int64_t celsius, fahrenheit; /* the code for each */
};

struct error_register {
    int64_t address;
    int64_t ok; /* the code of a sound sensor */
};

struct sensor {
    int64_t address;
    enum register_type type;
    int64_t decimals, decimals_address; /* an int16 has one of them */
    struct error_register *error_register;
};

struct register_map {
    const char *description;
    enum register_table table;
    enum word_order word_order;
    enum temperature_unit unit; /* or else the register */
    struct unit_register *unit_register;
    struct sensor temperature;
    struct sensor *humidity;
};

extern const struct shape register_map_shape;
extern const char *const word_order_names[];

/* The text of a built-in map, or NULL. */
const char *register_map_built_in(const char *name);

/* A built-in name goes before a file of that name. */
bool register_map_load(struct arena *arena, const char *name_or_path, struct register_map *map,
                       struct problem *problem);
