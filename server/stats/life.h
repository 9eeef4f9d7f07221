/* The whole analysis of life data. */
#pragma once

#include "stats/fit_report.h"
#include "stats/mtbf.h"
#include "stats/nonparametric.h"

enum { LIFE_MAX_CAUSES = 50, LIFE_MAX_CELLS = 100 };

struct life_options {
    double confidence;
    const char *use;
    enum family only;
    number_list percentile, at;
    double shape;
};

enum life_status { LIFE_OK = 1, LIFE_NO_FAILURES, LIFE_NO_FINITE_MLE };

struct ranked_fit {
    enum family distribution;
    double aicc, delta;
};

/* The fits of one set of rows; each is NULL where it does not exist or was not asked for. */
struct life_fits {
    enum life_status status;
    double failures;
    struct fit_report *weibull, *lognormal, *exponential;
    LIST_OF(struct ranked_fit) ranking;
    struct weibayes *weibayes;
    struct mtbf_result *mtbf;
};

struct life_curves {
    survival_curve kaplan_meier;
    turnbull_curve turnbull;
    probability_plot probability_plot;
};

struct cause_fits {
    const char *cause;
    struct life_fits fits;
};

/* The units that were tested at one condition. */
struct stress_cell {
    struct condition condition;
    double units, failures;
    double acceleration_factor;
    struct life_curves curves;
};

struct life_report {
    double units, confidence;
    struct condition *use;
    struct life_fits fits;
    struct life_curves curves;
    LIST_OF(struct stress_cell) cells;
    LIST_OF(struct cause_fits) by_cause;
    text_list notes;
};

extern const struct shape life_options_shape, life_report_shape;

/* The report is in the arena. Only the options can be refused: any data has an answer. */
bool life_analyse(struct arena *arena, const struct life_data *data, const struct life_options *options,
                  struct life_report *report, struct problem *problem);

/* NULL where that family was not fitted. */
const struct fit_report *life_fit_of(const struct life_fits *fits, enum family family);
