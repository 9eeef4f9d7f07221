/* From one path's projections, and what was observed, to bounds at the temperature of use. */
#include "stats/lamp_verdict.h"

#include "stats/special.h"

#include <math.h>

#define ASSUMED_SHAPE 2.0
#define GREATEST_ACTIVATION_ENERGY_EV 2.0
#define RULED_OUT_CHANCE 0.01
#define FULL_LENGTH_SHARE 0.9

struct judging {
    struct arena *arena;
    struct lamp_terms terms;
    enum path path;
    double test_hours;
    double coldest_c; /* of the lamps that count without Arrhenius */
};

/* What was observed comes before what is projected, and a projection beyond the lamp's limit only says "more than".
 * Without `caps_all`, those of lamps that had the whole test are kept as they are. */
static struct life_row life_of(const struct judging *judging, const struct fitted_lamp *fitted, bool caps_all)
{
    const struct lamp *lamp = fitted->lamp;
    const struct path_fit *fit = &fitted->fits[fitted->fits[judging->path].path ? judging->path : PATH_EXPONENTIAL];
    double crossing = observed_crossing(lamp->readings, judging->terms.threshold);
    double life = path_life(fit, judging->terms.threshold);
    double test_hours = lamp_test_hours(lamp);
    double limit = TRUSTED_MULTIPLE * test_hours;
    struct life_row row = {life, life, 1, {lamp->temperature_c, NAN, NAN}};

    if (!isnan(crossing)) {
        row.lower = crossing;
        row.upper = crossing > 0 ? crossing : fmax(test_hours, 1);
    } else if (!isnan(lamp->dead_by_hours)) {
        row.lower = lamp->lit_hours;
        row.upper = fmax(lamp->dead_by_hours, lamp->lit_hours > 0 ? 0 : 1);
    } else if (isnan(life)) {
        row.lower = lamp->readings.count ? test_hours : lamp->lit_hours;
    } else if (life > limit && (caps_all || isinf(life) || test_hours < FULL_LENGTH_SHARE * judging->test_hours)) {
        row.lower = limit;
        row.upper = NAN;
    }
    return row;
}

static void add_lives(const struct judging *judging, const struct cohort *cohort, life_row_list *rows)
{
    LIST_EACH (fitted, cohort->lamps)
        *LIST_ADD(judging->arena, *rows) = life_of(judging, fitted, true);
}

static bool has_dead_lamp(const struct cohort *cohort)
{
    LIST_EACH (fitted, cohort->lamps)
        if (!isnan(fitted->lamp->dead_by_hours))
            return true;
    return false;
}

/* Weibull and lognormal, by enum family less one; a family of 0 marks one that does not exist. */
struct fit_pair {
    struct fit fits[2];
    double best_loglik;
};

static struct fit_pair fit_both(struct arena *arena, life_row_list rows, struct condition use)
{
    struct life_data data = life_data_from_rows(arena, rows);
    struct fit_pair pair = {.best_loglik = NAN};

    for (enum family family = FAMILY_WEIBULL; family <= FAMILY_LOGNORMAL; family++) {
        struct fit *fit = &pair.fits[family - 1];
        if (life_totals_of(&data).failures >= 2 && fit_life(arena, &data, use, family, fit))
            pair.best_loglik = fmax(pair.best_loglik, fit->loglik);
        else
            fit->family = 0;
    }
    return pair;
}

/* Whether a temperature with too few ends for a fit of its own has one earlier than the others' law can explain. */
static bool ends_too_early(const struct judging *judging, const struct cohort *cohort, life_row_list others)
{
    life_row_list own = {0};
    double chance = NAN;

    add_lives(judging, cohort, &own);
    struct life_data data = life_data_from_rows(judging->arena, own);
    double earliest = life_totals_of(&data).earliest_upper;
    if (isinf(earliest))
        return false;
    struct fit_pair pair = fit_both(judging->arena, others, (struct condition){cohort->temperature_c, NAN, NAN});
    for (const struct fit *fit = pair.fits; fit < pair.fits + COUNT_OF(pair.fits); fit++)
        if (fit->family)
            chance = fmax(chance, 1 - pow(1 - fit_share_failed(fit, earliest), (double)own.count));
    return chance < RULED_OUT_CHANCE;
}

/* Arrhenius is taken only where heat shortens life at a believable rate, and one law with one spread does about as well
 * as a fit for each temperature. It is not taken with a dead lamp, since nothing says that heat killed it. */
