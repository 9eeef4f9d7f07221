#include "line/measurement.h"

#include "common/quantity.h"
#include "line/formulas.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Decimal values are not exact in binary, and one that is on its limit passes. */
#define ROUNDING 1e-9
/* Instruments give 9.9e37 for an overload, and 9.91e37 for no number. */
#define OVERLOAD 1e30
#define WARM_UP "warm_up_minutes"

static const char *const judgement_names[] = {"recorded", "pass", "warning", "invalid", "fail", NULL};

static const struct field measurement_fields[] = {
    {AS_TEXT(struct measurement, quantity)},
    {AS_NUMBER(struct measurement, value), .optional = true,
     .doc = "Null where it is invalid, or beyond what the meter can tell."},
    {AS_NUMBER(struct measurement, min), .optional = true},
    {AS_NUMBER(struct measurement, max), .optional = true},
    {AS_CHOICE(struct measurement, verdict, judgement_names),
     .doc = "It is only recorded where the model has no limit."},
    {AS_TEXT(struct measurement, note), .optional = true},
    {0},
};
const struct shape measurement_shape = {SHAPE_OF(measurement), .omits_absent = true};

struct judging {
    struct arena *arena;
    const struct model *model;
    const cJSON *values;
    measurement_list results;
};

static struct measurement *find(const struct judging *judging, const char *quantity)
{
    LIST_EACH (result, judging->results)
        if (text_equal(result->quantity, quantity))
            return result;
    return NULL;
}

static bool is_beyond(double value, double limit, double direction)
{
    return (value - limit) * direction > ROUNDING * fabs(limit);
}

static enum judgement compare(const struct limit *limit, double value)
{
    if (!limit || (isnan(limit->min) && isnan(limit->max) && isnan(limit->warn_above)))
        return JUDGED_RECORDED;
    if (is_beyond(value, limit->min, -1) || is_beyond(value, limit->max, 1))
        return JUDGED_FAIL;
    return is_beyond(value, limit->warn_above, 1) ? JUDGED_WARNING : JUDGED_PASS;
}

/* Of a quantity that was both sent and derived, the derived value stands unless the other fares worse. */
static void put(struct judging *judging, const char *quantity, struct derived found)
{
    const struct limit *limit = limits_find(&judging->model->limits, quantity);
    bool is_invalid = found.fault || isnan(found.value);
    struct measurement result = {quantity,
                                 found.value,
                                 limit ? limit->min : NAN,
                                 limit ? limit->max : NAN,
                                 is_invalid ? JUDGED_INVALID : compare(limit, found.value),
                                 found.fault ? found.fault : found.note};
    struct measurement *known = find(judging, quantity);

    if (result.verdict == JUDGED_RECORDED && !result.note && limit && limit->tbd)
        result.note = "its limit is TBD";
    if (!known)
        *LIST_ADD(judging->arena, judging->results) = result;
    else if (result.verdict >= known->verdict)
        *known = result;
}

static void refuse(struct judging *judging, const char *quantity, const char *fault)
{
    put(judging, quantity, (struct derived){NAN, fault});
}

static bool is_finite_number(const cJSON *json)
{
    return cJSON_IsNumber(json) && fabs(json->valuedouble) < OVERLOAD;
}

/* Meters give a negative number for an error, which a limit that is only a maximum would let pass. */
static bool may_be_negative(const struct model *model, const char *name)
{
    const struct limit *limit = limits_find(&model->limits, name);

    return text_equal(name, "lamp_negative_peak_ma") || (limit && (limit->min < 0 || limit->max < 0));
}

/* Yields what is wrong with it, or NULL. */
static const char *read_input(const struct judging *judging, const cJSON *json, enum input_form form,
                              struct input *input)
{
    static const size_t counts[] = {
        [INPUT_NUMBER] = 1, [INPUT_FIVE] = 5, [INPUT_THIRTEEN] = 13, [INPUT_THREE] = 3, [INPUT_CURVE] = 0};
    size_t points = cJSON_IsArray(json) ? (size_t)cJSON_GetArraySize(json) : 1;
    size_t width = form == INPUT_CURVE ? 2 : 1;
    double *numbers = arena_array(judging->arena, points * width + 1, sizeof *numbers);
    const cJSON *point = cJSON_IsArray(json) ? json->child : json;

