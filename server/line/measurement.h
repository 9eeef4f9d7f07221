/* From a station's raw values to judged quantities. No I/O; results are in the arena. */
#pragma once

#include "catalog/model.h"

/* From the mildest to the gravest. */
enum judgement { JUDGED_RECORDED = 1, JUDGED_PASS, JUDGED_WARNING, JUDGED_INVALID, JUDGED_FAIL };

struct measurement {
    const char *quantity;
    double value, min, max;
    enum judgement verdict;
    const char *note;
};
typedef LIST_OF(struct measurement) measurement_list;

extern const struct shape measurement_shape;

/* `values` is a JSON object, or NULL. Each of `required` that they do not give is among the result as invalid. */
measurement_list measurements_judge(struct arena *arena, const struct model *model, const cJSON *values,
                                    text_list required);

/* Whether a step of this model can ask for it. */
bool measurement_is_known(const struct model *model, const char *quantity);

/* For people: "luminance_cd_m2 is 150, under its minimum of 170". */
const char *measurement_text(struct arena *arena, const struct measurement *measurement);