static bool fit_arrhenius(const struct judging *judging, cohort_list cohorts, struct fit_pair *pair)
{
    const struct condition use = {judging->terms.use_temperature_c, NAN, NAN};
    life_row_list rows = {0};
    life_row_list compared = {0}; /* of the temperatures that have a fit of their own */
    cohort_list unfitted = {0};
    double separate_loglik = 0;
    double separate_count = 0;

    LIST_EACH (cohort, cohorts) {
        life_row_list own = {0};
        if (has_dead_lamp(cohort))
            return false;
        add_lives(judging, cohort, &own);
        add_lives(judging, cohort, &rows);
        double loglik = fit_both(judging->arena, own, NO_CONDITION).best_loglik;
        if (isnan(loglik)) {
            *LIST_ADD(judging->arena, unfitted) = *cohort;
            continue;
        }
        add_lives(judging, cohort, &compared);
        separate_loglik += loglik;
        separate_count++;
    }
    if (separate_count < 2)
        return false;
    LIST_EACH (cohort, unfitted)
        if (ends_too_early(judging, cohort, compared))
            return false;
    *pair = fit_both(judging->arena, rows, use);
    for (size_t i = 0; i < COUNT_OF(pair->fits); i++) {
        double energy_ev = pair->fits[i].coefficients[STRESS_TEMPERATURE];
        if (!pair->fits[i].family || !(energy_ev > 0 && energy_ev <= GREATEST_ACTIVATION_ENERGY_EV))
            return false;
    }
    double units = (double)compared.count;
    double joint_loglik = fit_both(judging->arena, compared, use).best_loglik;
    return aicc_of(joint_loglik, 3, units) - aicc_of(separate_loglik, 2 * separate_count, units) <= RULED_OUT_AICC;
}

cohort_list cohorts_for_use(cohort_list cohorts, double coldest_c, double use_temperature_c)
{
    cohort_list chosen = {0};
    size_t read_count = 0;

    LIST_EACH (cohort, cohorts) {
        if (cohort->temperature_c < coldest_c)
            continue;
        if (read_count >= FEWEST_LAMPS && cohort->temperature_c > use_temperature_c + SAME_AS_USE_C)
            break;
        chosen.items = chosen.items ? chosen.items : cohort;
        chosen.count++;
        LIST_EACH (fitted, cohort->lamps)
            read_count += lamp_test_hours(fitted->lamp) > 0;
    }
    return chosen;
}

/* The coolest lamps that are no cooler than use stand for it, hour for hour. A hotter group adds only its dead lamps,
 * among as many hours as the group has really run. */
static life_row_list lives_without_credit(const struct judging *judging, cohort_list cohorts, bool caps_all,
                                          enum basis *basis)
{
    cohort_list needed = cohorts_for_use(cohorts, judging->coldest_c, judging->terms.use_temperature_c);
    life_row_list rows = {0};

    *basis = BASIS_AT_USE;
    LIST_EACH (cohort, cohorts) {
        if (!needed.count || cohort < needed.items)
            continue;
        bool is_needed = cohort < needed.items + needed.count;
        if (!is_needed && !has_dead_lamp(cohort))
            continue;
        LIST_EACH (fitted, cohort->lamps) {
            struct life_row row = life_of(judging, fitted, caps_all);
            if (!is_needed && isnan(fitted->lamp->dead_by_hours))
                row = (struct life_row){fmin(row.lower, fitted->lamp->lit_hours), NAN, 1, row.condition};
            *LIST_ADD(judging->arena, rows) = row;
        }
        if (cohort->temperature_c > judging->terms.use_temperature_c + SAME_AS_USE_C)
            *basis = BASIS_HOTTER;
    }
    return rows;
}

static int compare_uppers(const void *a, const void *b)
{
    return COMPARE(fmin(((const struct life_row *)a)->upper, INFINITY),
                   fmin(((const struct life_row *)b)->upper, INFINITY));
}

/* The time by which more lamps have failed than chance would allow a longer B-life. It assumes no distribution. */
static double counted_upper_bound(life_row_list rows, struct lamp_terms terms)
{
    LIST_SORT(rows, compare_uppers);
    for (size_t failed = 0; failed < rows.count; failed++)
        if (binomial_at_most((int64_t)failed, (double)rows.count, terms.percentile / 100) >= terms.confidence)
            return rows.items[failed].upper;
    return NAN;
}

static struct lamp_bound bound_of(const struct judging *judging, const struct fit *fit, enum basis basis,
                                  double best_loglik)
{
    double share = judging->terms.percentile / 100;
    struct bound lower = bound_trusted(fit, share, judging->terms.confidence);

    return (struct lamp_bound){
        .path = judging->path,
        .distribution = fit->family,
        .basis = basis,
        .estimate_hours = exp(fit_log_quantile(fit, share)),
        .lower_hours = fmax(lower.time, 0), /* a bound that does not exist is no better than zero */
        .upper_hours = bound_trusted(fit, share, 1 - judging->terms.confidence).time,
        .method = lower.method,
        .approximate = lower.is_approximate,
        .adequate = 2 * (best_loglik - fit->loglik) <= RULED_OUT_AICC,
        .assumed_shape = NAN,
    };
}

