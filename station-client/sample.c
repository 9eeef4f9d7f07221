#include "station/sample.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* No sensor resolves less. A float32 with its words swapped often does, and would be rounded to a plausible 0. */
#define SMALLEST_MAGNITUDE 1e-10

struct sampler {
    const struct register_map *map;
    struct register_source source;
    struct problem problem;
};

static bool read_words(struct sampler *sampler, int64_t address, int count, uint16_t *words)
{
    return sampler->source.read(sampler->source.context, sampler->map->table, (int)address, count, words,
                                &sampler->problem);
}

static bool refuse_word(struct sampler *sampler, int64_t address, int word, const char *meaning)
{
    return problem_set(&sampler->problem, PROBLEM_INVALID, "register %" PRId64 " holds %d, %s", address, word, meaning);
}

/* Both words come in one request, so that they belong to the same moment. */
static bool read_float32(struct sampler *sampler, const struct sensor *sensor, double *value)
{
    int high = sampler->map->word_order == LOW_WORD_FIRST;
    uint16_t words[2];
    float number;

    if (!read_words(sampler, sensor->address, 2, words))
        return false;
    uint32_t bits = (uint32_t)words[high] << 16 | words[!high];
    memcpy(&number, &bits, sizeof number);
    *value = number;
    if (isfinite(*value) && (*value == 0 || fabs(*value) >= SMALLEST_MAGNITUDE))
        return true;
    return problem_set(&sampler->problem, PROBLEM_INVALID, "register %" PRId64 " holds %g, which is no measurement%s",
                       sensor->address, *value, isfinite(*value) ? " (is the word order right?)" : "");
}

static bool read_int16(struct sampler *sampler, const struct sensor *sensor, double *value)
{
    uint16_t decimals = (uint16_t)sensor->decimals;
    uint16_t word;

    if (!read_words(sampler, sensor->address, 1, &word) ||
        (sensor->decimals_address != NO_INTEGER && !read_words(sampler, sensor->decimals_address, 1, &decimals)))
        return false;
    int number = word > INT16_MAX ? word - 0x10000 : word;
    if (decimals > MAX_DECIMALS)
        return refuse_word(sampler, sensor->decimals_address, decimals, "which is not 0 to 3 decimal places");
    if (number == INT16_MAX || number == INT16_MIN)
        return refuse_word(sampler, sensor->address, number, "the end of its scale");
    *value = number / pow(10, decimals);
    return true;
}

/* The error register is read last, so that a sensor which breaks during the poll is caught. */
static bool read_sensor(struct sampler *sampler, const struct sensor *sensor, double *value)
{
    const struct error_register *error = sensor->error_register;
    bool is_number = (sensor->type == REGISTER_FLOAT32 ? read_float32 : read_int16)(sampler, sensor, value);
    uint16_t code;

    if (!is_number || !error)
        return is_number;
    return read_words(sampler, error->address, 1, &code) &&
           (code == error->ok || refuse_word(sampler, error->address, code, "an input error"));
}

/* Read at every poll: anyone at the controller can change it. */
static bool read_unit(struct sampler *sampler, enum temperature_unit *unit)
{
    const struct unit_register *codes = sampler->map->unit_register;
    uint16_t code;

    *unit = sampler->map->unit;
    if (!codes)
        return true;
    if (!read_words(sampler, codes->address, 1, &code))
        return false;
    *unit = code == codes->celsius ? UNIT_CELSIUS : UNIT_FAHRENHEIT;
    return code == codes->celsius || code == codes->fahrenheit ||
           refuse_word(sampler, codes->address, code, "which is the code of neither Celsius nor Fahrenheit");
}

/* Rounding drops the noise of a float32 and of the conversion; adding 0 turns -0 into 0. */
static bool accept_within(struct sampler *sampler, double value, double min, double max, const char *unit,
                          double *accepted)
{
    double rounded = round(value * 1000) / 1000 + 0.0;

    if (rounded < min || rounded > max)
        return problem_set(&sampler->problem, PROBLEM_INVALID, "%g %s is outside %g to %g", rounded, unit, min, max);
    *accepted = rounded;
    return true;
}

static bool read_temperature(struct sampler *sampler, double *temperature_c)
{
    enum temperature_unit unit;
    double degrees;

    return read_sensor(sampler, &sampler->map->temperature, &degrees) && read_unit(sampler, &unit) &&
           accept_within(sampler, unit == UNIT_FAHRENHEIT ? (degrees - 32) / 1.8 : degrees, READING_MIN_C,
                         READING_MAX_C, "C", temperature_c);
}

static bool read_humidity(struct sampler *sampler, double *humidity_pct)
{
    double percent;

    return read_sensor(sampler, sampler->map->humidity, &percent) &&
           accept_within(sampler, percent, READING_MIN_HUMIDITY_PCT, READING_MAX_HUMIDITY_PCT, "%RH", humidity_pct);
}

struct sample sample_take(struct arena *arena, const struct register_map *map, struct register_source source,
                          timestamp at)
{
    const struct reading nothing = {at, NAN, NAN};
    struct sampler sampler = {map, source};
    struct sample sample = {nothing};
    struct buffer causes = {.arena = arena};

    if (!read_temperature(&sampler, &sample.reading.temperature_c)) {
        sample.misses |= MISSES_TEMPERATURE;
        buffer_format(&causes, "temperature: %s", sampler.problem.detail);
    }
    if (map->humidity && sampler.problem.kind != PROBLEM_UNAVAILABLE &&
        !read_humidity(&sampler, &sample.reading.humidity_pct)) {
        sample.misses |= MISSES_HUMIDITY;
        buffer_join(&causes, "; ", arena_format(arena, "humidity: %s", sampler.problem.detail));
    }
    if (sampler.problem.kind == PROBLEM_UNAVAILABLE)
        return (struct sample){nothing, MISSES_TEMPERATURE | (map->humidity ? MISSES_HUMIDITY : 0),
                               arena_text(arena, sampler.problem.detail)};
    sample.cause = causes.bytes;
    return sample;
}

bool sample_has_value(const struct sample *sample)
{
    return !isnan(sample->reading.temperature_c) || !isnan(sample->reading.humidity_pct);
}
