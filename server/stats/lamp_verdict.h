/* The verdict on a lamp-life claim: the lowest bound among the paths and distributions that the data does not rule out.
 */
#pragma once

#include "stats/decay.h"
#include "stats/fit_report.h"
#include "stats/mtbf.h"

/* A projection is trusted up to this many times the length of its test. */
#define TRUSTED_MULTIPLE 6.0

/* A model whose AICc is this far above the best has no support in the data. */
#define RULED_OUT_AICC 10.0

/* A test within this many degrees of use is one at use. */
#define SAME_AS_USE_C 5.0

enum { FEWEST_LAMPS = 5 };

struct lamp_terms {
    double claim; /* NAN for a bound without a verdict */
    double threshold, percentile, confidence, use_temperature_c;
};

/* A lamp with its paths, by enum path. */
struct fitted_lamp {
    const struct lamp *lamp;
    struct path_fit fits[PATH_CAUTIOUS + 1];
};

/* The lamps of one temperature. */
struct cohort {
    double temperature_c;
    LIST_OF(struct fitted_lamp) lamps;
};
typedef LIST_OF(struct cohort) cohort_list;

struct path_standing {
    enum path path;
    double rms_error, aicc_delta;
    bool adequate;
};

enum basis { BASIS_AT_USE = 1, BASIS_ARRHENIUS, BASIS_HOTTER };

struct lamp_bound {
    enum path path;
    enum family distribution;
    enum basis basis;
    double estimate_hours, lower_hours, upper_hours;
    enum bound_method method;
    bool approximate, adequate;
    double assumed_shape;
};

struct lamp_verdict {
    enum verdict verdict;
    double claim_hours, percentile, confidence, use_temperature_c;
    double lower_bound_hours;
    bool more_than;
    double projection_limit_hours;
    struct lamp_bound *decided_by;
    const char *statement;
    text_list missing;
    LIST_OF(struct path_standing) paths;
    LIST_OF(struct lamp_bound) bounds;
};

extern const struct shape lamp_verdict_shape;
extern const char *const basis_names[];

/* The cohorts are by rising temperature. The result is in the arena. */
struct lamp_verdict lamp_judge(struct arena *arena, cohort_list cohorts, struct lamp_terms terms);

/* The time of a lamp's last reading; 0 without one. */
double lamp_test_hours(const struct lamp *lamp);

/* For the stats folder only: those that stand for use without Arrhenius. They are the coolest from `coldest_c` on: all
 * that are at use, and hotter ones until five lamps have been read. */
cohort_list cohorts_for_use(cohort_list cohorts, double coldest_c, double use_temperature_c);

/* For the stats folder only: the bounds of one path, added to `verdict->bounds`. */
void lamp_bound_path(struct arena *arena, cohort_list cohorts, struct lamp_terms terms, enum path path,
                     double test_hours, struct lamp_verdict *verdict);
