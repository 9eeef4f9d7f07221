#include "stats/life.h"

#include "stats/use_condition.h"

#include <math.h>
#include <string.h>

#define UNNAMED_CAUSE "(not given)"

struct analysis {
    struct arena *arena;
    const struct life_options *options;
    struct fit_questions questions;
    struct use_condition use;
    bool has_stress; /* that varies */
    text_list *notes;
};

static void note(const struct analysis *analysis, const char *text)
{
    *LIST_ADD(analysis->arena, *analysis->notes) = text;
}

const struct fit_report *life_fit_of(const struct life_fits *fits, enum family family)
{
    return family == FAMILY_WEIBULL ? fits->weibull : family == FAMILY_LOGNORMAL ? fits->lognormal : fits->exponential;
}

static struct fit_report *try_family(const struct analysis *analysis, const struct life_data *data, enum family family)
{
    struct fit_report *report = NULL;
    struct fit fit;

    if (analysis->options->only && analysis->options->only != family)
        return NULL;
    struct arena *scratch = arena_new();
    if (fit_life(scratch, data, analysis->use.fitted, family, &fit))
        report = fit_report_of(analysis->arena, &fit, &analysis->questions);
    arena_free(scratch);
    return report;
}

static int compare_ranks(const void *a, const void *b)
{
    return COMPARE(((const struct ranked_fit *)a)->aicc, ((const struct ranked_fit *)b)->aicc);
}

static void rank(struct arena *arena, struct life_fits *fits)
{
    for (enum family family = FAMILY_WEIBULL; family <= FAMILY_EXPONENTIAL; family++) {
        const struct fit_report *report = life_fit_of(fits, family);
        if (report && !isnan(report->aicc))
            *LIST_ADD(arena, fits->ranking) = (struct ranked_fit){family, report->aicc};
    }
    LIST_SORT(fits->ranking, compare_ranks);
    LIST_EACH (ranked, fits->ranking)
        ranked->delta = ranked->aicc - fits->ranking.items[0].aicc;
}

/* These need no fit. Across several conditions they are the fall-back: rows no milder than use, hour for hour. */
static void bound_without_fit(const struct analysis *analysis, struct life_data data, struct life_fits *fits)
{
    if (analysis->has_stress) {
        double *count = arena_array(analysis->arena, data.row_count, sizeof *count);
        for (size_t row = 0; row < data.row_count; row++)
            count[row] = use_condition_is_met(&data, row, analysis->use.fitted) ? life_count(&data, row) : 0;
        data.count = count;
    }
    struct life_totals totals = life_totals_of(&data);
    struct exposure exposure = {totals.unit_time, (int64_t)totals.failures};
    struct mtbf_result mtbf = mtbf_judge(exposure, exposure, analysis->questions.confidence, NAN);

    if (analysis->has_stress ||
        !life_totals_are_exact(&totals)) /* the time is understated, which suits a lower bound only */
        mtbf.estimate_hours = mtbf.upper_bound_hours = mtbf.two_sided_upper_hours = NAN;
    fits->mtbf = arena_copy(analysis->arena, &mtbf, sizeof mtbf);
    fits->weibayes = weibayes_of(analysis->arena, &data, analysis->options->shape, &analysis->questions);
}

static struct life_fits fit_all(const struct analysis *analysis, const struct life_data *data, double failures)
{
    struct life_fits fits = {
        .failures = failures,
        .weibull = try_family(analysis, data, FAMILY_WEIBULL),
        .lognormal = try_family(analysis, data, FAMILY_LOGNORMAL),
        .exponential = try_family(analysis, data, FAMILY_EXPONENTIAL),
    };
    bool has_estimate =
        analysis->options->only ? life_fit_of(&fits, analysis->options->only) != NULL : fits.weibull || fits.lognormal;

    fits.status = failures == 0 ? LIFE_NO_FAILURES : has_estimate ? LIFE_OK : LIFE_NO_FINITE_MLE;
    rank(analysis->arena, &fits);
    if (!analysis->has_stress || fits.status != LIFE_OK)
        bound_without_fit(analysis, *data, &fits);
    return fits;
}

static struct life_curves curves_of(const struct analysis *analysis, const struct life_data *data)
{
    struct life_totals totals = life_totals_of(data);
    struct life_curves curves = {0};

    if (life_totals_are_exact(&totals)) {
        curves.kaplan_meier = kaplan_meier(analysis->arena, data, analysis->questions.confidence);
        curves.probability_plot = plot_of_kaplan_meier(analysis->arena, curves.kaplan_meier, totals.units);
    } else if (turnbull(analysis->arena, data, &curves.turnbull)) {
        curves.probability_plot = plot_of_turnbull(analysis->arena, curves.turnbull);
    } else {
        note(analysis, "Turnbull's estimate did not converge, so there is no curve or plot.");
    }
    return curves;
}

static bool is_same_condition(struct condition a, struct condition b)
{
    for (enum stress stress = 0; stress < STRESS_COUNT; stress++)
        if (islessgreater(condition_get(a, stress), condition_get(b, stress)))
            return false;
    return true;
}

static double acceleration_factor(const struct life_report *report, struct condition use, struct condition test)
{
    const struct life_fits *fits = &report->fits;
    const struct fit_report *best =
        life_fit_of(fits, fits->ranking.count ? fits->ranking.items[0].distribution : FAMILY_WEIBULL);
    double log_factor = 0;

    if (!best)
        return NAN;
    const double coefficients[] = {best->activation_energy_ev, best->humidity_exponent, best->voltage_exponent};
    for (enum stress stress = 0; stress < STRESS_COUNT; stress++)
        if (!isnan(coefficients[stress]))
            log_factor += coefficients[stress] * (stress_term(stress, condition_get(use, stress)) -
                                                  stress_term(stress, condition_get(test, stress)));
    return exp(log_factor);
}

