#include "stats/lamp_life.h"

#include <math.h>

#define MEAN_CURVE_SPAN_HOURS 5000.0
#define MEAN_CURVE_EARLIEST_HOURS 1000.0

static int compare_cohorts(const void *a, const void *b)
{
    return COMPARE(((const struct cohort *)a)->temperature_c, ((const struct cohort *)b)->temperature_c);
}

static struct cohort *cohort_at(struct arena *arena, cohort_list *cohorts, double temperature_c)
{
    LIST_EACH (cohort, *cohorts)
        if (!islessgreater(cohort->temperature_c, temperature_c))
            return cohort;
    struct cohort *added = LIST_ADD(arena, *cohorts);
    added->temperature_c = temperature_c;
    return added;
}

static void fit_cautious_path(struct arena *arena, struct cohort *cohort, double confidence)
{
    LIST_OF(readout_list) readings = {0};

    LIST_EACH (fitted, cohort->lamps)
        *LIST_ADD(arena, readings) = fitted->lamp->readings;
    double exponent = greatest_shared_exponent(readings.items, readings.count, confidence);
    LIST_EACH (fitted, cohort->lamps)
        fitted->fits[PATH_CAUTIOUS] = cautious_fit_of(fitted->lamp->readings, exponent);
}

static struct lamp_projection project(const struct fitted_lamp *fitted, const struct lamp_options *options)
{
    const struct lamp *lamp = fitted->lamp;
    const struct path_fit *fits = fitted->fits;
    const struct path_fit *chosen = &fits[options->view.path];
    double threshold = options->terms.threshold;
    double life = path_life(chosen, threshold);
    struct readout last =
        lamp->readings.count ? lamp->readings.items[lamp->readings.count - 1] : (struct readout){NAN, NAN};

    return (struct lamp_projection){
        .unit = lamp->unit,
        .temperature_c = lamp->temperature_c,
        .readings = (int64_t)lamp->readings.count,
        .last_hours = last.hours,
        .last_value = last.value,
        .status = !chosen->path ? PROJECTION_TOO_FEW_READINGS
                  : isnan(life) ? PROJECTION_STARTS_BEYOND
                  : isinf(life) ? PROJECTION_NOT_DIMMING
                                : PROJECTION_MADE,
        .life_hours = life,
        .l70_hours = threshold < 1 ? path_life(chosen, 0.7) : NAN,
        .l50_hours = threshold < 1 ? path_life(chosen, 0.5) : NAN,
        .beyond_limit = isfinite(life) && life > TRUSTED_MULTIPLE * last.hours,
        .observed_crossing_hours = observed_crossing(lamp->readings, threshold),
        .dead_by_hours = lamp->dead_by_hours,
        .exponential_life_hours = path_life(&fits[PATH_EXPONENTIAL], threshold),
        .linear_life_hours = path_life(&fits[PATH_LINEAR], threshold),
        .stretched_life_hours = path_life(&fits[PATH_STRETCHED], threshold),
        .stretched_exponent = fits[PATH_STRETCHED].path ? fits[PATH_STRETCHED].exponent : NAN,
    };
}

static int compare_numbers(const void *a, const void *b)
{
    return COMPARE(*(const double *)a, *(const double *)b);
}

/* A lamp that does not dim counts as the longest lived, and one that starts beyond as the shortest. */
static double median_life(struct arena *arena, const struct cohort *cohort, enum path path, double threshold)
{
    number_list lives = {0};

    LIST_EACH (fitted, cohort->lamps)
        if (fitted->fits[path].path)
            *LIST_ADD(arena, lives) = fmax(path_life(&fitted->fits[path], threshold), 0);
    LIST_SORT(lives, compare_numbers);
    return lives.count ? (lives.items[(lives.count - 1) / 2] + lives.items[lives.count / 2]) / 2 : NAN;
}

static struct mean_curve *mean_curve_of(struct arena *arena, const struct cohort *cohort, double test_hours)
{
    double from_hours = fmax(test_hours - MEAN_CURVE_SPAN_HOURS, MEAN_CURVE_EARLIEST_HOURS);
    readout_list all = {0};
    readout_list means = {0};

    LIST_EACH (fitted, cohort->lamps)
        LIST_EACH (reading, fitted->lamp->readings)
            if (reading->hours >= from_hours)
                *LIST_ADD(arena, all) = *reading;
    readings_sort(&all);
    for (size_t first = 0, end = 0; first < all.count; first = end) {
        double sum = 0;
        for (; end < all.count && all.items[end].hours == all.items[first].hours; end++)
            sum += all.items[end].value;
        *LIST_ADD(arena, means) = (struct readout){all.items[first].hours, sum / (double)(end - first)};
    }
    if (means.count < 2)
        return NULL;
    struct path_fit fit = path_fit_of(means, PATH_EXPONENTIAL);
    struct mean_curve curve = {means.items[0].hours, test_hours, path_life(&fit, 0.7), path_life(&fit, 0.5)};
    return arena_copy(arena, &curve, sizeof curve);
}

