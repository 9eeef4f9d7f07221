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

/* `values` is a JSON object, or NULL. Each of `required` that is missing, or has no limit, is invalid. */
measurement_list measurements_judge(struct arena *arena, const struct model *model, const cJSON *values,
                                    text_list required);

/* Whether it is judged or derived for this model, or goes into something that is. */
bool measurement_is_known(const struct model *model, const char *quantity);

/* Only what the model lists, if only as TBD: a misspelt limit must not let every value pass. */
bool measurement_may_be_required(const struct model *model, const char *quantity);

/* For people: "luminance_cd_m2 is 150, under its minimum of 170". */
const char *measurement_text(struct arena *arena, const struct measurement *measurement);
