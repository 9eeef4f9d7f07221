#include "cli/commands.h"

#include "cli/print.h"
#include "common/csv_write.h"
#include "common/file.h"
#include "reliability/analyses.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { MOST_UNITS_SHOWN = 25 };

struct lamp_command_options {
    const char *file;
    struct lamp_request request;
    bool csv;
};

static const struct field lamp_command_options_fields[] = {
    {AS_TEXT(struct lamp_command_options, file), .positional = true, .max = 4000,
     .doc = "A CSV table, or - for standard input."},
    {AS_FLATTENED(struct lamp_command_options, request, lamp_request)},
    {AS_BOOLEAN(struct lamp_command_options, csv), .optional = true,
     .doc = "Print only each unit's projections, as CSV."},
    {0},
};
static const struct shape lamp_command_options_shape = {SHAPE_OF(lamp_command_options)};

static const char *rms_text(struct arena *arena, double rms_error)
{
    return isnan(rms_error) ? "-" : arena_format(arena, "%.4f", rms_error);
}

static void print_verdict(struct arena *arena, const struct lamp_verdict *verdict)
{
    puts(verdict->statement);
    if (verdict->verdict)
        printf("The claim of %s h is %s.\n", text_grouped(verdict->claim_hours, 0).text,
               choice_name(verdict_names, verdict->verdict));
    else
        puts("Give --claim HOURS for a verdict.");
    print_notes(arena, "Needed", verdict->missing);

    printf("\nHow much the choice matters: B%g in hours, uncapped\n  %-12s %9s  %-10s %11s %11s\n", verdict->percentile,
           "Path", "RMS error", "", "Estimate", "Lower bound");
    LIST_EACH (bound, verdict->bounds)
        printf("  %-12s %9s  %-10s %11s %11s  %s\n", choice_name(verdict_path_names, bound->path),
               rms_text(arena, verdict->paths.items[bound->path - 1].rms_error),
               bound->method == BOUND_WEIBAYES ? "weibayes" : choice_name(family_names, bound->distribution),
               figure(bound->estimate_hours).text, figure(bound->lower_hours).text,
               bound == verdict->decided_by ? "decides"
               : bound->adequate            ? ""
                                            : "ruled out");
}

static void print_pair(const struct fit_report *weibull, const struct fit_report *lognormal, double confidence)
{
    if (weibull || lognormal)
        print_fit_heading(confidence);
    print_fit(FAMILY_WEIBULL, weibull);
    print_fit(FAMILY_LOGNORMAL, lognormal);
}

static void print_units(struct arena *arena, const struct lamp_report *report)
{
    if (report->units.count > MOST_UNITS_SHOWN) {
        printf("\nThere are %zu units; --csv prints each one's projections.\n", report->units.count);
        return;
    }
    printf("\n  %-24s %10s %11s %11s\n", "Unit", "Last value", "Life", "L70");
    LIST_EACH (unit, report->units) {
        printf("  %-24s %10s %11s %11s", printable(arena, unit->unit), figure(unit->last_value).text,
               figure(unit->life_hours).text, figure(unit->l70_hours).text);
        if (!isnan(unit->observed_crossing_hours))
            printf("  crossed at %s h", figure(unit->observed_crossing_hours).text);
        else if (!isnan(unit->dead_by_hours))
            printf("  dead by %s h", figure(unit->dead_by_hours).text);
        else if (unit->beyond_limit)
            printf("  trusted as more than %s h", figure(TRUSTED_MULTIPLE * unit->last_hours).text);
        puts(unit->status == PROJECTION_NOT_DIMMING ? "  does not dim" : "");
    }
}

static void print_report(struct arena *arena, const struct lamp_report *report)
{
    print_verdict(arena, &report->verdict);
    printf("\nThe %s path's own projections to a ratio of %g, in hours:\n", choice_name(path_names, report->path),
           report->threshold);
    LIST_EACH (group, report->groups) {
        printf("\n%" PRId64 " units%s for %s h", group->units,
               isnan(group->temperature_c) ? "" : arena_format(arena, " at %g C", group->temperature_c),
               figure(group->test_hours).text);
        if (report->threshold < 1)
            printf("; the median L70 is %s and L50 %s", figure(group->l70_hours).text, figure(group->l50_hours).text);
        puts(".");
        print_pair(group->weibull, group->lognormal, report->verdict.confidence);
    }
    if (report->arrhenius) {
        printf("\nAll groups, by Arrhenius at %g C.\n", report->arrhenius->temperature_c);
        print_pair(report->arrhenius->weibull, report->arrhenius->lognormal, report->verdict.confidence);
    }
    print_units(arena, report);
    print_notes(arena, "Note", report->notes);
}

static bool analyse(const struct invocation *invocation)
{
    const struct lamp_command_options *options = invocation->options;
    struct buffer content = {.arena = invocation->arena};
    struct buffer csv = {.arena = invocation->arena};
    struct lamp_report report;

    if (options->csv && invocation->wants_json)
        return problem_set(invocation->problem, PROBLEM_USAGE, "--csv and --json exclude each other");
    if (!file_read(options->file, TABLE_MAX_BYTES, &content, invocation->problem) ||
        !analyse_lamp_table(invocation->arena, (struct bytes){content.bytes, content.size}, &options->request, false,
                            &report, invocation->problem))
        return false;
    if (options->csv) {
        csv_write_list(&csv, &lamp_projection_shape, &report.units);
        return file_write("-", csv.bytes, csv.size, 0, invocation->problem);
    }
    if (invocation->wants_json)
        invocation_print_json(invocation, &lamp_report_shape, &report);
    else
        print_report(invocation->arena, &report);
    return true;
}

const struct command lamp_life_command = {
    .name = "lamp-life",
    .summary = "Project lamp life from a table of luminance readings, and judge a claim.\n"
               "Its columns are unit, hours, and luminance or value (a ratio); and optionally temperature_c.\n"
               "A reading of 0 is a dead lamp.",
    .example = "panelproof lamp-life readings.csv --claim 10000",
    .options = &lamp_command_options_shape,
    .run = analyse,
};