static struct fit_report *report_of(struct arena *arena, life_row_list lives, struct condition use, enum family family,
                                    struct lamp_terms terms)
{
    struct life_data data = life_data_from_rows(arena, lives);
    const struct fit_questions questions = {terms.confidence, {&terms.percentile, terms.percentile != 10}};
    struct fit fit;

    return fit_life(arena, &data, use, family, &fit) ? fit_report_of(arena, &fit, &questions) : NULL;
}

/* Adds the lives that the group's fits take to `all` too. */
static struct lamp_group describe_group(struct arena *arena, const struct cohort *cohort,
                                        const struct lamp_options *options, life_row_list *all)
{
    struct lamp_group group = {cohort->temperature_c, (int64_t)cohort->lamps.count, .l70_hours = NAN, .l50_hours = NAN};
    life_row_list lives = {0};

    LIST_EACH (fitted, cohort->lamps) {
        double life = path_life(&fitted->fits[options->view.path], options->terms.threshold);
        group.test_hours = fmax(group.test_hours, lamp_test_hours(fitted->lamp));
        if (isfinite(life))
            *LIST_ADD(arena, *all) = *LIST_ADD(arena, lives) =
                (struct life_row){life, life, 1, {cohort->temperature_c, NAN, NAN}};
    }
    group.units_with_life = (int64_t)lives.count;
    group.weibull = report_of(arena, lives, NO_CONDITION, FAMILY_WEIBULL, options->terms);
    group.lognormal = report_of(arena, lives, NO_CONDITION, FAMILY_LOGNORMAL, options->terms);
    if (options->terms.threshold < 1) {
        group.l70_hours = median_life(arena, cohort, options->view.path, 0.7);
        group.l50_hours = median_life(arena, cohort, options->view.path, 0.5);
        group.mean_curve = mean_curve_of(arena, cohort, group.test_hours);
    }
    return group;
}

static void note_missing_lives(struct arena *arena, struct lamp_report *report)
{
    enum { MOST_NAMED = 10 };
    static const char *const reasons[] = {
        [PROJECTION_NOT_DIMMING] = "the path heads away from the threshold",
        [PROJECTION_TOO_FEW_READINGS] = "there are too few readings for this path",
        [PROJECTION_STARTS_BEYOND] = "the path starts beyond the threshold",
    };

    for (enum projection status = PROJECTION_NOT_DIMMING; status <= PROJECTION_STARTS_BEYOND; status++) {
        struct buffer names = {.arena = arena};
        int64_t count = 0;
        LIST_EACH (unit, report->units)
            if (unit->status == status && ++count <= MOST_NAMED)
                buffer_join(&names, ", ", unit->unit);
        if (count)
            *LIST_ADD(arena, report->notes) = arena_format(
                arena, "No projected life for unit%s %s%s: %s. The groups' fits leave %s out.", text_plural(count),
                names.bytes, count > MOST_NAMED ? " and more" : "", reasons[status], count == 1 ? "it" : "them");
    }
}

struct lamp_report lamp_life_analyse(struct arena *arena, lamp_list lamps, const struct lamp_options *options)
{
    struct lamp_report report = {options->view.path, options->terms.threshold};
    struct condition use = {options->terms.use_temperature_c, NAN, NAN};
    cohort_list cohorts = {0};
    life_row_list lives = {0};

    LIST_EACH (lamp, lamps) {
        struct cohort *cohort = cohort_at(arena, &cohorts, lamp->temperature_c);
        struct fitted_lamp *fitted = LIST_ADD(arena, cohort->lamps);
        fitted->lamp = lamp;
        for (enum path path = PATH_EXPONENTIAL; path <= PATH_STRETCHED; path++)
            fitted->fits[path] = path_fit_of(lamp->readings, path);
        *LIST_ADD(arena, report.units) = project(fitted, options);
        if (options->view.curves)
            *LIST_ADD(arena, report.curves) =
                decay_curve_of(arena, lamp, &fitted->fits[options->view.path], options->terms.threshold);
    }
    LIST_SORT(cohorts, compare_cohorts);
    LIST_EACH (cohort, cohorts) {
        fit_cautious_path(arena, cohort, options->terms.confidence);
        *LIST_ADD(arena, report.groups) = describe_group(arena, cohort, options, &lives);
    }
    if (lives.count && lives.items[0].condition.temperature_c < lives.items[lives.count - 1].condition.temperature_c) {
        report.arrhenius = arena_alloc(arena, sizeof *report.arrhenius);
        *report.arrhenius =
            (struct lamp_arrhenius){use.temperature_c, report_of(arena, lives, use, FAMILY_WEIBULL, options->terms),
                                    report_of(arena, lives, use, FAMILY_LOGNORMAL, options->terms)};
    }
    note_missing_lives(arena, &report);
    report.verdict = lamp_judge(arena, cohorts, options->terms);
    return report;
}
