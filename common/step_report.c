#include "common/step_report.h"

#define SERIAL_FIELD(type) AS_TEXT(type, serial), .doc = "The panel, as scanned."
#define AT_FIELD(type) AS_TIME(type, at), .optional = true, .doc = "When it happened; now by default."
#define OPERATOR_FIELD(type) AS_TEXT(type, operator), .optional = true, .doc = "A badge of /v1/operators."

const char *const pass_or_fail_names[] = {"passed", "failed", NULL};

static const struct field part_fields[] = {
    {AS_TEXT(struct part, kind), .max = 60,
     .alphabet = &(const struct alphabet){SMALL_LETTERS DIGITS "_", "small letters, digits and underscores"},
     .doc = "Such as cell, backlight, source_driver, gate_driver or inverter."},
    {AS_TEXT(struct part, lot), .optional = true, .max = 100},
    {AS_TEXT(struct part, serial), .optional = true, .max = 100},
    {0},
};

static bool check_part(const void *value, struct problem *problem)
{
    const struct part *part = value;

    return part->lot || part->serial || problem_field(problem, "lot", "is missing; expected it, or a serial, or both");
}

const struct shape part_shape = {SHAPE_OF(part), .check = check_part, .omits_absent = true};

static const struct field build_report_fields[] = {
    {SERIAL_FIELD(struct build_report)},
    {AS_LIST(struct build_report, components, part), .optional = true, .max_items = 50,
     .doc = "They replace any earlier ones of their kinds."},
    {AS_TEXTS(struct build_report, aliases), .optional = true, .max = 100, .max_items = 10,
     .doc = "Further barcodes that find the panel, such as a customer's."},
    {AT_FIELD(struct build_report)},
    {0},
};
const struct shape build_report_shape = {SHAPE_OF(build_report), .omits_absent = true};

static const struct field step_report_fields[] = {
    {AS_FLATTENED(struct step_report, build, build_report)},
    {AS_TEXT(struct step_report, step), .optional = true, .doc = "The station's own by default, if it has only one."},
    {AS_CHOICE(struct step_report, result, pass_or_fail_names), .optional = true,
     .doc = "The station's own finding. A pass stands only if the values pass too."},
    {AS_TEXT(struct step_report, defect), .optional = true, .doc = "A code of the route. It makes the result failed."},
    {AS_JSON(struct step_report, values), .optional = true,
     .doc = "An object of raw values: numbers, or lists of points."},
    {AS_TEXT(struct step_report, incomplete), .optional = true, .max = 2000,
     .doc = "Why the fixture did not finish. The attempt then cannot pass."},
    {AS_TEXT(struct step_report, source_id), .optional = true,
     .doc = "The fixture's own id for this record. A panel keeps one record of each, whoever sends it."},
    {AS_TEXT(struct step_report, note), .optional = true, .max = 2000},
    {OPERATOR_FIELD(struct step_report)},
    {0},
};

static bool check_step(const void *value, struct problem *problem)
{
    const struct step_report *report = value;

    if (report->values && report->values[0] != '{')
        return problem_field(problem, "values", "is no object; expected one such as {\"supply_voltage_v\": 3.3}");
    return !(report->defect && report->result == PASSED) ||
           problem_field(problem, "defect", "is given; expected none with the result passed");
}

const struct shape step_report_shape = {SHAPE_OF(step_report), .check = check_step, .omits_absent = true};

static const struct field repair_report_fields[] = {
    {AS_FLATTENED(struct repair_report, build, build_report)},
    {AS_TEXT(struct repair_report, action), .max = 2000, .doc = "What was done."},
    {AS_TEXT(struct repair_report, return_to), .optional = true, .doc = "An earlier step than the one that failed."},
    {AS_TEXT(struct repair_report, reason), .optional = true, .max = 2000,
     .doc = "An engineer's, for a retest beyond the limit."},
    {OPERATOR_FIELD(struct repair_report)},
    {0},
};
const struct shape repair_report_shape = {SHAPE_OF(repair_report), .omits_absent = true};

static const struct field scrap_report_fields[] = {
    {SERIAL_FIELD(struct scrap_report)},
    {AS_TEXT(struct scrap_report, reason), .max = 2000},
    {OPERATOR_FIELD(struct scrap_report)},
    {AT_FIELD(struct scrap_report)},
    {0},
};
const struct shape scrap_report_shape = {SHAPE_OF(scrap_report), .omits_absent = true};
