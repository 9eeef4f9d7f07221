#include "stats/lamp_verdict.h"

#include <math.h>

#define GREATEST_RMS_ERROR 0.05
#define READING_RESOLUTION 1e-4 /* errors below this are rounding, and tell the paths no further apart */

double lamp_test_hours(const struct lamp *lamp)
{
    return lamp->readings.count ? lamp->readings.items[lamp->readings.count - 1].hours : 0;
}

struct census {
    int64_t read, well_read; /* lamps with readings for a line, and for every path */
    double reading_count;    /* of the well read, as are the errors */
    double squared_errors[PATH_STRETCHED + 1];
    double test_hours;
    double longest_seen_hours; /* with or without readings */
    const struct lamp *in_doubt;
    bool are_all_colder;
};

static int compare_falling(const void *a, const void *b)
{
    return COMPARE(*(const double *)b, *(const double *)a);
}

/* The test's length is what five lamps have reached. One long-running lamp cannot stretch it, nor a new run cut it.
 * Lamps colder than use are not counted. */
static struct census take_census(struct arena *arena, cohort_list cohorts, double use_temperature_c)
{
    struct census census = {.are_all_colder = cohorts.count > 0};
    number_list lengths = {0};

    LIST_EACH (cohort, cohorts) {
        if (cohort->temperature_c < use_temperature_c)
            continue;
        census.are_all_colder = false;
        LIST_EACH (fitted, cohort->lamps) {
            census.longest_seen_hours =
                fmax(census.longest_seen_hours, fmax(fitted->lamp->lit_hours, fitted->lamp->dead_by_hours));
            if (fitted->lamp->start_in_doubt && !census.in_doubt)
                census.in_doubt = fitted->lamp;
            if (fitted->fits[PATH_LINEAR].path)
                *LIST_ADD(arena, lengths) = lamp_test_hours(fitted->lamp);
            if (!fitted->fits[PATH_STRETCHED].path)
                continue;
            census.well_read++;
            census.reading_count += (double)fitted->lamp->readings.count;
            for (enum path path = PATH_EXPONENTIAL; path <= PATH_STRETCHED; path++)
                census.squared_errors[path] += fitted->fits[path].squared_error;
        }
    }
    LIST_SORT(lengths, compare_falling);
    census.read = (int64_t)lengths.count;
    census.test_hours =
        lengths.count ? lengths.items[(lengths.count < FEWEST_LAMPS ? lengths.count : FEWEST_LAMPS) - 1] : 0;
    return census;
}

/* Yields whether any path fits. A path that cannot be compared is not ruled out, and nor is the cautious one, which
 * stands for what the readings cannot show. */
static bool weigh_paths(struct arena *arena, const struct census *census, struct lamp_verdict *verdict)
{
    double best_aicc = NAN;
    bool any_fits = false;

    for (enum path path = PATH_EXPONENTIAL; path <= (census->well_read ? PATH_STRETCHED : PATH_LINEAR); path++) {
        double rms_error = sqrt(census->squared_errors[path] / census->reading_count);
        double aicc = aicc_of(-census->reading_count * log(fmax(rms_error, READING_RESOLUTION)),
                              (double)(census->well_read * path_parameter_count(path) + 1), census->reading_count);
        *LIST_ADD(arena, verdict->paths) = (struct path_standing){path, rms_error, aicc};
        best_aicc = fmin(best_aicc, aicc);
    }
    LIST_EACH (standing, verdict->paths) {
        standing->aicc_delta -= best_aicc;
        standing->adequate = !(standing->aicc_delta > RULED_OUT_AICC) && !(standing->rms_error > GREATEST_RMS_ERROR);
        any_fits |= standing->adequate;
    }
    if (census->well_read)
        *LIST_ADD(arena, verdict->paths) = (struct path_standing){PATH_CAUTIOUS, NAN, NAN, any_fits};
    return any_fits;
}

/* Where no path fits, all are weighed, since a refutation may rest on observed crossings alone. */
static bool is_weighed(const struct lamp_verdict *verdict, const struct lamp_bound *bound, bool any_path_fits)
{
    return bound->adequate && (!any_path_fits || verdict->paths.items[bound->path - 1].adequate);
}

static bool rests_on_arrhenius(const struct lamp_verdict *verdict, bool any_path_fits)
{
    LIST_EACH (bound, verdict->bounds)
        if (is_weighed(verdict, bound, any_path_fits) && bound->basis != BASIS_ARRHENIUS)
            return false;
    return true;
}

static struct lamp_bound *lower_of(struct lamp_bound *lowest, struct lamp_bound *bound)
{
    return !lowest || bound->lower_hours < lowest->lower_hours ? bound : lowest;
}

/* The cautious path can withhold a pass, but has no say in a refutation. */
static void choose_bound(struct lamp_verdict *verdict, bool any_path_fits, double reach_hours, bool *refutes)
{
    struct lamp_bound *lowest = NULL;
    struct lamp_bound *lowest_fitted = NULL;

    *refutes = true;
    LIST_EACH (bound, verdict->bounds) {
        bool counts = is_weighed(verdict, bound, any_path_fits);
        bound->adequate = counts && any_path_fits;
        lowest = counts ? lower_of(lowest, bound) : lowest;
        if (!counts || bound->path == PATH_CAUTIOUS)
            continue;
        lowest_fitted = lower_of(lowest_fitted, bound);
        *refutes &= bound->basis != BASIS_HOTTER && bound->upper_hours < verdict->claim_hours &&
                    bound->upper_hours <= reach_hours;
    }
    *refutes &= lowest_fitted != NULL;
    verdict->decided_by = *refutes ? lowest_fitted : lowest;
}

