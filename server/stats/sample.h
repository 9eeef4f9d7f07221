/* For the stats folder only: life data as the likelihood reads it. Times are logs, and they and the stresses are
 * shifted and scaled to about 1, so that no unit of time or narrowness of spread troubles the arithmetic. */
#pragma once

#include "stats/life_data.h"

struct observation {
    double y, y_upper; /* the second only for an interval */
    double weight;
    double x[STRESS_COUNT]; /* 0 at the condition of use */
};
typedef LIST_OF(struct observation) observation_list;

struct sample {
    observation_list observations[CENSORING_COUNT];
    struct life_totals totals;
    double log_centre, log_unit; /* log time = log_centre + log_unit * y */
    double log_exact_sum;        /* of the exact failures' times */
    size_t stress_count;
    enum stress stresses[STRESS_COUNT];
    double stress_units[STRESS_COUNT];
    double bin_width; /* in y, if it was condensed; else 0 */
};

/* Takes the stresses that both `data` and `use` have. With `may_condense`, very many rows are replaced by a few
 * thousand weighted ones that have the same first four moments within each narrow bin of log time. The sum of any
 * smooth function over them is then the same to rounding, provided that the function changes little within a bin. */
struct sample sample_prepare(struct arena *arena, const struct life_data *data, struct condition use,
                             bool may_condense);
