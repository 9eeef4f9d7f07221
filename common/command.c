#include "common/command.h"

#include "common/command_config.h"
#include "common/command_help.h"
#include "common/shape_read.h"
#include "common/shape_write.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The options of one shape, and what the command line gave for them. */
struct option_set {
    const struct shape *shape;
    struct members members;
    named_text_list given;
};

struct parser {
    struct arena *arena;
    struct problem *problem;
    const struct program *program;
    const struct command *command;
    const char *words; /* the start of a command's name, with a blank after it */
    struct option_set own, shared;
    const char *config;
    bool wants_help, wants_version, wants_json;
};

static struct option_set option_set_of(const struct shape *shape)
{
    return shape ? (struct option_set){.shape = shape, .members = shape_members(shape)} : (struct option_set){0};
}

static bool is_given(const struct option_set *set, const struct field *field)
{
    LIST_EACH (given, set->given)
        if (given->name == field->name)
            return true;
    return false;
}

static const struct field *find_option(struct arena *arena, const struct option_set *set, const char *spelling)
{
    for (size_t i = 0; i < set->members.count; i++) {
        const struct field *field = set->members.items[i].field;
        if (!field->hidden && text_equal(option_spelling(arena, field), spelling))
            return field;
    }
    return NULL;
}

/* Moves `*argument` past the option's value, if it has one. */
static bool take_option(struct parser *parser, char ***argument)
{
    const char *equals = strchr(**argument, '=');
    const char *spelling = arena_copy(parser->arena, **argument, strcspn(**argument, "="));
    struct option_set *set = find_option(parser->arena, &parser->own, spelling) ? &parser->own : &parser->shared;
    const struct field *field = find_option(parser->arena, set, spelling);

    if (!field && !(parser->program->default_config && text_equal(spelling, "--config")))
        return problem_set(parser->problem, PROBLEM_USAGE, "%s is not a known option", text_quote(spelling).text);
    const char *text = equals ? equals + 1 : field && field->type == FIELD_BOOLEAN ? "true" : (*argument)[1];
    if (!text || (!equals && text_starts_with(text, "--")))
        return problem_set(parser->problem, PROBLEM_USAGE, "%s needs a value", spelling);
    *argument += text == (*argument)[1];
    if (field)
        *LIST_ADD(parser->arena, set->given) = (struct named_text){field->name, arena_text(parser->arena, text)};
    else
        parser->config = text;
    if (field && field->is_secret)
        memset((char *)text, '*', strlen(text));
    return true;
}

static bool take_command_word(struct parser *parser, const char *word)
{
    const char *name = arena_format(parser->arena, "%s%s", parser->words, word);
    const char *words = arena_format(parser->arena, "%s ", name);

    for (const struct command *const *command = parser->program->commands; *command; command++) {
        if (text_equal((*command)->name, name)) {
            parser->command = *command;
            parser->own = option_set_of((*command)->options);
        } else if (!text_starts_with((*command)->name, words)) {
            continue;
        }
        parser->words = words;
        return true;
    }
    return problem_set(parser->problem, PROBLEM_USAGE, "%s is not a command", text_quote(name).text);
}

static bool take_word(struct parser *parser, const char *word)
{
    if (!parser->command)
        return take_command_word(parser, word);
    for (size_t i = 0; i < parser->own.members.count; i++) {
        const struct field *field = parser->own.members.items[i].field;
        if (field->positional && (field->is_list || !is_given(&parser->own, field))) {
            *LIST_ADD(parser->arena, parser->own.given) = (struct named_text){field->name, word};
            return true;
        }
    }
    return problem_set(parser->problem, PROBLEM_USAGE, "%s is one argument too many", text_quote(word).text);
}

static bool take_arguments(struct parser *parser, char **argument)
{
    bool options_ended = false;

    for (; *argument; argument++) {
        if (options_ended || **argument != '-' || text_equal(*argument, "-")) {
            if (!take_word(parser, *argument))
                return false;
        } else if (text_equal(*argument, "--")) {
            options_ended = true;
        } else if (text_equal(*argument, "--help") || text_equal(*argument, "-h")) {
            parser->wants_help = true;
        } else if (text_equal(*argument, "--version")) {
            parser->wants_version = true;
        } else if (text_equal(*argument, "--json")) {
            parser->wants_json = true;
        } else if (!take_option(parser, &argument)) {
            return false;
        }
    }
    return true;
}

