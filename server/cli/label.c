#include "cli/commands.h"

#include "cli/label_draft.h"
#include "cli/label_rows.h"
#include "common/file.h"
#include "label/label.h"
#include "shipping/template_store.h"

#include <string.h>

enum { MAX_TEMPLATE_BYTES = 1024 * 1024 };

struct render_options {
    const char *template, *from, *output;
    text_list set;
    int64_t dpi;
    enum label_format format;
    struct table_options table;
};

static const struct field render_options_fields[] = {
    {AS_TEXT(struct render_options, template), .positional = true, .max = 4000,
     .doc = "A built-in template's name, or a .json file."},
    {AS_TEXTS(struct render_options, set), .optional = true, .max = 600, .doc = "KEY=VALUE, once for each field."},
    {AS_TEXT(struct render_options, from), .optional = true, .max = 4000,
     .doc = "A table with a row a label, and a column for each field that is not --set."},
    {AS_INTEGER(struct render_options, dpi), .fallback = "300", .doc = "The printer's resolution: 203, 300 or 600."},
    {AS_TEXT(struct render_options, output), .max = 4000,
     .doc = "The .png, .pdf or .zpl file to write, or - for standard output."},
    {AS_CHOICE(struct render_options, format, label_format_names), .optional = true,
     .doc = "For an output whose name does not tell; standard output gets png unless given."},
    {AS_FLATTENED(struct render_options, table, table_options)},
    {0},
};
static const struct shape render_options_shape = {SHAPE_OF(render_options)};

struct rendered {
    const char *output;
    int64_t labels, width_dots, height_dots, dpi;
    text_list notes;
};

static const struct field rendered_fields[] = {
    {AS_TEXT(struct rendered, output)},
    {AS_INTEGER(struct rendered, labels)},
    {AS_INTEGER(struct rendered, width_dots)},
    {AS_INTEGER(struct rendered, height_dots)},
    {AS_INTEGER(struct rendered, dpi)},
    {AS_TEXTS(struct rendered, notes)},
    {0},
};
static const struct shape rendered_shape = {SHAPE_OF(rendered)};

struct job {
    struct label_template template;
    struct label_writer *writer;
    struct rendered result;
    struct problem *problem;
};

static bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');

    return dot && strcasecmp(dot + 1, extension) == 0;
}

static bool choose_format(const struct render_options *options, enum label_format *format, struct problem *problem)
{
    *format = options->format || !text_equal(options->output, "-") ? options->format : LABEL_PNG;
    for (enum label_format named = LABEL_PNG; named <= LABEL_ZPL; named++) {
        if (!has_extension(options->output, choice_name(label_format_names, named)))
            continue;
        if (*format && *format != named)
            return problem_field(problem, "format", "is %s, but the output is named %s",
                                 choice_name(label_format_names, *format), text_quote(options->output).text);
        *format = named;
    }
    return *format ||
           problem_field(problem, "output", "is %s; expected a name that ends in .png, .pdf or .zpl, or --format",
                         text_quote(options->output).text);
}

static bool load_template(struct arena *arena, const char *name, struct label_template *template,
                          struct problem *problem)
{
    struct buffer json = {.arena = arena};
    struct template_revision saved; /* it may be what the API gave */

    if (!has_extension(name, "json"))
        return label_template_built_in(arena, name, template, problem);
    if (!file_read(name, MAX_TEMPLATE_BYTES, &json, problem))
        return false;
    if (shape_parse(arena, &template_revision_shape, json.bytes, json.size, &saved, problem)) {
        *template = saved.template;
        return true;
    }
    problem_prefix(problem, "%.200s", name);
    return false;
}

static bool add_label(struct job *job, struct arena *arena, named_text_list values)
{
    struct raster raster;

    if (!label_render(arena, &job->template, values, job->result.dpi, &raster, job->problem))
        return false;
    job->result.labels++;
    job->result.width_dots = raster.width;
    job->result.height_dots = raster.height;
    return label_writer_add(job->writer, &raster, job->problem);
}

static bool add_table(struct job *job, struct arena *arena, const struct render_options *options,
                      named_text_list common)
{
    struct label_rows rows;

    if (!label_rows_read(arena, options->from, options->table, &job->template, common, &rows, job->problem))
        return false;
    job->result.notes = rows.notes;
    for (size_t i = 0; i < rows.count; i++) {
        struct arena *scratch = arena_new();
        named_text_list values;
        uint32_t line = 0;
        bool is_added =
            label_rows_next(scratch, &rows, &values, &line, job->problem) && add_label(job, scratch, values);
        arena_free(scratch);
        if (!is_added) {
            problem_prefix(job->problem, "line %u", (unsigned)line);
            return false;
        }
    }
    return true;
}

static void report(const struct invocation *invocation, const struct job *job)
{
    const struct rendered *result = &job->result;
    bool is_output_taken = text_equal(result->output, "-");

    if (invocation->wants_json && !is_output_taken) {
        invocation_print_json(invocation, &rendered_shape, result);
        return;
    }
    LIST_EACH (note, result->notes)
        fprintf(stderr, "Note: %s\n", *note);
    if (!is_output_taken)
        printf("Wrote %s: %s label%s of %g x %g mm, %d x %d dots at %d dpi.\n", result->output,
               text_grouped((double)result->labels, 0).text, text_plural(result->labels), job->template.width_mm,
               job->template.height_mm, (int)result->width_dots, (int)result->height_dots, (int)result->dpi);
}

static bool render(const struct invocation *invocation)
{
    const struct render_options *options = invocation->options;
    struct arena *arena = invocation->arena;
    struct problem *problem = invocation->problem;
    struct job job = {.result = {options->output, .dpi = options->dpi}, .problem = problem};
    named_text_list values = {0};
    enum label_format format;

    if (!choose_format(options, &format, problem) || !label_check_dpi(options->dpi, problem) ||
        !command_split_settings(arena, options->set, &values, problem) ||
        !load_template(arena, options->template, &job.template, problem))
        return false;

    struct label_draft *draft = label_draft_open(arena, options->output, problem);
    if (!draft)
        return false;
    job.writer = label_writer_new(arena, format, draft->stream);
    if (!(options->from ? add_table(&job, arena, options, values) : add_label(&job, arena, values)) ||
        !label_writer_finish(job.writer, problem) || !label_draft_publish(draft, problem))
        return false;
    report(invocation, &job);
    return true;
}

const struct command label_render_command = {
    .name = "label render",
    .summary = "Render a label, or one for each row of a table.\n"
               "Built in: panel-strip, shipping-label, dell-ppid, sample-tag, carton and pallet.\n"
               "Run it without --set to be told a template's fields.",
    .example = "panelproof label render panel-strip --set serial=11S42T0332Z1ZC7A000001 --set model=B154SW01-V1 \\\n"
               "    --set control_code=0A30G --set week=05/27 --dpi 300 --output strip.png",
    .options = &render_options_shape,
    .run = render,
};
