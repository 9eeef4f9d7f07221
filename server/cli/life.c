#include "cli/commands.h"

#include "cli/print.h"
#include "common/csv_write.h"
#include "common/file.h"
#include "reliability/analyses.h"

#include <math.h>
#include <stdio.h>

enum { MOST_STEPS_SHOWN = 20, FEW_FAILURES = 5 };
enum export { EXPORT_CURVE = 1, EXPORT_PLOT };

struct life_command_options {
    const char *file;
    struct life_request request;
    enum export csv;
};

static const char *const export_names[] = {"curve", "plot", NULL};

static const struct field life_command_options_fields[] = {
    {AS_TEXT(struct life_command_options, file), .positional = true, .max = 4000,
     .doc = "A CSV table, or - for standard input."},
    {AS_FLATTENED(struct life_command_options, request, life_request)},
    {AS_CHOICE(struct life_command_options, csv, export_names), .optional = true,
     .doc = "Print only the survival curve or the probability plot's points, as CSV."},
    {0},
};
static const struct shape life_command_options_shape = {SHAPE_OF(life_command_options)};

static void print_fits(const struct life_fits *fits, double confidence)
{
    if (fits->weibull || fits->lognormal || fits->exponential)
        print_fit_heading(confidence);
    for (enum family family = FAMILY_WEIBULL; family <= FAMILY_EXPONENTIAL; family++)
        print_fit(family, life_fit_of(fits, family));
    if (fits->ranking.count > 1)
        printf("  Best by AICc: %s, by %.1f over %s.\n", choice_name(family_names, fits->ranking.items[0].distribution),
               fits->ranking.items[1].delta, choice_name(family_names, fits->ranking.items[1].distribution));
    if (fits->status == LIFE_OK && fits->failures > FEW_FAILURES)
        return;
    if (fits->mtbf)
        printf("  At a constant failure rate, the MTBF is at least %s.\n", figure(fits->mtbf->lower_bound_hours).text);
    if (!fits->weibayes)
        return;
    printf("  With an assumed shape of %g (Weibayes), B10 is at least %s.\n", fits->weibayes->shape,
           figure(fits->weibayes->b10.lower).text);
    if (fits->status == LIFE_OK)
        return;
    LIST_EACH (b_life, fits->weibayes->b_lives)
        print_b_life("    ", b_life);
    LIST_EACH (reliability, fits->weibayes->reliability)
        printf("    reliability at %s: at least %.4f\n", figure(reliability->time).text,
               floor(reliability->lower * 1e4) / 1e4);
}

static void print_curves(const struct life_curves *curves, double confidence)
{
    if (curves->kaplan_meier.count + curves->turnbull.count > MOST_STEPS_SHOWN) {
        printf("\nThe survival curve has %zu steps; --csv curve prints them.\n",
               curves->kaplan_meier.count + curves->turnbull.count);
        return;
    }
    if (curves->kaplan_meier.count)
        printf("\nKaplan-Meier\n  %12s %9s %7s %9s  %g %% band\n", "Time", "At risk", "Failed", "Survival",
               100 * confidence);
    LIST_EACH (step, curves->kaplan_meier)
        printf("  %12s %9.0f %7.0f %9.4f  %s to %s\n", figure(step->time).text, step->at_risk, step->failed,
               step->survival, figure(step->lower).text, figure(step->upper).text);
    if (curves->turnbull.count)
        printf("\nTurnbull\n  %12s %12s %9s\n", "From", "To", "Survival");
    LIST_EACH (step, curves->turnbull)
        printf("  %12s %12s %9.4f\n", figure(step->from).text, figure(step->to).text, step->survival);
}

static void print_condition(struct condition condition)
{
    const char *separator = "";

    for (enum stress stress = 0; stress < STRESS_COUNT; stress++) {
        if (!isnan(condition_get(condition, stress))) {
            printf("%s%s=%g", separator, stress_names[stress], condition_get(condition, stress));
            separator = ",";
        }
    }
}

static void print_report(struct arena *arena, const struct life_report *report)
{
    printf("%s units, of which %s failed.", text_grouped(report->units, 0).text,
           text_grouped(report->fits.failures, 0).text);
    if (report->use) {
        printf(" The results are for ");
        print_condition(*report->use);
        putchar('.');
    }
    printf(" Bounds are one-sided at %g %%, in the file's unit of time.\n\n", 100 * report->confidence);
    print_fits(&report->fits, report->confidence);
    LIST_EACH (cause, report->by_cause) {
        printf("\nCause %s: %s failed.\n", printable(arena, cause->cause), text_grouped(cause->fits.failures, 0).text);
        print_fits(&cause->fits, report->confidence);
    }
    print_curves(&report->curves, report->confidence);
    LIST_EACH (cell, report->cells) {
        printf("%s  ", cell == report->cells.items ? "\nConditions tested\n" : "");
        print_condition(cell->condition);
        printf(": %.0f of %.0f failed, acceleration factor %s\n", cell->failures, cell->units,
               figure(cell->acceleration_factor).text);
    }
    print_notes(arena, "Note", report->notes);
}

static bool print_csv(struct arena *arena, enum export export, const struct life_report *report,
                      struct problem *problem)
{
    const struct life_curves *curves = &report->curves;
    struct buffer csv = {.arena = arena};

    if (report->cells.count)
        return problem_field(problem, "csv", "takes data of one condition; --json has the curves of each");
    if (export == EXPORT_PLOT)
        csv_write_list(&csv, &plot_point_shape, &curves->probability_plot);
    else if (curves->turnbull.count)
        csv_write_list(&csv, &turnbull_step_shape, &curves->turnbull);
    else
        csv_write_list(&csv, &survival_step_shape, &curves->kaplan_meier);
    return file_write("-", csv.bytes, csv.size, 0, problem);
}

static bool analyse(const struct invocation *invocation)
{
    const struct life_command_options *options = invocation->options;
    struct buffer content = {.arena = invocation->arena};
    struct life_report report;

    if (options->csv && (invocation->wants_json || options->request.options.only))
        return problem_set(invocation->problem, PROBLEM_USAGE, "--csv goes with neither --json nor --only");
    if (!file_read(options->file, TABLE_MAX_BYTES, &content, invocation->problem) ||
        !analyse_life_table(invocation->arena, (struct bytes){content.bytes, content.size}, &options->request, false,
                            &report, invocation->problem))
        return false;
    if (options->csv)
        return print_csv(invocation->arena, options->csv, &report, invocation->problem);
    if (invocation->wants_json)
        invocation_print_json(invocation, &life_report_shape, &report);
    else
        print_report(invocation->arena, &report);
    return true;
}

const struct command life_command = {
    .name = "life",
    .summary = "Fit life distributions to a table of failures and survivors.\n"
               "Its columns are time and status (F or S), or lower and upper; and optionally count, cause,\n"
               "temperature_c, humidity_pct and voltage.",
    .example = "panelproof life returns.csv --percentile 1 --at 10000",
    .options = &life_command_options_shape,
    .run = analyse,
};
