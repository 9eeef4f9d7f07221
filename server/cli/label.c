#include "cli/commands.h"

#include "common/file.h"
#include "label/label.h"

#include <stdio.h>
#include <string.h>

struct render_options {
    const char *template, *output;
    text_list set;
    int64_t dpi;
};

static const struct field render_options_fields[] = {
    {AS_TEXT(struct render_options, template), .positional = true, .doc = "The template's name: panel-strip."},
    {AS_TEXTS(struct render_options, set), .optional = true, .max = 600, .doc = "KEY=VALUE, once for each field."},
    {AS_INTEGER(struct render_options, dpi), .fallback = "300", .doc = "The printer's resolution: 203, 300 or 600."},
    {AS_TEXT(struct render_options, output), .max = 4000, .doc = "The .png file to write, or - for standard output."},
    {0},
};
static const struct shape render_options_shape = {SHAPE_OF(render_options)};

struct rendered {
    const char *output;
    int64_t width_dots, height_dots, dpi;
};

static const struct field rendered_fields[] = {
    {AS_TEXT(struct rendered, output)},
    {AS_INTEGER(struct rendered, width_dots)},
    {AS_INTEGER(struct rendered, height_dots)},
    {AS_INTEGER(struct rendered, dpi)},
    {0},
};
static const struct shape rendered_shape = {SHAPE_OF(rendered)};

static bool split_settings(struct arena *arena, text_list settings, named_text_list *values, struct problem *problem)
{
    LIST_EACH (setting, settings) {
        const char *equals = strchr(*setting, '=');
        if (!equals)
            return problem_field(problem, "set", "is %s; expected KEY=VALUE", text_quote(*setting).text);
        *LIST_ADD(arena, *values) =
            (struct named_text){arena_copy(arena, *setting, (size_t)(equals - *setting)), equals + 1};
    }
    return true;
}

static bool check_output(const char *path, struct problem *problem)
{
    const char *extension = strrchr(path, '.');

    return text_equal(path, "-") || (extension && strcasecmp(extension, ".png") == 0) ||
           problem_field(problem, "output", "is %s; expected a name that ends in .png", text_quote(path).text);
}

static bool render(const struct invocation *invocation)
{
    const struct render_options *options = invocation->options;
    struct arena *arena = invocation->arena;
    struct problem *problem = invocation->problem;
    struct buffer png = {.arena = arena};
    named_text_list values = {0};
    struct label_template template;
    struct raster raster;

    if (!check_output(options->output, problem) || !split_settings(arena, options->set, &values, problem) ||
        !label_template_built_in(arena, options->template, &template, problem) ||
        !label_render(arena, &template, values, options->dpi, &raster, problem) ||
        !label_write(&raster, LABEL_PNG, &png, problem) ||
        !file_write(options->output, png.bytes, png.size, 0666, problem))
        return false;
    if (text_equal(options->output, "-"))
        return true;
    if (invocation->wants_json)
        invocation_print_json(invocation, &rendered_shape,
                              &(struct rendered){options->output, raster.width, raster.height, raster.dpi});
    else
        printf("Wrote %s: %g x %g mm, %d x %d dots at %d dpi.\n", options->output, template.width_mm,
               template.height_mm, raster.width, raster.height, raster.dpi);
    return true;
}

const struct command label_render_command = {
    .name = "label render",
    .summary = "Render a label.\npanel-strip is 90 x 9 mm and takes serial, model, control_code and week.",
    .example = "panelproof label render panel-strip --set serial=11S42T0332Z1ZC7A000001 --set model=B154SW01-V1 \\\n"
               "    --set control_code=0A30G --set week=05/27 --dpi 300 --output strip.png",
    .options = &render_options_shape,
    .run = render,
};
