/* Reads a table of life data, and prints the seconds that its Weibull fit and bounds take, and the fit's shape. */
#include "common/file.h"
#include "reliability/life_table.h"
#include "stats/life.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    struct arena *arena = arena_new();
    struct buffer content = {.arena = arena};
    struct problem problem = {.detail = "expected a file with a Weibull fit"};
    struct life_options options;
    struct life_report report;
    struct life_data data;

    shape_clear(&life_options_shape, &options);
    options.only = FAMILY_WEIBULL;
    bool done = argc == 2 && file_read(argv[1], TABLE_MAX_BYTES, &content, &problem) &&
                life_table_read(arena, (struct table_request){{content.bytes, content.size}}, NULL, &data,
                                &(text_list){0}, &problem);
    double began = monotonic_seconds();
    done = done && life_analyse(arena, &data, &options, &report, &problem) && report.fits.weibull;
    if (done)
        printf("%.6f %.12g\n", monotonic_seconds() - began, report.fits.weibull->shape);
    else
        fprintf(stderr, "%s\n", problem.detail);
    arena_free(arena);
    return !done;
}