    if (counts[form] ? points != counts[form] : points < width)
        return arena_format(judging->arena, "%s has %zu point%s; expected %s%zu", json->string, points,
                            text_plural((int64_t)points), counts[form] ? "" : "at least ",
                            counts[form] ? counts[form] : width);
    for (size_t i = 0; i < points; i++, point = point->next) {
        const cJSON *last = width == 1                                               ? point
                            : cJSON_IsArray(point) && cJSON_GetArraySize(point) == 2 ? point->child->next
                                                                                     : NULL;
        const char *name = points == 1 ? json->string : "a point";
        if (!last || !is_finite_number(last) || (width == 2 && !is_finite_number(point->child)))
            return arena_format(judging->arena, "%s%s%s is %.40s; expected %s", name, points == 1 ? "" : " of ",
                                points == 1 ? "" : json->string, json_print(judging->arena, point),
                                width == 2 ? "a pair of numbers" : "a finite number");
        numbers[i * width] = width == 2 ? point->child->valuedouble : last->valuedouble;
        numbers[i * width + width - 1] = last->valuedouble;
        if (width == 1 && last->valuedouble < 0 && !may_be_negative(judging->model, json->string))
            return arena_format(judging->arena, "%s has the value %g; expected none below 0", json->string,
                                last->valuedouble);
        if (width == 2 && i && numbers[2 * i] <= numbers[2 * i - 2])
            return arena_format(judging->arena, "the points of %s are not in ascending order", json->string);
    }
    *input = (struct input){numbers, points * width};
    return NULL;
}

static const struct formula *first_user_of(const char *name)
{
    for (const struct formula *formula = formulas; formula->quantity; formula++)
        for (const char *const *input = formula->inputs; *input; input++)
            if (text_equal(*input, name))
                return formula;
    return NULL;
}

static const struct formula *formula_of(const char *quantity)
{
    for (const struct formula *formula = formulas; formula->quantity; formula++)
        if (text_equal(formula->quantity, quantity))
            return formula;
    return NULL;
}

/* A raw value is no quantity of its own. */
static bool is_raw(const char *name)
{
    const struct formula *user = first_user_of(name);

    return user && user->has_own_inputs;
}

static bool is_quantity(const struct model *model, const char *name)
{
    return formula_of(name) || measurement_may_be_required(model, name);
}

bool measurement_is_known(const struct model *model, const char *quantity)
{
    return is_quantity(model, quantity) || (first_user_of(quantity) && !is_raw(quantity));
}

bool measurement_may_be_required(const struct model *model, const char *quantity)
{
    return limits_find(&model->limits, quantity) || text_equal(quantity, WARM_UP);
}

/* JSON has no NaN or infinity, so fixtures send null or a word. */
static bool stands_for_no_number(const cJSON *json)
{
    char *end = NULL;

    return cJSON_IsNull(json) || (cJSON_IsNumber(json) && !is_finite_number(json)) ||
           (cJSON_IsString(json) && !isfinite(strtod(json->valuestring, &end)) && !*end);
}

static bool has_same_stem(const char *name, const char *quantity)
{
    if (strncmp(name, quantity, strcspn(quantity, "_")) != 0) /* far quicker than finding a unit */
        return false;
    size_t length = quantity_stem_length(quantity);
    return quantity_stem_length(name) == length && strncmp(name, quantity, length) == 0;
}