static void describe_cells(const struct analysis *analysis, const struct life_data *data, struct life_report *report)
{
    struct arena *arena = analysis->arena;
    life_row_list rows[LIFE_MAX_CELLS] = {0};
    size_t cell_count = 0;

    for (size_t i = 0; i < data->row_count; i++) {
        struct life_row row = life_data_row(data, i);
        size_t cell = 0;
        while (cell < cell_count && !is_same_condition(rows[cell].items[0].condition, row.condition))
            cell++;
        if (cell == LIFE_MAX_CELLS) {
            note(analysis, "There are more than 100 conditions, so there are no curves for them.");
            return;
        }
        cell_count += cell == cell_count;
        *LIST_ADD(arena, rows[cell]) = row;
    }
    for (size_t cell = 0; cell < cell_count; cell++) {
        struct life_data own = life_data_from_rows(arena, rows[cell]);
        struct life_totals totals = life_totals_of(&own);
        struct condition condition = rows[cell].items[0].condition;
        *LIST_ADD(arena, report->cells) = (struct stress_cell){
            condition, totals.units, totals.failures, acceleration_factor(report, analysis->use.fitted, condition),
            curves_of(analysis, &own)};
    }
}

static const char *cause_of(const struct life_data *data, size_t row)
{
    return data->cause[row] ? data->cause[row] : UNNAMED_CAUSE;
}

static text_list causes_of(struct arena *arena, const struct life_data *data)
{
    text_list causes = {0};

    for (size_t row = 0; row < data->row_count && causes.count <= LIFE_MAX_CAUSES; row++) {
        bool is_new = life_censoring(data, row) != CENSORING_RIGHT;
        LIST_EACH (known, causes)
            is_new = is_new && strcasecmp(*known, cause_of(data, row)) != 0;
        if (is_new)
            *LIST_ADD(arena, causes) = cause_of(data, row);
    }
    return causes;
}

static void fit_each_cause(const struct analysis *analysis, const struct life_data *data, struct life_report *report)
{
    text_list causes = causes_of(analysis->arena, data);
    double *upper = arena_array(analysis->arena, data->row_count, sizeof *upper);
    struct life_data own = *data;

    if (causes.count > LIFE_MAX_CAUSES) {
        note(analysis, "There are more than 50 causes, so there is no fit for each.");
        return;
    }
    own.upper = upper;
    LIST_EACH (cause, causes) {
        for (size_t row = 0; row < data->row_count; row++)
            upper[row] = strcasecmp(*cause, cause_of(data, row)) == 0 ? data->upper[row] : INFINITY;
        *LIST_ADD(analysis->arena, report->by_cause) =
            (struct cause_fits){*cause, fit_all(analysis, &own, life_totals_of(&own).failures)};
    }
}

static void explain(const struct analysis *analysis, const struct life_totals *totals, const struct life_fits *fits)
{
    if (fits->status == LIFE_NO_FAILURES)
        note(analysis, "No unit failed, so no distribution can be fitted. The MTBF and Weibayes bounds still hold.");
    else if (fits->status == LIFE_NO_FINITE_MLE)
        note(analysis,
             analysis->has_stress
                 ? "The likelihood has no maximum: each stress needs failures at two levels, must vary apart "
                   "from the others, and the failures must scatter. The MTBF and Weibayes bounds still hold."
                 : "The likelihood has no maximum: the data does not show how lives scatter, as when the only "
                   "failure is the longest time. The MTBF and Weibayes bounds still hold.");
    else if (totals->failures < 3)
        note(analysis, "So few failures say little of the shape. Prefer Weibayes, with a shape known from like parts.");
    if (analysis->has_stress && fits->mtbf)
        note(analysis,
             "MTBF and Weibayes count the units tested at or beyond the condition of use, with no acceleration.");
    if (!life_totals_are_exact(totals) && fits->mtbf)
        note(analysis, "MTBF and Weibayes put a failure that lies in an interval at its start.");
    if ((fits->weibull && fits->weibull->b10.approximate) || (fits->lognormal && fits->lognormal->b10.approximate))
        note(analysis,
             "A bound marked approximate has no exact form for this data, and may hold less often than stated.");
}

bool life_analyse(struct arena *arena, const struct life_data *data, const struct life_options *options,
                  struct life_report *report, struct problem *problem)
{
    struct analysis analysis = {
        arena, options, {options->confidence, options->percentile, options->at}, .notes = &report->notes};
    struct life_totals totals = life_totals_of(data);

    *report = (struct life_report){totals.units, options->confidence};
    if (!use_condition_settle(arena, data, options->use, &analysis.use, &report->notes, problem))
        return false;
    for (enum stress stress = 0; stress < STRESS_COUNT; stress++) {
        analysis.has_stress |= !isnan(condition_get(analysis.use.fitted, stress));
        if (data->stress[stress])
            report->use = arena_copy(arena, &analysis.use.reported, sizeof *report->use);
    }

    report->fits = fit_all(&analysis, data, totals.failures);
    explain(&analysis, &totals, &report->fits);
    if (data->cause)
        fit_each_cause(&analysis, data, report);
    if (!options->only && analysis.has_stress)
        describe_cells(&analysis, data, report);
    else if (!options->only)
        report->curves = curves_of(&analysis, data);
    return true;
}