/* Yields the lowest adequate one, or NAN. */
static double add_bounds(const struct judging *judging, const struct fit_pair *pair, enum basis basis,
                         struct lamp_verdict *verdict)
{
    double lowest = NAN;

    for (const struct fit *fit = pair->fits; fit < pair->fits + COUNT_OF(pair->fits); fit++) {
        if (!fit->family)
            continue;
        struct lamp_bound bound = bound_of(judging, fit, basis, pair->best_loglik);
        lowest = bound.adequate ? fmin(lowest, bound.lower_hours) : lowest;
        *LIST_ADD(judging->arena, verdict->bounds) = bound;
    }
    return lowest;
}

/* Lamps wear out, so the shape is taken to be 2; but one that ends early among long-lived others speaks against that,
 * as do projections that scatter widely, and then the data's own, flatter shape is taken. */
static struct lamp_bound weibayes_bound(const struct judging *judging, life_row_list rows, enum basis basis,
                                        const struct fit *projected)
{
    struct life_data data = life_data_from_rows(judging->arena, rows);
    struct fit fit;
    double shape = projected->family ? fmin(1 / projected->sigma, ASSUMED_SHAPE) : ASSUMED_SHAPE;

    if (fit_life(judging->arena, &data, NO_CONDITION, FAMILY_WEIBULL, &fit))
        shape = fmin(1 / fit.sigma, shape);
    const struct weibayes *weibayes =
        weibayes_of(judging->arena, &data, shape, &(struct fit_questions){judging->terms.confidence});
    struct b_life b_life =
        weibayes ? weibayes_b_life(weibayes, judging->terms.percentile) : (struct b_life){.estimate = NAN};

    return (struct lamp_bound){judging->path,   FAMILY_WEIBULL,   basis,
                               b_life.estimate, b_life.lower,     counted_upper_bound(rows, judging->terms),
                               BOUND_WEIBAYES,  .adequate = true, .assumed_shape = shape};
}

/* Too few lamps end within the limit for a fit. If none does, the scatter of their decay rates may still show that the
 * weakest tenth does not either, and more clearly than a mere count of survivors can. */
static void bound_few_ends(const struct judging *judging, cohort_list cohorts, life_row_list rows, enum basis basis,
                           struct lamp_verdict *verdict)
{
    struct fit_pair pair =
        fit_both(judging->arena, lives_without_credit(judging, cohorts, false, &basis), NO_CONDITION);
    struct lamp_bound weibayes = weibayes_bound(judging, rows, basis, &pair.fits[FAMILY_WEIBULL - 1]);
    struct life_data data = life_data_from_rows(judging->arena, rows);
    size_t count_before = verdict->bounds.count;

    if (life_totals_of(&data).failures == 0) {
        if (add_bounds(judging, &pair, basis, verdict) >= weibayes.lower_hours)
            return;
        verdict->bounds.count = count_before;
    }
    *LIST_ADD(judging->arena, verdict->bounds) = weibayes;
}

static struct lamp_verdict bounds_without_credit(const struct judging *judging, cohort_list cohorts)
{
    struct lamp_verdict found = {.lower_bound_hours = NAN};
    enum basis basis;
    life_row_list rows = lives_without_credit(judging, cohorts, true, &basis);
    struct fit_pair pair = fit_both(judging->arena, rows, NO_CONDITION);

    if (isnan(add_bounds(judging, &pair, basis, &found)) && rows.count)
        bound_few_ends(judging, cohorts, rows, basis, &found);
    LIST_EACH (bound, found.bounds)
        if (bound->adequate)
            found.lower_bound_hours = fmin(found.lower_bound_hours, bound->lower_hours);
    return found;
}

/* Lamps a little colder than use, as in a room at 23 C, may lower the bound but never raise it. */
void lamp_bound_path(struct arena *arena, cohort_list cohorts, struct lamp_terms terms, enum path path,
                     double test_hours, struct lamp_verdict *verdict)
{
    struct judging judging = {arena, terms, path, test_hours, terms.use_temperature_c};
    struct fit_pair pair;

    if (fit_arrhenius(&judging, cohorts, &pair)) {
        add_bounds(&judging, &pair, BASIS_ARRHENIUS, verdict);
        return;
    }
    struct lamp_verdict found = bounds_without_credit(&judging, cohorts);
    if (cohorts.count && cohorts.items[0].temperature_c < terms.use_temperature_c) {
        judging.coldest_c -= SAME_AS_USE_C;
        struct lamp_verdict with_colder = bounds_without_credit(&judging, cohorts);
        found = with_colder.lower_bound_hours < found.lower_bound_hours ? with_colder : found;
    }
    LIST_EACH (bound, found.bounds)
        *LIST_ADD(arena, verdict->bounds) = *bound;
}
