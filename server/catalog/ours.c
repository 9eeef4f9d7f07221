#include "catalog/ours.h"

bool ours_check(text_list ours, const struct field *fields, struct problem *problem)
{
    struct members members = shape_members(&(struct shape){.fields = fields});

    for (size_t i = 0; i < ours.count; i++) {
        if (members_find(&members, ours.items[i]))
            continue;
        problem_field(problem, "", "is %s; expected the name of a field beside it", text_quote(ours.items[i]).text);
        return problem_within_list(problem, "ours", i);
    }
    return true;
}
