#include "cli/print.h"

#include <math.h>
#include <stdio.h>

struct short_text figure(double value)
{
    struct short_text text = {"-"};

    if (fabs(value) >= 100 && fabs(value) < 1e12)
        return text_grouped(value, fabs(value) < 10000 ? 1 : 0);
    if (isfinite(value))
        snprintf(text.text, sizeof text.text, "%.4g", value);
    return text;
}

void print_fit_heading(double confidence)
{
    printf("  %-12s %-34s %9s %11s %8g %% lower  %s\n", "", "", "AICc", "B10", 100 * confidence, "Method");
}

static const char *method_of(const struct b_life *b_life, struct short_text *scratch)
{
    snprintf(scratch->text, sizeof scratch->text, "%s%s",
             b_life->method ? choice_name(bound_method_names, b_life->method) : "no bound",
             b_life->approximate ? " (approximate)" : "");
    return scratch->text;
}

void print_b_life(const char *indent, const struct b_life *b_life)
{
    struct short_text method;

    printf("%sB%g: estimate %s, at least %s, %s\n", indent, b_life->percentile, figure(b_life->estimate).text,
           figure(b_life->lower).text, method_of(b_life, &method));
}

static void print_coefficient(const char *name, double value, double standard_error)
{
    if (!isnan(value))
        printf("%15s%s %s (standard error %s)\n", "", name, figure(value).text, figure(standard_error).text);
}

void print_fit(enum family family, const struct fit_report *report)
{
    char parameters[400];
    struct short_text method;

    if (!report)
        return;
    if (family == FAMILY_WEIBULL)
        snprintf(parameters, sizeof parameters, "shape %s, scale %s", figure(report->shape).text,
                 figure(report->scale).text);
    else if (family == FAMILY_LOGNORMAL)
        snprintf(parameters, sizeof parameters, "mu %s, sigma %s", figure(report->mu).text, figure(report->sigma).text);
    else
        snprintf(parameters, sizeof parameters, "mean %s", figure(report->mean).text);
    printf("  %-12s %-34s %9s %11s %16s  %s\n", choice_name(family_names, family), parameters,
           figure(report->aicc).text, figure(report->b10.estimate).text, figure(report->b10.lower).text,
           method_of(&report->b10, &method));
    print_coefficient("activation energy in eV", report->activation_energy_ev, report->se_activation_energy_ev);
    print_coefficient("humidity exponent", report->humidity_exponent, report->se_humidity_exponent);
    print_coefficient("voltage exponent", report->voltage_exponent, report->se_voltage_exponent);
    LIST_EACH (b_life, report->b_lives)
        print_b_life("               ", b_life);
    LIST_EACH (reliability, report->reliability)
        printf("%15sreliability at %s: estimate %.4f, at least %.4f\n", "", figure(reliability->time).text,
               reliability->estimate, floor(reliability->lower * 1e4) / 1e4);
}

const char *printable(struct arena *arena, const char *text)
{
    char *copy = arena_text(arena, text);

    text_make_printable(copy);
    return copy;
}

void print_notes(struct arena *arena, const char *label, text_list notes)
{
    LIST_EACH (note, notes)
        printf("%s%s: %s\n", note == notes.items ? "\n" : "", label, printable(arena, *note));
}
