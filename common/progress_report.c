#include "common/progress_report.h"

#include <inttypes.h>
#include <string.h>

static const char *const axis_names[] = {"x", "y", "z", NULL};
static const char *const side_names[] = {"x+", "x-", "y+", "y-", "z+", "z-", NULL};
static const char *const discharge_names[] = {"contact", "air", NULL};

static const struct field progress_report_fields[] = {
    {AS_INTEGER(struct progress_report, cycles), .optional = true, .max = 1e9,
     .doc = "For progress: the cycles or starts so far."},
    {AS_CHOICE(struct progress_report, axis, axis_names), .optional = true, .doc = "For progress in vibration."},
    {AS_NUMBER(struct progress_report, minutes), .optional = true, .max = 1e6, .doc = "So far on that axis."},
    {AS_CHOICE(struct progress_report, side, side_names), .optional = true, .doc = "For progress in shock."},
    {AS_INTEGER(struct progress_report, pulses), .optional = true, .max = 1e6, .doc = "So far on that side."},
    {AS_NUMBER(struct progress_report, acceleration_g), .optional = true, .max = 1e5,
     .doc = "The level on that axis or side, if it was measured. Below the test's, the report does not count."},
    {AS_CHOICE(struct progress_report, discharge, discharge_names), .optional = true, .doc = "For progress in ESD."},
    {AS_NUMBER(struct progress_report, kv), .optional = true, .min = -100, .max = 100, .doc = "With its polarity."},
    {AS_TEXT(struct progress_report, performance_class), .optional = true, .min = 1, .max = 1,
     .alphabet = &(const struct alphabet){"ABCD", "of the letters A to D"}, .doc = "How the panels took it."},
    {0},
};

const char *progress_measure(const struct progress_report *report)
{
    return report->cycles != NO_INTEGER ? "cycles"
           : report->axis               ? "axis"
           : report->side               ? "side"
           : report->discharge          ? "discharge"
                                        : NULL;
}

static bool check_report(const void *value, struct problem *problem)
{
    /* For each field in turn, the measures that need it; one may have the acceleration or not. */
    static const char *const needed_by[] = {"cycles",    "axis",      "axis",      "side",     "side",
                                            "axis side", "discharge", "discharge", "discharge"};
    const char *measure = progress_measure(value);

    for (size_t i = 0; i < COUNT_OF(needed_by); i++) {
        const struct field *field = &progress_report_fields[i];
        bool belongs = measure && strstr(needed_by[i], measure);
        if (!field_is_absent(field, (const char *)value + field->offset)) {
            if (!belongs)
                return problem_field(problem, field->name, "is given; expected it only in a report with %s%s%s",
                                     strchr(needed_by[i], ' ') ? "axis or side" : needed_by[i],
                                     measure ? ", and none with " : "", measure ? measure : "");
        } else if (belongs && field->offset != offsetof(struct progress_report, acceleration_g)) {
            return problem_field(problem, field->name, "is missing; expected it beside %s", measure);
        }
    }
    return true;
}

const struct shape progress_report_shape = {SHAPE_OF(progress_report), .check = check_report, .omits_absent = true};

const char *progress_text(struct arena *arena, const struct progress_report *report)
{
    if (report->axis)
        return arena_format(arena, "%g minutes on axis %s", report->minutes, choice_name(axis_names, report->axis));
    if (report->side)
        return arena_format(arena, "%" PRId64 " pulse%s on side %s", report->pulses, text_plural(report->pulses),
                            choice_name(side_names, report->side));
    if (report->discharge)
        return arena_format(arena, "%s discharge of %+g kV, class %s", choice_name(discharge_names, report->discharge),
                            report->kv, report->performance_class);
    return arena_format(arena, "%" PRId64 " cycle%s", report->cycles, text_plural(report->cycles));
}
