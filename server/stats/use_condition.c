#include "stats/use_condition.h"

#include "common/shape_read.h"

#include <math.h>
#include <string.h>

static const struct condition usual_use = {.temperature_c = 25, .humidity_pct = 50, .voltage = NAN};

static bool parse(struct arena *arena, const char *text, struct condition *given, struct problem *problem)
{
    named_text_list levels = {0};

    for (char *rest = arena_text(arena, text), *part; (part = strsep(&rest, ","));) {
        const char *name = strsep(&part, "=");
        if (!part)
            return problem_field(problem, "use", "is %s; expected NAME=VALUE,... such as temperature_c=25",
                                 text_quote(text).text);
        *LIST_ADD(arena, levels) = (struct named_text){text_trim(arena, name), text_trim(arena, part)};
    }
    return shape_read_texts(arena, &condition_shape, levels, given, problem) ||
           problem_field(problem, "use", "is %s, in which %s", text_quote(text).text, problem->detail);
}

static void settle_stress(struct arena *arena, const struct life_data *data, enum stress stress, double given,
                          struct use_condition *use, text_list *notes)
{
    const char *name = stress_names[stress];
    double least = INFINITY;
    double most = -INFINITY;

    for (size_t row = 0; row < data->row_count; row++) {
        least = fmin(least, data->stress[stress][row]);
        most = fmax(most, data->stress[stress][row]);
    }
    if (least == most) {
        *condition_level(&use->reported, stress) = least;
        if (given != least)
            *LIST_ADD(arena, *notes) = arena_format(
                arena, "Every unit was tested at %s=%g, so the results are for that; another level needs tests at two.",
                name, least);
        return;
    }

    double usual = condition_get(usual_use, stress);
    double level = !isnan(given) ? given : !isnan(usual) ? usual : least;
    *condition_level(&use->reported, stress) = *condition_level(&use->fitted, stress) = level;
    if (isnan(given))
        *LIST_ADD(arena, *notes) =
            arena_format(arena, "Use is taken to be at %s=%g; the option use sets it.", name, level);
    if (level < least || level > most)
        *LIST_ADD(arena, *notes) = arena_format(
            arena, "Use at %s=%g lies outside the tested %g to %g. The bounds hold only if the same law applies there.",
            name, level, least, most);
}

bool use_condition_settle(struct arena *arena, const struct life_data *data, const char *text,
                          struct use_condition *use, text_list *notes, struct problem *problem)
{
    struct condition given = NO_CONDITION;

    *use = (struct use_condition){NO_CONDITION, NO_CONDITION};
    if (text && !parse(arena, text, &given, problem))
        return false;
    for (enum stress stress = 0; stress < STRESS_COUNT; stress++) {
        if (data->stress[stress])
            settle_stress(arena, data, stress, condition_get(given, stress), use, notes);
        else if (!isnan(condition_get(given, stress)))
            *LIST_ADD(arena, *notes) = arena_format(
                arena, "The data has no column %s, so the results are for whatever level it was tested at.",
                stress_names[stress]);
    }
    return true;
}

bool use_condition_is_met(const struct life_data *data, size_t row, struct condition use)
{
    for (enum stress stress = 0; stress < STRESS_COUNT; stress++)
        if (data->stress[stress] && data->stress[stress][row] < condition_get(use, stress))
            return false;
    return true;
}
