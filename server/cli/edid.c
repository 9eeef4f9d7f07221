#include "cli/edid.h"

#include "cli/commands.h"
#include "common/file.h"
#include "common/text.h"
#include "edid/diff.h"

#include <stdio.h>
#include <string.h>

#define FILE_DOC "An EDID in any form, or - for standard input."
#define INDEX_DOC "Which EDID, where the file has several."

static const char *source_name(const char *path)
{
    return text_equal(path, "-") ? "standard input" : path;
}

bool edid_read_path(struct arena *arena, const char *path, int64_t index, struct edid_file *file,
                    struct problem *problem)
{
    struct buffer content = {.arena = arena};

    if (!file_read(path, EDID_MAX_FILE_BYTES, &content, problem))
        return false;
    if (edid_read(arena, (struct bytes){buffer_string(&content), content.size}, index, file, problem))
        return true;
    if (!*problem->pointer)
        problem_prefix(problem, "%s", source_name(path));
    return false;
}

/* The findings are then those on both the file and its image. */
static bool decode_path(const struct invocation *invocation, const char *path, int64_t index, struct edid_file *file,
                        struct edid *edid)
{
    if (!edid_read_path(invocation->arena, path, index, file, invocation->problem) ||
        !edid_decode(invocation->arena, file->image, edid, invocation->problem))
        return false;
    LIST_EACH (finding, file->findings)
        *LIST_ADD(invocation->arena, edid->findings) = *finding;
    return true;
}

struct decode_options {
    const char *file;
    int64_t index;
};

static const struct field decode_options_fields[] = {
    {AS_TEXT(struct decode_options, file), .positional = true, .max = 4000, .doc = FILE_DOC},
    {AS_INTEGER(struct decode_options, index), .optional = true, .min = 1, .max = 64, .doc = INDEX_DOC},
    {0},
};
static const struct shape decode_options_shape = {SHAPE_OF(decode_options)};

struct decoded {
    const char *form;
    struct edid edid;
};

static const struct field decoded_fields[] = {
    {AS_TEXT(struct decoded, form)},
    {AS_FLATTENED(struct decoded, edid, edid)},
    {0},
};
static const struct shape decoded_shape = {SHAPE_OF(decoded)};

static bool decode(const struct invocation *invocation)
{
    const struct decode_options *options = invocation->options;
    struct edid_file file;
    struct edid edid;

    if (!decode_path(invocation, options->file, options->index, &file, &edid))
        return false;
    if (invocation->wants_json) {
        invocation_print_json(invocation, &decoded_shape, &(struct decoded){file.form, edid});
        return true;
    }
    printf("EDID %s, %zu bytes, read as %s\n\n", edid.version, file.image.size, file.form);
    print_edid(invocation->arena, &edid);
    puts(edid.findings.count ? "" : "\nNo findings.");
    print_findings(edid.findings);
    return true;
}

const struct command edid_decode_command = {
    .name = "edid decode",
    .summary =
        "Show what an EDID says.\nThe file's form is recognised by its content: raw, hex, a dump, a log or a table.",
    .example = "xrandr --verbose | panelproof edid decode -",
    .options = &decode_options_shape,
    .run = decode,
};

struct convert_options {
    struct decode_options input;
    const char *output;
    enum edid_format format;
};

static const struct field convert_options_fields[] = {
    {AS_FLATTENED(struct convert_options, input, decode_options)},
    {AS_TEXT(struct convert_options, output), .max = 4000, .doc = "The file to write, or - for standard output."},
    {AS_CHOICE(struct convert_options, format, edid_format_names), .optional = true,
     .doc = "By default raw for .bin, hex for .hex, .txt and -, and intel-hex for .ihex."},
    {0},
};
static const struct shape convert_options_shape = {SHAPE_OF(convert_options)};

struct converted {
    const char *form, *output;
    enum edid_format format;
    int64_t image_bytes;
    finding_list findings;
};

static const struct field converted_fields[] = {
    {AS_TEXT(struct converted, form)},
    {AS_TEXT(struct converted, output)},
    {AS_CHOICE(struct converted, format, edid_format_names)},
    {AS_INTEGER(struct converted, image_bytes)},
    {AS_LIST(struct converted, findings, finding)},
    {0},
};
static const struct shape converted_shape = {SHAPE_OF(converted)};

static bool choose_format(const char *output, enum edid_format *format, struct problem *problem)
{
    static const struct {
        const char *extension;
        enum edid_format format;
    } formats[] = {
        {".bin", EDID_RAW}, {".raw", EDID_RAW},        {".edid", EDID_RAW},      {".hex", EDID_HEX},
        {".txt", EDID_HEX}, {".ihex", EDID_INTEL_HEX}, {".ihx", EDID_INTEL_HEX},
    };
    const char *extension = text_equal(output, "-") ? ".txt" : strrchr(output, '.');

    for (size_t i = 0; i < COUNT_OF(formats) && extension && !*format; i++)
        if (strcasecmp(extension, formats[i].extension) == 0)
            *format = formats[i].format;
    return *format || problem_set(problem, PROBLEM_USAGE,
                                  "--output is %s; expected a name that ends in .bin, .hex or .ihex, or else --format",
                                  text_quote(output).text);
}

