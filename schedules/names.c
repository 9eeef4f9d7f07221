#include "schedules/names.h"

#include <stdlib.h>
#include <string.h>

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct named_index *)a)->name, ((const struct named_index *)b)->name);
}

void names_add(struct arena *arena, struct names *names, const char *name)
{
    struct named_index entry = {name, names->entries.count};

    *LIST_ADD(arena, names->entries) = entry;
}

bool names_sort(struct names *names, struct problem *problem)
{
    LIST_SORT(names->entries, compare_names);
    for (size_t i = 1; i < names->entries.count; i++) {
        const struct named_index *a = &names->entries.items[i - 1], *b = a + 1;
        if (compare_names(a, b) == 0) {
            problem_field(problem, "", "repeats the name %s; expected each once", text_quote(a->name).text);
            return problem_within_list(problem, names->list, a->index > b->index ? a->index : b->index);
        }
    }
    return true;
}

bool names_find(const struct names *names, const char *field, const char *name, size_t *index, struct problem *problem)
{
    const struct named_index key = {name}, *found = NULL;

    if (name && names->entries.count)
        found = bsearch(&key, names->entries.items, names->entries.count, sizeof key, compare_names);
    *index = found ? found->index : NO_INDEX;
    return found || !name ||
           problem_field(problem, field, "is %s; expected one of the %s", text_quote(name).text, names->list);
}

bool names_find_all(struct arena *arena, const struct names *names, const char *field, text_list wanted,
                    index_list *indexes, struct problem *problem)
{
    for (size_t i = 0; i < wanted.count; i++)
        if (!names_find(names, "", wanted.items[i], LIST_ADD(arena, *indexes), problem))
            return problem_within_list(problem, field, i);
    return true;
}
