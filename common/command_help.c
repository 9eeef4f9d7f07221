#include "common/command_help.h"

#include <string.h>

const char *option_spelling(struct arena *arena, const struct field *field)
{
    if (field->positional)
        return text_upper(arena, field->name);
    char *spelling = arena_format(arena, "--%s", field->name);
    for (char *c = strchr(spelling, '_'); c; c = strchr(c, '_'))
        *c = '-';
    return spelling;
}

const char *option_variable(struct arena *arena, const struct field *field)
{
    return arena_format(arena, "PANELPROOF_%s", text_upper(arena, field->name));
}

static const char *option_usage(struct arena *arena, const struct field *field)
{
    static const char *const placeholders[] = {
        [FIELD_TEXT] = " TEXT", [FIELD_INTEGER] = " N",   [FIELD_NUMBER] = " N",
        [FIELD_BOOLEAN] = "",   [FIELD_CHOICE] = " WORD", [FIELD_TIME] = " TIME",
    };

    return arena_format(arena, "%s%s%s", option_spelling(arena, field),
                        field->positional ? "" : placeholders[field->type], field->is_list ? "..." : "");
}

static void print_required(FILE *output, struct arena *arena, const struct shape *shape)
{
    struct members members = shape ? shape_members(shape) : (struct members){0};

    for (size_t i = 0; i < members.count; i++) {
        const struct field *field = members.items[i].field;
        if (field_is_required(field))
            fprintf(output, " %s", option_usage(arena, field));
        else if (field->positional)
            fprintf(output, " [%s]", option_usage(arena, field));
    }
}

static void print_options(FILE *output, struct arena *arena, const struct shape *shape)
{
    struct members members = shape ? shape_members(shape) : (struct members){0};

    for (size_t i = 0; i < members.count; i++) {
        const struct field *field = members.items[i].field;
        if (field->hidden)
            continue;
        fprintf(output, "  %-28s %s", option_usage(arena, field), field->doc);
        if (field->type == FIELD_CHOICE)
            fprintf(output, " Takes %s.", field_expectation(arena, field));
        if (field->fallback)
            fprintf(output, " Default: %s.", field->fallback);
        if (field->has_variable)
            fprintf(output, " Variable: %s.", option_variable(arena, field));
        fputc('\n', output);
    }
}

void help_for_program(FILE *output, struct arena *arena, const struct program *program, const char *prefix)
{
    const char *example = NULL;

    fprintf(output, "Usage: %s COMMAND [OPTION]...\n\n%s\n\nCommands:\n", program->name, program->summary);
    for (const struct command *const *command = program->commands; *command; command++) {
        if (!text_starts_with((*command)->name, prefix))
            continue;
        fprintf(output, "  %-20s %.*s\n", (*command)->name, (int)strcspn((*command)->summary, "\n"),
                (*command)->summary);
        example = example ? example : (*command)->example;
    }
    if (program->shared_options) {
        fputs("\nOptions of every command:\n", output);
        print_options(output, arena, program->shared_options);
    }
    fprintf(output, "\nExample:\n  %s\n\n`%s COMMAND --help` tells more.\n", example ? example : "", program->name);
}

void help_for_command(FILE *output, struct arena *arena, const struct program *program, const struct command *command)
{
    fprintf(output, "Usage: %s", program->name);
    print_required(output, arena, program->shared_options);
    fprintf(output, " %s", command->name);
    print_required(output, arena, command->options);
    fprintf(output, " [OPTION]...\n\n%s\n\nOptions:\n", command->summary);
    print_options(output, arena, command->options);
    print_options(output, arena, program->shared_options);
    if (program->default_config)
        fprintf(output, "  %-28s Options from this file, instead of %s. Variable: " CONFIG_VARIABLE ".\n",
                "--config FILE", program->default_config);
    fprintf(output, "  %-28s Print JSON, for a program to read.\n\nExample:\n  %s\n", "--json", command->example);
}
