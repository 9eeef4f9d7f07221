#include "shipping/template_store.h"

#include <string.h>

static const struct document_kind template_kind = {"label_template", &label_template_shape};

static const struct field template_revision_fields[] = {
    {AS_FLATTENED(struct template_revision, template, label_template)},
    {AS_TEXTS(struct template_revision, fields), .read_only = true, .doc = "The names that it needs values for."},
    {AS_FLATTENED(struct template_revision, revision, revision)},
    {0},
};
const struct shape template_revision_shape = {SHAPE_OF(template_revision), .omits_absent = true};

bool template_load(struct transaction *tx, const char *name, int64_t revision, struct template_revision *found)
{
    if (!document_read(tx, &template_kind, name, revision, &found->template, &found->revision) &&
        (tx->problem->kind != PROBLEM_NOT_FOUND || revision != NO_INTEGER ||
         !label_template_built_in(tx->arena, name, &found->template, &(struct problem){0})))
        return false;
    found->fields = label_template_fields(tx->arena, &found->template);
    return true;
}

bool template_of_field(struct transaction *tx, const char *field, const char *name, struct template_revision *found)
{
    return template_load(tx, name, NO_INTEGER, found) ||
           (tx->problem->kind == PROBLEM_NOT_FOUND &&
            problem_field(tx->problem, field, "is %s; expected one of /v1/label-templates", text_quote(name).text));
}

static int by_name(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool template_load_all(struct transaction *tx, const char *after, int64_t limit, template_list *templates)
{
    text_list names = label_built_in_names(tx->arena);
    LIST_OF(struct label_template) stored = {0};

    if (!document_read_all(tx, &template_kind, after, limit, &stored))
        return false;
    LIST_EACH (template, stored)
        *LIST_ADD(tx->arena, names) = template->name;
    LIST_SORT(names, by_name);
    LIST_EACH (name, names) {
        if ((after && strcmp(*name, after) <= 0) || (int64_t)templates->count == limit)
            continue;
        after = *name;
        if (!template_load(tx, *name, NO_INTEGER, LIST_ADD(tx->arena, *templates)))
            return false;
    }
    return true;
}

bool template_store(struct transaction *tx, const struct template_revision *given)
{
    return document_store(tx, &template_kind, given->template.name, &given->template, &given->revision);
}
