#include "reliability/subject.h"

#include "access/installation.h"
#include "lab/run_store.h"

static const struct field subject_fields[] = {
    {AS_TEXT(struct subject, model)},
    {AS_INTEGER(struct subject, model_revision), .doc = "The revision whose claim and settings were used."},
    {AS_TEXT(struct subject, control_code), .optional = true, .doc = "If only its panels were asked for."},
    {AS_BOOLEAN(struct subject, demo_data), .doc = "Whether the records are made up."},
    {0},
};
const struct shape subject_shape = {SHAPE_OF(subject)};

static const struct field subject_query_fields[] = {
    {AS_TEXT(struct subject_query, control_code), .optional = true, .doc = "Only the panels with this control code."},
    {0},
};
const struct shape subject_query_shape = {SHAPE_OF(subject_query)};

static void keep_control_code(run_list *runs, const char *control_code)
{
    size_t kept_runs = 0;

    LIST_EACH (run, *runs) {
        size_t kept = 0;
        LIST_EACH (stay, run->panels)
            if (text_equal(stay->control_code, control_code))
                run->panels.items[kept++] = *stay;
        run->panels.count = kept;
        if (kept || text_equal(run->summary.origin.control_code, control_code))
            runs->items[kept_runs++] = *run;
    }
    runs->count = kept_runs;
}

bool subject_load_model(struct transaction *tx, const char *id, struct subject_query query, struct subject *subject,
                        struct model_revision *found, run_list *runs)
{
    if (!catalog_model(tx, id, NO_INTEGER, found) || !run_load_for_model(tx, found->model.id, runs) ||
        !installation_is_demo(tx, &subject->demo_data))
        return false;
    subject->model = found->model.id;
    subject->model_revision = found->revision.revision;
    subject->control_code = query.control_code ? text_upper(tx->arena, query.control_code) : NULL;
    if (subject->control_code)
        keep_control_code(runs, subject->control_code);
    return true;
}

bool subject_load(struct request *request, struct subject_query query, struct subject *subject, struct model *model,
                  run_list *runs)
{
    struct model_revision found;

    if (!subject_load_model(request->tx, request_path(request, "id"), query, subject, &found, runs))
        return false;
    *model = found.model;
    return true;
}
