#include "station/i2c_adapter.h"

#include "common/file.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define CLASS_FOLDER "/sys/class/i2c-dev"

static const char *name_in(struct arena *arena, const char *folder)
{
    struct buffer content = {.arena = arena};
    struct problem ignored;

    if (!file_read(arena_format(arena, "%s/name", folder), 64 * 1024, &content, &ignored))
        return NULL;
    char *name = text_trim(arena, content.bytes);
    text_make_printable(name);
    return name;
}

bool i2c_path_is_on_smbus(struct arena *arena, const char *path)
{
    char folder[PATH_MAX];

    if (!realpath(path, folder))
        return false;
    for (char *last; (last = strrchr(folder, '/')); *last = '\0') {
        const char *name = text_starts_with(last, "/i2c-") ? name_in(arena, folder) : NULL;
        if (name && text_starts_with(text_upper(arena, name), "SMBUS"))
            return true;
    }
    return false;
}

static int by_device(const void *a, const void *b)
{
    return strverscmp(((const struct i2c_adapter *)a)->device, ((const struct i2c_adapter *)b)->device);
}

i2c_adapter_list i2c_adapters(struct arena *arena)
{
    i2c_adapter_list adapters = {0};
    DIR *entries = opendir(CLASS_FOLDER);

    if (!entries)
        return adapters;
    for (const struct dirent *entry; (entry = readdir(entries));) {
        const char *folder = arena_format(arena, CLASS_FOLDER "/%s", entry->d_name);
        const char *name = text_starts_with(entry->d_name, "i2c-") ? name_in(arena, folder) : NULL;
        if (name)
            *LIST_ADD(arena, adapters) = (struct i2c_adapter){name, arena_format(arena, "/dev/%s", entry->d_name),
                                                              i2c_path_is_on_smbus(arena, folder)};
    }
    closedir(entries);
    LIST_SORT(adapters, by_device);
    return adapters;
}

static i2c_adapter_list matching(struct arena *arena, i2c_adapter_list adapters, const char *name,
                                 bool (*matches)(const char *, const char *))
{
    i2c_adapter_list found = {0};

    LIST_EACH (adapter, adapters)
        if (matches(adapter->name, name))
            *LIST_ADD(arena, found) = *adapter;
    return found;
}

static const char *names_of(struct arena *arena, i2c_adapter_list adapters)
{
    struct buffer names = {.arena = arena};

    LIST_EACH (adapter, adapters)
        buffer_join(&names, ", ", arena_format(arena, "\"%s\"", adapter->name));
    return buffer_string(&names);
}

bool i2c_adapter_find(struct arena *arena, const char *name, struct i2c_adapter *found, struct problem *problem)
{
    i2c_adapter_list all = i2c_adapters(arena), candidates = matching(arena, all, name, text_equal);

    /* Some drivers call their adapters i2c-1-mux..., and a bus number must not choose one of those. */
    const char *number = text_starts_with(name, "i2c-") ? name + strlen("i2c-") : name;
    if (!candidates.count && !text_has_only(number, DIGITS))
        candidates = matching(arena, all, name, text_starts_with);
    if (!all.count)
        return problem_set(problem, PROBLEM_NOT_FOUND,
                           "there is no I2C adapter; is one plugged in, and the module i2c-dev loaded?");
    if (!candidates.count)
        return problem_set(problem, PROBLEM_NOT_FOUND, "no adapter is named %s; the names are %s",
                           text_quote(name).text, names_of(arena, all));
    if (candidates.count > 1)
        return problem_set(problem, PROBLEM_INVALID, "%s fits %zu adapters: %s", text_quote(name).text,
                           candidates.count, names_of(arena, candidates));
    *found = candidates.items[0];
    return true;
}
