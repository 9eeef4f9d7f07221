#include "common/command_config.h"

#include "common/encoding.h"
#include "common/file.h"
#include "common/shape_read.h"

#include <ctype.h>
#include <string.h>

enum { MAX_CONFIG_BYTES = 64 * 1024 };

struct config {
    struct arena *arena;
    const struct program *program;
    const char *folder; /* with its slash, or empty */
    const struct command *section;
    config_entry_list *entries;
};

static const struct field *field_named(const struct shape *shape, const char *name)
{
    struct members members = shape ? shape_members(shape) : (struct members){0};
    const struct member *member = members_find(&members, name);

    return member && !member->field->hidden && !member->field->positional ? member->field : NULL;
}

static bool take_section(struct config *config, const char *line, struct problem *problem)
{
    for (const struct command *const *command = config->program->commands; *command; command++) {
        config->section = *command;
        if (text_equal(line, arena_format(config->arena, "[%s]", (*command)->name)))
            return true;
    }
    return problem_set(problem, PROBLEM_INVALID, "%s names no command", text_quote(line).text);
}

static const char *unquoted(struct arena *arena, const char *text)
{
    size_t size = strlen(text);
    bool is_quoted = size >= 2 && *text == '"' && strchr(text + 1, '"') == text + size - 1;

    return is_quoted ? arena_copy(arena, text + 1, size - 2) : text;
}

static bool take_option(struct config *config, char *line, struct problem *problem)
{
    char *equals = strchr(line, '=');

    if (!equals)
        return problem_set(problem, PROBLEM_INVALID, "found %s; expected option = value", text_quote(line).text);
    *equals = '\0';
    char *name = text_trim(config->arena, line);
    for (char *c = name; *c; c++)
        *c = (char)(*c == '-' ? '_' : tolower((unsigned char)*c));
    struct config_entry entry = {config->section, field_named(config->section ? config->section->options : NULL, name),
                                 unquoted(config->arena, text_trim(config->arena, equals + 1))};
    if (!config->section)
        entry.field = field_named(config->program->shared_options, name);
    if (!entry.field)
        return problem_set(problem, PROBLEM_INVALID, "%s is not an option of %s", text_quote(name).text,
                           config->section ? config->section->name : "all commands; put it under its [command]");
    if (entry.field->is_path && *entry.text && *entry.text != '/')
        entry.text = arena_format(config->arena, "%s%s", config->folder, entry.text);
    *LIST_ADD(config->arena, *config->entries) = entry;

    /* Read once by itself, so that a bad value is told with its line. */
    const struct shape *owner = config->section ? config->section->options : config->program->shared_options;
    const struct shape alone = {.size = owner->size, .fields = (struct field[]){*entry.field, {0}}};
    return shape_read_texts(config->arena, &alone, (named_text_list){&(struct named_text){name, entry.text}, 1},
                            arena_alloc(config->arena, alone.size), problem);
}

bool config_read(struct arena *arena, const struct program *program, const char *path, config_entry_list *entries,
                 struct problem *problem)
{
    const char *slash = strrchr(path, '/');
    struct config config = {arena, program, arena_copy(arena, path, slash ? (size_t)(slash - path) + 1 : 0), NULL,
                            entries};
    struct buffer content = {.arena = arena};

    if (!file_read(path, MAX_CONFIG_BYTES, &content, problem))
        return false;
    struct bytes text = {buffer_string(&content), content.size};
    if (!encoding_from_unicode(arena, &text, problem))
        return false;
    if (memchr(text.start, '\0', text.size))
        return problem_set(problem, PROBLEM_INVALID, "%.400s is not text", path);
    const char *rest = arena_copy(arena, text.start, text.size);
    for (int number = 1; *rest; number++) {
        size_t length = strcspn(rest, "\r\n");
        char *line = text_trim(arena, arena_copy(arena, rest, length));
        rest += length + (rest[length] != '\0') + text_starts_with(rest + length, "\r\n");
        if (*line && *line != '#' && *line != ';' &&
            !(*line == '[' ? take_section(&config, line, problem) : take_option(&config, line, problem))) {
            problem_prefix(problem, "%.400s, line %d", path, number);
            return false;
        }
    }
    return true;
}