/* The command line comes before the environment, in which an empty variable is none. */
static void take_variables(struct arena *arena, struct option_set *set)
{
    for (size_t i = 0; i < set->members.count; i++) {
        const struct field *field = set->members.items[i].field;
        const char *text = field->has_variable ? getenv(option_variable(arena, field)) : NULL;
        if (text && *text && !is_given(set, field))
            *LIST_ADD(arena, set->given) = (struct named_text){field->name, text};
    }
}

/* What was given before stands, for a list too. */
static bool take_config(struct parser *parser)
{
    const char *usual = parser->program->default_config, *variable = getenv(CONFIG_VARIABLE);
    const char *named = parser->config ? parser->config : variable && *variable ? variable : NULL;
    config_entry_list entries = {0}, wanted = {0};

    if (!usual || (!named && access(usual, F_OK) != 0))
        return true;
    if (!config_read(parser->arena, parser->program, named ? named : usual, &entries, parser->problem))
        return false;
    LIST_EACH (entry, entries)
        if (entry->command ? entry->command == parser->command && !is_given(&parser->own, entry->field)
                           : !is_given(&parser->shared, entry->field))
            *LIST_ADD(parser->arena, wanted) = *entry;
    LIST_EACH (entry, wanted) {
        struct option_set *set = entry->command ? &parser->own : &parser->shared;
        *LIST_ADD(parser->arena, set->given) = (struct named_text){entry->field->name, entry->text};
    }
    return true;
}

static bool read_options(struct parser *parser, const struct option_set *set, const void **options)
{
    if (!set->shape)
        return true;
    for (size_t i = 0; i < set->members.count; i++) {
        const struct field *field = set->members.items[i].field;
        if (field_is_required(field) && !is_given(set, field))
            return problem_set(parser->problem, PROBLEM_USAGE, "%s is missing", option_spelling(parser->arena, field));
    }
    void *value = arena_alloc(parser->arena, set->shape->size);
    *options = value;
    return shape_read_texts(parser->arena, set->shape, set->given, value, parser->problem);
}

/* "unit_hours is ..." becomes "--unit-hours is ...", as the user typed it. */
static void respell_field(struct parser *parser)
{
    struct problem *problem = parser->problem;
    const char *name = problem->pointer + (problem->pointer[0] == '/');
    const struct member *member = members_find(&parser->own.members, name);

    member = member ? member : members_find(&parser->shared.members, name);
    if (member && text_starts_with(problem->detail, name))
        problem_set(problem, problem->kind, "%s%s", option_spelling(parser->arena, member->field),
                    problem->detail + strlen(name));
}

static bool run(struct parser *parser, char **arguments)
{
    if (!take_arguments(parser, arguments))
        return false;
    if (parser->wants_version) {
        printf("%s %s\n", parser->program->name, PANELPROOF_VERSION);
        return true;
    }
    if (!parser->command) {
        help_for_program(parser->wants_help ? stdout : stderr, parser->arena, parser->program, parser->words);
        return parser->wants_help || problem_set(parser->problem, PROBLEM_USAGE, "a command is missing");
    }
    if (parser->wants_help) {
        help_for_command(stdout, parser->arena, parser->program, parser->command);
        return true;
    }
    struct invocation invocation = {parser->arena, parser->problem, .wants_json = parser->wants_json};
    take_variables(parser->arena, &parser->own);
    take_variables(parser->arena, &parser->shared);
    return take_config(parser) && read_options(parser, &parser->shared, &invocation.shared_options) &&
           read_options(parser, &parser->own, &invocation.options) && parser->command->run(&invocation);
}

int program_run(const struct program *program, int argc, char **argv)
{
    struct problem problem = {0};
    struct parser parser = {arena_new(), &problem, program, .words = "",
                            .shared = option_set_of(program->shared_options)};
    bool done = run(&parser, argv + (argc > 0));

    if ((fflush(stdout) != 0 || ferror(stdout)) && done)
        done = problem_set(&problem, PROBLEM_INTERNAL, "cannot write to standard output: %s", strerror(errno));
    if (!done && problem.kind) {
        respell_field(&parser);
        fprintf(stderr, "%s: %s\n", program->name, problem.detail);
        if (problem.kind == PROBLEM_USAGE)
            fprintf(stderr, "Try `%s %s--help`.\n", program->name, parser.words);
    }
    arena_free(parser.arena);
    return done ? 0 : problem.kind == PROBLEM_USAGE ? 2 : 1;
}

void invocation_print_json(const struct invocation *invocation, const struct shape *shape, const void *value)
{
    puts(shape_json(invocation->arena, shape, value));
}

bool command_split_settings(struct arena *arena, text_list settings, named_text_list *values, struct problem *problem)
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
