#include "catalog/identity.h"

#include "catalog/limits.h"

#include <string.h>

#define WILDCARD 'X'

static const struct field component_fields[] = {
    {AS_TEXT(struct component, kind), .max = 40, .alphabet = &name_with_underscores,
     .doc = "Such as source_driver, gate_driver or inverter."},
    {AS_TEXT(struct component, name)},
    {0},
};
const struct shape component_shape = {SHAPE_OF(component)};

static const struct field control_code_fields[] = {
    {AS_TEXT(struct control_code, pattern), .max = 20, .alphabet = &capitals_and_digits,
     .doc = "A control code, in which X stands for any letter or digit."},
    {AS_TEXT(struct control_code, hw_revision), .optional = true, .max = 20},
    {AS_LIST(struct control_code, components, component), .optional = true},
    {0},
};
static const struct shape control_code_shape = {SHAPE_OF(control_code), .omits_absent = true};

static const struct field identity_fields[] = {
    {AS_STRUCT(struct identity, serial, serial_rule)},
    {AS_TEXT(struct identity, fru_number), .optional = true, .max = 20, .doc = "The customer's spare-part number."},
    {AS_LIST(struct identity, control_codes, control_code), .min_items = 1,
     .doc = "A panel's code must fit one; that with the fewest X wins."},
    {0},
};
const struct shape identity_shape = {SHAPE_OF(identity), .omits_absent = true};

int control_code_closeness(const char *pattern, const char *code)
{
    int fixed = 0;

    if (strlen(pattern) != strlen(code) || !text_has_only(code, CAPITALS DIGITS))
        return -1;
    for (; *pattern; pattern++, code++) {
        if (*pattern != WILDCARD && *pattern != *code)
            return -1;
        fixed += *pattern != WILDCARD;
    }
    return fixed;
}

const struct control_code *identity_control_code(const struct identity *identity, const char *code)
{
    const struct control_code *best = NULL;

    LIST_EACH (candidate, identity->control_codes)
        if (control_code_closeness(candidate->pattern, code) >
            (best ? control_code_closeness(best->pattern, code) : -1))
            best = candidate;
    return best;
}

bool identity_check_control_code(struct arena *arena, const struct identity *identity, const char *code,
                                 struct problem *problem)
{
    struct buffer patterns = {.arena = arena};

    if (identity_control_code(identity, code))
        return true;
    LIST_EACH (candidate, identity->control_codes)
        buffer_join(&patterns, " or ", candidate->pattern);
    return problem_field(problem, "control_code", "is %s; expected %s, where X is any letter or digit",
                         text_quote(code).text, buffer_string(&patterns));
}
