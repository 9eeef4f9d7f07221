#include "catalog/limits.h"

const struct alphabet name_with_underscores = {SMALL_LETTERS DIGITS "_", "small letters, digits and underscores"};

static bool check_order(struct problem *problem, const char *low_name, double low, const char *high_name, double high)
{
    return !(low > high) || problem_field(problem, low_name, "is %s; expected at most %s, which is %s",
                                          text_exact(low).text, high_name, text_exact(high).text);
}

static bool check_limit(const void *value, struct problem *problem)
{
    const struct limit *limit = value;

    return check_order(problem, "min", limit->min, "max", limit->max) &&
           check_order(problem, "min", limit->min, "typical", limit->typical) &&
           check_order(problem, "typical", limit->typical, "max", limit->max) &&
           check_order(problem, "warn_above", limit->warn_above, "max", limit->max);
}

static const struct field limit_fields[] = {
    {AS_TEXT(struct limit, quantity), .max = 60, .alphabet = &name_with_underscores,
     .doc = "What is measured, ending in its unit."},
    {AS_NUMBER(struct limit, min), .optional = true},
    {AS_NUMBER(struct limit, typical), .optional = true},
    {AS_NUMBER(struct limit, max), .optional = true},
    {AS_NUMBER(struct limit, warn_above), .optional = true, .doc = "Above this a value passes with a warning."},
    {AS_BOOLEAN(struct limit, tbd), .optional = true, .doc = "The datasheet says TBD for the figures left out here."},
    {AS_TEXT(struct limit, condition), .optional = true, .doc = "How it is measured."},
    {0},
};
const struct shape limit_shape = {SHAPE_OF(limit), .check = check_limit, .omits_absent = true};

static const struct field limits_fields[] = {
    {AS_LIST(struct limits, optical, limit), .optional = true},
    {AS_LIST(struct limits, electrical, limit), .optional = true},
    {AS_LIST(struct limits, backlight, limit), .optional = true},
    {AS_LIST(struct limits, inverter, limit), .optional = true},
    {AS_LIST(struct limits, timing, limit), .optional = true},
    {AS_LIST(struct limits, power_sequence, limit), .optional = true},
    {AS_LIST(struct limits, mechanical, limit), .optional = true},
    {0},
};

static limit_list group_of(const struct limits *limits, const struct field *group)
{
    return *(const limit_list *)((const char *)limits + group->offset);
}

const struct limit *limits_find(const struct limits *limits, const char *quantity)
{
    return limits_find_by(limits, quantity, text_equal);
}

const struct limit *limits_find_by(const struct limits *limits, const char *name,
                                   bool (*matches)(const char *name, const char *quantity))
{
    for (const struct field *group = limits_fields; group->name; group++)
        LIST_EACH (limit, group_of(limits, group))
            if (matches(name, limit->quantity))
                return limit;
    return NULL;
}

static bool check_each_quantity_once(const void *value, struct problem *problem)
{
    for (const struct field *group = limits_fields; group->name; group++) {
        limit_list list = group_of(value, group);
        for (size_t i = 0; i < list.count; i++) {
            if (limits_find(value, list.items[i].quantity) == &list.items[i])
                continue;
            problem_field(problem, "quantity", "is %s a second time; expected one limit for each quantity",
                          text_quote(list.items[i].quantity).text);
            return problem_within_list(problem, group->name, i);
        }
    }
    return true;
}

const struct shape limits_shape = {SHAPE_OF(limits), .check = check_each_quantity_once};