static const char *hours_text(struct arena *arena, double hours)
{
    return arena_format(arena, "%s h", text_grouped(floor(hours), 0).text);
}

static void list_missing(struct arena *arena, const struct census *census, bool any_path_fits,
                         struct lamp_verdict *verdict)
{
    text_list *missing = &verdict->missing;

    if (census->well_read < FEWEST_LAMPS)
        *LIST_ADD(arena, *missing) =
            arena_format(arena, "Readings at four times or more from %d lamps; there are %lld.", FEWEST_LAMPS,
                         (long long)census->well_read);
    if (census->in_doubt)
        *LIST_ADD(arena, *missing) =
            arena_format(arena, "Ratios to a reading in each lamp's first %g h; those of unit %s are not.",
                         LATEST_FIRST_READING_HOURS, census->in_doubt->unit);
    if (!any_path_fits)
        *LIST_ADD(arena, *missing) =
            "A path that fits: each misses the readings by more than 5 % of the first luminance.";
    if (verdict->claim_hours > verdict->projection_limit_hours)
        *LIST_ADD(arena, *missing) = arena_format(
            arena, "Readings to at least %s, a sixth of the claim; they reach %s.",
            hours_text(arena, ceil(verdict->claim_hours / TRUSTED_MULTIPLE)), hours_text(arena, census->test_hours));
    if (census->are_all_colder)
        *LIST_ADD(arena, *missing) = "Lamps tested at the temperature of use or warmer.";
    if (census->read && verdict->decided_by && verdict->decided_by->lower_hours < verdict->claim_hours)
        *LIST_ADD(arena, *missing) =
            verdict->decided_by->basis == BASIS_HOTTER
                ? "A bound that meets the claim: more lamps or hours at the temperature of use."
                : "A bound that meets the claim: more lamps or a longer test would narrow it.";
}

static const char *statement_of(struct arena *arena, const struct lamp_verdict *verdict)
{
    const struct lamp_bound *bound = verdict->decided_by;

    if (bound && verdict->verdict == VERDICT_REFUTED)
        return arena_format(
            arena, "B%g is below the claim at %g %% confidence by every adequate fit; by the %s path it is at most %s.",
            verdict->percentile, 100 * verdict->confidence, choice_name(verdict_path_names, bound->path),
            hours_text(arena, ceil(bound->upper_hours)));
    if (!bound || verdict->projection_limit_hours == 0)
        return "There are too few readings for a bound.";
    return arena_format(arena, "B%g is %s %s at %g %% confidence, by the %s path and %s%s%s%s.", verdict->percentile,
                        verdict->more_than ? "more than" : "at least", hours_text(arena, verdict->lower_bound_hours),
                        100 * verdict->confidence, choice_name(verdict_path_names, bound->path),
                        bound->method == BOUND_WEIBAYES
                            ? arena_format(arena, "a Weibull of the assumed shape %.2g", bound->assumed_shape)
                        : bound->distribution == FAMILY_WEIBULL ? "a Weibull distribution"
                                                                : "a lognormal distribution",
                        bound->basis == BASIS_ARRHENIUS
                            ? arena_format(arena, ", with Arrhenius to %g C", verdict->use_temperature_c)
                        : bound->basis == BASIS_HOTTER ? ", taking hot hours for hours of use"
                                                       : "",
                        bound->approximate ? "; the bound is approximate" : "",
                        verdict->more_than ? "; no projection is trusted beyond six times the test" : "");
}

struct lamp_verdict lamp_judge(struct arena *arena, cohort_list cohorts, struct lamp_terms terms)
{
    struct census census = take_census(arena, cohorts, terms.use_temperature_c);
    struct census of_use = take_census(
        arena, cohorts_for_use(cohorts, terms.use_temperature_c, terms.use_temperature_c), terms.use_temperature_c);
    struct lamp_verdict verdict = {.claim_hours = terms.claim,
                                   .percentile = terms.percentile,
                                   .confidence = terms.confidence,
                                   .use_temperature_c = terms.use_temperature_c,
                                   .lower_bound_hours = NAN};
    bool any_path_fits = weigh_paths(arena, &census, &verdict);
    bool refutes;

    LIST_EACH (standing, verdict.paths)
        lamp_bound_path(arena, cohorts, terms, standing->path, of_use.test_hours, &verdict);
    if (!rests_on_arrhenius(&verdict, any_path_fits)) { /* hotter lamps then lend it neither length nor number */
        census.test_hours = of_use.test_hours;
        census.well_read = of_use.well_read;
    }
    verdict.projection_limit_hours = TRUSTED_MULTIPLE * census.test_hours;
    choose_bound(&verdict, any_path_fits, fmax(verdict.projection_limit_hours, census.longest_seen_hours), &refutes);
    if (verdict.decided_by && census.read) {
        verdict.more_than = verdict.decided_by->lower_hours > verdict.projection_limit_hours;
        verdict.lower_bound_hours = fmin(verdict.decided_by->lower_hours, verdict.projection_limit_hours);
    }
    if (!isnan(terms.claim) && !refutes)
        list_missing(arena, &census, any_path_fits, &verdict);
    if (!isnan(terms.claim))
        verdict.verdict = refutes                                                              ? VERDICT_REFUTED
                          : !verdict.missing.count && verdict.lower_bound_hours >= terms.claim ? VERDICT_DEMONSTRATED
                                                                                               : VERDICT_UNDECIDED;
    verdict.statement = statement_of(arena, &verdict);
    return verdict;
}
