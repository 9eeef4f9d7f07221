#include "station/register_map.h"

#include "common/embedded.h"
#include "common/file.h"
#include "common/shape_read.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

enum { MAX_MAP_BYTES = 64 * 1024 };

extern const struct embedded_file register_map_files[];

const char *const word_order_names[] = {"low-first", "high-first", NULL};
static const char *const table_names[] = {"holding", "input", NULL};
static const char *const type_names[] = {"int16", "float32", NULL};
static const char *const unit_names[] = {"celsius", "fahrenheit", NULL};

static const struct field unit_register_fields[] = {
    {AS_INTEGER(struct unit_register, address), .max = UINT16_MAX},
    {AS_INTEGER(struct unit_register, celsius), .max = UINT16_MAX},
    {AS_INTEGER(struct unit_register, fahrenheit), .max = UINT16_MAX},
    {0},
};

static bool check_unit_register(const void *value, struct problem *problem)
{
    const struct unit_register *unit = value;

    return unit->celsius != unit->fahrenheit ||
           problem_field(problem, "fahrenheit", "is %" PRId64 ", as celsius is; expected another code", unit->celsius);
}

static const struct shape unit_register_shape = {SHAPE_OF(unit_register), .check = check_unit_register};

static const struct field error_register_fields[] = {
    {AS_INTEGER(struct error_register, address), .max = UINT16_MAX},
    {AS_INTEGER(struct error_register, ok), .max = UINT16_MAX},
    {0},
};
static const struct shape error_register_shape = {SHAPE_OF(error_register)};

static const struct field sensor_fields[] = {
    {AS_INTEGER(struct sensor, address), .max = UINT16_MAX},
    {AS_CHOICE(struct sensor, type, type_names)},
    {AS_INTEGER(struct sensor, decimals), .optional = true, .max = MAX_DECIMALS},
    {AS_INTEGER(struct sensor, decimals_address), .optional = true, .max = UINT16_MAX},
    {AS_POINTER(struct sensor, error_register, error_register)},
    {0},
};

static int64_t last_address(const struct sensor *sensor)
{
    return sensor->address + (sensor->type == REGISTER_FLOAT32);
}

/* Scale, unit and word order have no defaults: a wrong guess would give plausible numbers. */
static bool check_sensor(const void *value, struct problem *problem)
{
    const struct sensor *sensor = value;
    bool is_fixed = sensor->decimals != NO_INTEGER;
    bool is_read = sensor->decimals_address != NO_INTEGER;

    if (last_address(sensor) > UINT16_MAX)
        return problem_field(problem, "address", "is 65535; expected at most 65534, as a float32 takes two registers");
    if (sensor->type == REGISTER_FLOAT32)
        return (!is_fixed && !is_read) || problem_field(problem, is_fixed ? "decimals" : "decimals_address",
                                                        "is given for a float32; expected it only for an int16");
    return is_fixed != is_read ||
           problem_field(problem, "decimals", "is %s; expected either it or decimals_address for an int16",
                         is_fixed ? "one too many" : "missing");
}

static const struct shape sensor_shape = {SHAPE_OF(sensor), .check = check_sensor, .omits_absent = true};

static const struct field register_map_fields[] = {
    {AS_TEXT(struct register_map, description), .optional = true, .max = 2000},
    {AS_CHOICE(struct register_map, table, table_names), .fallback = "holding"},
    {AS_CHOICE(struct register_map, word_order, word_order_names), .optional = true},
    {AS_CHOICE(struct register_map, unit, unit_names), .optional = true},
    {AS_POINTER(struct register_map, unit_register, unit_register)},
    {AS_STRUCT(struct register_map, temperature, sensor)},
    {AS_POINTER(struct register_map, humidity, sensor)},
    {0},
};

static bool check_map(const void *value, struct problem *problem)
{
    const struct register_map *map = value;
    const struct sensor *humidity = map->humidity;
    bool has_float = map->temperature.type == REGISTER_FLOAT32 || (humidity && humidity->type == REGISTER_FLOAT32);

    if (!map->unit == !map->unit_register)
        return problem_field(problem, "unit", "is %s; expected either it (celsius or fahrenheit) or unit_register",
                             map->unit ? "one too many" : "missing");
    if (has_float && !map->word_order)
        return problem_field(problem, "word_order", "is missing; expected low-first or high-first for a float32");
    if (humidity && humidity->address <= last_address(&map->temperature) &&
        map->temperature.address <= last_address(humidity)) {
        problem_record(problem, PROBLEM_INVALID, "address",
                       "is %" PRId64 ", which overlaps the temperature; expected registers of its own",
                       humidity->address);
        problem_within(problem, "humidity");
        return false;
    }
    return true;
}

const struct shape register_map_shape = {SHAPE_OF(register_map), .check = check_map, .omits_absent = true};

const char *register_map_built_in(const char *name)
{
    const struct embedded_file *file = register_map_files;

    while (file->name && !text_equal(file->name, name))
        file++;
    return file->text;
}

static bool refuse_name(struct arena *arena, const char *name, struct problem *problem)
{
    struct buffer names = {.arena = arena};

    for (const struct embedded_file *file = register_map_files; file->name; file++)
        buffer_join(&names, ", ", file->name);
    return problem_field(problem, "map", "is %s; expected a file that exists, or one of %s", text_quote(name).text,
                         buffer_string(&names));
}

bool register_map_load(struct arena *arena, const char *name_or_path, struct register_map *map, struct problem *problem)
{
    const char *built_in = register_map_built_in(name_or_path);
    struct buffer content = {.arena = arena};

    if (built_in)
        buffer_text(&content, built_in);
    else if (!text_equal(name_or_path, "-") && access(name_or_path, F_OK) != 0 && errno == ENOENT)
        return refuse_name(arena, name_or_path, problem);
    else if (!file_read(name_or_path, MAX_MAP_BYTES, &content, problem))
        return false;
    if (shape_parse(arena, &register_map_shape, content.bytes, content.size, map, problem))
        return true;
    problem_prefix(problem, "%s", name_or_path);
    return false;
}