/* The quantity that an unknown name differs from only in letter case or unit, or NULL. */
static const char *meant_by(const struct judging *judging, const char *sent)
{
    char *name = arena_text(judging->arena, sent);

    for (char *c = name; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    if (measurement_is_known(judging->model, name) || is_raw(name))
        return name;
    const struct limit *limit = limits_find_by(&judging->model->limits, name, has_same_stem);
    return limit ? limit->quantity : has_same_stem(name, WARM_UP) ? WARM_UP : NULL;
}

/* Under an unknown name nothing is judged, so nothing that would have been may hide there. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than JSON_MAX_DEPTH
static const char *find_hidden(const struct judging *judging, const cJSON *json)
{
    const char *meant = json->string ? meant_by(judging, json->string) : NULL;
    const char *fault = NULL;

    if (meant)
        return arena_format(judging->arena, "it is not judged as it stands; send %s among the values", meant);
    if (stands_for_no_number(json) && !(json->string && cJSON_IsNull(json)))
        return arena_format(judging->arena, "it holds %.40s; expected finite numbers",
                            json_print(judging->arena, json));
    for (const cJSON *item = json->child; item && !fault; item = item->next)
        fault = find_hidden(judging, item);
    return fault;
}

/* What is neither a number nor known to us, such as a firmware's name, stays among the raw values alone. */
static void take_as_sent(struct judging *judging, const cJSON *json)
{
    const struct formula *formula = formula_of(json->string);
    struct input input = {&(double){NAN}, 1};

    if (is_raw(json->string) || (formula && formula->is_only_derived && !stands_for_no_number(json)))
        return;
    if (measurement_is_known(judging->model, json->string) || stands_for_no_number(json)) {
        const char *fault = read_input(judging, json, INPUT_NUMBER, &input);
        put(judging, json->string, (struct derived){input.numbers[0], fault});
        return;
    }
    const char *hidden = find_hidden(judging, json);
    if (hidden)
        refuse(judging, json->string, hidden);
    else if (cJSON_IsNumber(json))
        put(judging, json->string, (struct derived){json->valuedouble, .note = "the model has no such quantity"});
}

static void apply(struct judging *judging, const struct formula *formula)
{
    struct input inputs[FORMULA_MAX_INPUTS];
    const char *missing = NULL;
    const char *fault = NULL;
    bool has_raw = false;

    for (size_t i = 0; formula->inputs[i]; i++) {
        const char *name = formula->inputs[i];
        const cJSON *raw = is_raw(name) ? json_member(judging->values, name) : NULL;
        const struct measurement *known = find(judging, name);
        has_raw |= raw != NULL;
        if (raw && !fault)
            fault = read_input(judging, raw, formula->form, &inputs[i]);
        else if (known && isfinite(known->value))
            inputs[i] = (struct input){&known->value, 1};
        else if (!raw)
            missing = name;
    }
    if (has_raw && (fault || missing))
        refuse(judging, formula->quantity, fault ? fault : arena_format(judging->arena, "it needs %s too", missing));
    else if (!missing) {
        struct derived derived = formula->derive(judging->model, inputs);
        if (!(fabs(derived.value) < OVERLOAD) && !derived.note && !derived.fault)
            derived.fault = "its values are out of all range";
        put(judging, formula->quantity, derived.fault ? (struct derived){NAN, derived.fault} : derived);
    }
}

/* A cold backlight is dim, which is no fault of the panel. */
static void check_warm_up(struct judging *judging)
{
    const struct optical_conditions *conditions = judging->model->optical_conditions;
    struct measurement *warm_up = find(judging, WARM_UP);

    if (!warm_up || !conditions || isnan(conditions->warm_up_minutes) || warm_up->verdict == JUDGED_INVALID)
        return;
    warm_up->min = conditions->warm_up_minutes;
    warm_up->verdict = is_beyond(warm_up->value, warm_up->min, -1) ? JUDGED_INVALID : JUDGED_PASS;
    if (warm_up->verdict == JUDGED_PASS)
        return;
    warm_up->note = arena_format(judging->arena, "it is %g; optical readings need %g", warm_up->value, warm_up->min);
    LIST_EACH (limit, judging->model->limits.optical) {
        struct measurement *result = find(judging, limit->quantity);
        if (result && result->verdict != JUDGED_INVALID)
            *result = (struct measurement){result->quantity, result->value,   result->min,
                                           result->max,      JUDGED_RECORDED, "not judged before the warm-up"};
    }
}

/* The model may spell a quantity that we know in another unit, and then its limit would judge nothing. */
static void check_units(struct judging *judging)
{
    LIST_EACH (result, judging->results) {
        if (result->verdict != JUDGED_RECORDED || limits_find(&judging->model->limits, result->quantity))
            continue;
        const struct limit *limit = limits_find_by(&judging->model->limits, result->quantity, has_same_stem);
        if (limit && !find(judging, limit->quantity))
            refuse(judging, result->quantity,
                   arena_format(judging->arena, "the model's limit is for %s; send that too", limit->quantity));
    }
}

static const char *how_to_give(struct arena *arena, const char *quantity)
{
    const struct formula *formula = formula_of(quantity);
    struct buffer inputs = {.arena = arena};

    if (!formula || !formula->is_only_derived)
        return "it is missing";
    for (const char *const *input = formula->inputs; *input; input++)
        buffer_join(&inputs, " and ", *input);
    return arena_format(arena, "it is missing; send %s", inputs.bytes);
}

measurement_list measurements_judge(struct arena *arena, const struct model *model, const cJSON *values,
                                    text_list required)
{
    struct judging judging = {arena, model, values};
    const cJSON *json;

    cJSON_ArrayForEach (json, values)
        take_as_sent(&judging, json);
    for (const struct formula *formula = formulas; formula->quantity; formula++)
        apply(&judging, formula);
    cJSON_ArrayForEach (json, values)
        if (formula_of(json->string) && !find(&judging, json->string))
            refuse(&judging, json->string, how_to_give(arena, json->string));
    check_units(&judging);
    check_warm_up(&judging);
    LIST_EACH (quantity, required) {
        if (!measurement_may_be_required(model, *quantity))
            refuse(&judging, *quantity, "the model has no limit for it; an engineer adds one, or edits the route");
        else if (!find(&judging, *quantity))
            refuse(&judging, *quantity, how_to_give(arena, *quantity));
    }
    return judging.results;
}

const char *measurement_text(struct arena *arena, const struct measurement *measurement)
{
    bool is_low = measurement->value < measurement->min;

    if (measurement->verdict != JUDGED_FAIL || !isfinite(measurement->value))
        return arena_format(arena, "%s: %s", measurement->quantity,
                            measurement->note ? measurement->note : "near its limit");
    return arena_format(arena, "%s is %.7g, %s %.7g", measurement->quantity, measurement->value,
                        is_low ? "under its minimum of" : "over its maximum of",
                        is_low ? measurement->min : measurement->max);
}