static bool convert(const struct invocation *invocation)
{
    const struct convert_options *options = invocation->options;
    struct problem *problem = invocation->problem;
    enum edid_format format = options->format;
    struct edid_file file;
    struct edid edid;

    if (!choose_format(options->output, &format, problem) ||
        !decode_path(invocation, options->input.file, options->input.index, &file, &edid))
        return false;
    /* What is written may go to a programmer next, so every block must be there and sound. */
    LIST_EACH (finding, edid.findings)
        if (text_equal(finding->code, "missing-extension") || text_equal(finding->code, "extension-checksum"))
            return problem_set(problem, PROBLEM_INVALID, "%s: %s (byte %zu)", source_name(options->input.file),
                               finding->message, (size_t)finding->offset);

    struct bytes content = edid_write(invocation->arena, file.image, format);
    if (!file_write(options->output, content.start, content.size, 0666, problem))
        return false;
    if (text_equal(options->output, "-")) {
        LIST_EACH (finding, edid.findings)
            fprintf(stderr, "%s: %s\n", choice_name(severity_names, finding->severity), finding->message);
    } else if (invocation->wants_json) {
        struct converted converted = {file.form, options->output, format, (int64_t)file.image.size, edid.findings};
        invocation_print_json(invocation, &converted_shape, &converted);
    } else {
        printf("Wrote %s: %zu bytes as %s, from %s.\n", options->output, file.image.size,
               choice_name(edid_format_names, format), file.form);
        print_findings(edid.findings);
    }
    return true;
}

const struct command edid_convert_command = {
    .name = "edid convert",
    .summary =
        "Write an EDID as raw bytes, hex or Intel HEX.\nIt is cut to its declared length, and nothing is repaired.",
    .example = "panelproof edid convert pasted-table.txt --output panel.bin",
    .options = &convert_options_shape,
    .run = convert,
};

struct diff_options {
    const char *first, *second;
    int64_t first_index, second_index;
};

static const struct field diff_options_fields[] = {
    {AS_TEXT(struct diff_options, first), .positional = true, .max = 4000, .doc = FILE_DOC},
    {AS_TEXT(struct diff_options, second), .positional = true, .max = 4000, .doc = "The one to compare it with."},
    {AS_INTEGER(struct diff_options, first_index), .optional = true, .min = 1, .max = 64, .doc = INDEX_DOC},
    {AS_INTEGER(struct diff_options, second_index), .optional = true, .min = 1, .max = 64, .doc = INDEX_DOC},
    {0},
};
static const struct shape diff_options_shape = {SHAPE_OF(diff_options)};

struct compared {
    bool same;
    edid_difference_list differences;
    finding_list first_findings, second_findings;
};

static const struct field compared_fields[] = {
    {AS_BOOLEAN(struct compared, same)},
    {AS_LIST(struct compared, differences, edid_difference)},
    {AS_LIST(struct compared, first_findings, finding)},
    {AS_LIST(struct compared, second_findings, finding)},
    {0},
};
static const struct shape compared_shape = {SHAPE_OF(compared)};

static void print_difference(const struct edid_difference *difference)
{
    const char *first = difference->first ? difference->first : "(none)";
    const char *second = difference->second ? difference->second : "(none)";

    if (strlen(first) + strlen(second) > 60)
        printf("%s\n    %s\n -> %s\n", difference->field, first, second);
    else
        printf("%-40s %s -> %s\n", difference->field, first, second);
}

static bool diff(const struct invocation *invocation)
{
    const struct diff_options *options = invocation->options;
    struct arena *arena = invocation->arena;
    struct problem *problem = invocation->problem;
    struct edid_file first, second;
    edid_difference_list differences;

    if (text_equal(options->first, "-") && text_equal(options->second, "-"))
        return problem_set(problem, PROBLEM_USAGE, "both files are -; only one can be standard input");
    if (!edid_read_path(arena, options->first, options->first_index, &first, problem) ||
        !edid_read_path(arena, options->second, options->second_index, &second, problem) ||
        !edid_diff(arena, first.image, second.image, &differences, problem))
        return false;
    if (invocation->wants_json) {
        invocation_print_json(invocation, &compared_shape,
                              &(struct compared){differences.count == 0, differences, first.findings, second.findings});
        return differences.count == 0;
    }
    LIST_EACH (difference, differences)
        print_difference(difference);
    if (differences.count == 0)
        printf("The images are the same %zu bytes.\n", first.image.size);
    LIST_EACH (finding, first.findings)
        printf("%s: %s\n", options->first, finding->message);
    LIST_EACH (finding, second.findings)
        printf("%s: %s\n", options->second, finding->message);
    return differences.count == 0;
}

const struct command edid_diff_command = {
    .name = "edid diff",
    .summary = "Show how two EDIDs differ, by field.\nThe exit status is 1 if they do.",
    .example = "panelproof edid diff golden.bin /sys/class/drm/card0-LVDS-1/edid",
    .options = &diff_options_shape,
    .run = diff,
};
