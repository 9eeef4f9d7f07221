#include "cli/commands.h"

#include "catalog/catalog.h"
#include "catalog/edid_check.h"
#include "cli/edid.h"
#include "common/file.h"
#include "common/shape_read.h"

#include <stdio.h>
#include <string.h>

enum { MAX_MODEL_BYTES = 1 << 20 };

struct check_options {
    const char *file, *model;
    int64_t index;
};

static const struct field check_options_fields[] = {
    {AS_TEXT(struct check_options, file), .positional = true, .max = 4000,
     .doc = "The EDID in any form, or - for standard input."},
    {AS_TEXT(struct check_options, model), .max = 4000,
     .doc = "A built-in model's id, or a .json file as GET /v1/models/ID gives."},
    {AS_INTEGER(struct check_options, index), .optional = true, .min = 1, .max = 1000,
     .doc = "Which of several EDIDs in the file."},
    {0},
};
static const struct shape check_options_shape = {SHAPE_OF(check_options)};

struct edid_check_result {
    const char *model;
    int64_t errors, warnings;
    finding_list findings;
};

static const struct field edid_check_result_fields[] = {
    {AS_TEXT(struct edid_check_result, model)},
    {AS_INTEGER(struct edid_check_result, errors)},
    {AS_INTEGER(struct edid_check_result, warnings)},
    {AS_LIST(struct edid_check_result, findings, finding)},
    {0},
};
static const struct shape edid_check_result_shape = {SHAPE_OF(edid_check_result)};

static bool load_model(struct arena *arena, const char *name, struct model_revision *found, struct problem *problem)
{
    const char *extension = strrchr(name, '.');
    struct buffer json = {.arena = arena};

    if (!extension || strcasecmp(extension, ".json") != 0)
        return catalog_built_in_model(arena, name, &found->model, problem);
    if (!file_read(name, MAX_MODEL_BYTES, &json, problem))
        return false;
    if (shape_parse(arena, &model_revision_shape, buffer_string(&json), json.size, found, problem))
        return true;
    problem_prefix(problem, "%s", name);
    return false;
}

static bool check(const struct invocation *invocation)
{
    const struct check_options *options = invocation->options;
    struct arena *arena = invocation->arena;
    struct model_revision found;
    struct edid_file file;
    struct edid edid;

    if (!load_model(arena, options->model, &found, invocation->problem) ||
        !edid_read_path(arena, options->file, options->index, &file, invocation->problem) ||
        !edid_check(arena, file.image, &found.model, &edid, invocation->problem))
        return false;
    LIST_EACH (finding, file.findings)
        *LIST_ADD(arena, edid.findings) = *finding;
    struct edid_check_result result = {found.model.id, (int64_t)findings_count(edid.findings, SEVERITY_ERROR),
                                       (int64_t)findings_count(edid.findings, SEVERITY_WARNING), edid.findings};
    if (invocation->wants_json) {
        invocation_print_json(invocation, &edid_check_result_shape, &result);
    } else {
        print_findings(result.findings);
        printf("As %s: %d error%s, %d warning%s.\n", result.model, (int)result.errors, text_plural(result.errors),
               (int)result.warnings, text_plural(result.warnings));
    }
    return !result.errors;
}

const struct command edid_check_command = {
    .name = "edid check",
    .summary = "Hold an EDID against a model's datasheet. An error gives the exit status 1.",
    .example = "panelproof edid check panel.bin --model B154SW01-V1",
    .options = &check_options_shape,
    .run = check,
};
