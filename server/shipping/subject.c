#include "shipping/subject.h"

#include "calendar/calendar_store.h"

#include <inttypes.h>
#include <string.h>

static bool find_panel(struct transaction *tx, const char *scan, bool locks, struct label_subject *subject)
{
    subject->is_panel = (locks ? panel_find_locked : panel_find)(tx, scan, &subject->panel);
    subject->name = subject->panel.serial;
    return subject->is_panel;
}

/* A package first, since anything can be made a panel's alias. */
static bool find(struct transaction *tx, const char *scan, bool locks, struct label_subject *subject)
{
    *subject = (struct label_subject){.panel.id = NO_INTEGER, .package.id = NO_INTEGER};
    if (!sscc_in_scan(tx->arena, scan))
        return find_panel(tx, scan, locks, subject);
    if ((locks ? package_find_locked : package_find)(tx, scan, &subject->package)) {
        subject->name = subject->package.sscc;
        return true;
    }
    const struct problem no_package = *tx->problem;
    if (no_package.kind == PROBLEM_NOT_FOUND && find_panel(tx, scan, locks, subject))
        return true;
    if (tx->problem->kind == PROBLEM_NOT_FOUND) /* it looks like an SSCC, so that is the refusal to give */
        *tx->problem = no_package;
    return false;
}

bool subject_find(struct transaction *tx, const char *scan, struct label_subject *subject)
{
    return find(tx, scan, false, subject);
}

bool subject_find_locked(struct transaction *tx, const char *scan, struct label_subject *subject)
{
    return find(tx, scan, true, subject);
}

static void add(struct arena *arena, named_text_list *values, const char *name, const char *text)
{
    if (text)
        *LIST_ADD(arena, *values) = (struct named_text){name, text};
}

static const char *value_of(named_text_list values, const char *name)
{
    LIST_EACH (value, values)
        if (text_equal(value->name, name))
            return value->text;
    return NULL;
}

named_text_list subject_changing_values(struct arena *arena, const struct label_subject *subject)
{
    const struct package *package = &subject->package;
    named_text_list values = {0};

    add(arena, &values, "model", subject->is_panel ? subject->panel.model : package->model);
    add(arena, &values, "control_code",
        subject->is_panel                   ? subject->panel.control_code
        : package->control_codes.count == 1 ? package->control_codes.items[0]
                                            : "MIXED");
    if (!subject->is_panel) {
        add(arena, &values, "panels", arena_format(arena, "%" PRId64, package->panels));
        add(arena, &values, "cartons", arena_format(arena, "%" PRId64, package->kind == PALLET ? package->count : 1));
    }
    return values;
}

/* The built-in shipping labels are such for any model. */
static const char *kind_of(const struct label_subject *subject, const char *template,
                           const struct shipping_terms *terms)
{
    if (!subject->is_panel)
        return PACKAGE_LABEL;
    bool is_for_shipping = strcasecmp(template, terms->label_template) == 0 || text_equal(template, "shipping-label") ||
                           text_equal(template, "dell-ppid");
    return is_for_shipping && !text_equal(template, STRIP_TEMPLATE) ? SHIPPING_LABEL : template;
}

static const char *as_printed(struct arena *arena, const struct model *model, const char *serial)
{
    if (model->identity.serial.format != SERIAL_PPID || !serial_ppid_unit(arena, serial))
        return serial;
    return arena_format(arena, "%.2s-%.6s-%.5s-%.3s-%.4s%s%s", serial, serial + 2, serial + 8, serial + 13, serial + 16,
                        serial[20] ? "-" : "", serial + 20);
}

static bool add_panel_values(struct transaction *tx, const struct model *model, struct panel panel,
                             named_text_list *values)
{
    const char *week;

    if (!panel_describe(tx, &panel, 1) || !panel_week(tx, &panel, &week))
        return false;
    add(tx->arena, values, "serial", panel.serial);
    add(tx->arena, values, "serial_text", as_printed(tx->arena, model, panel.serial));
    add(tx->arena, values, "week", week);
    add(tx->arena, values, "hw_revision", panel.hw_revision);
    return true;
}

static bool add_package_values(struct transaction *tx, const struct package *package, named_text_list *values)
{
    const struct time_zone *zone;
    struct calendar calendar;

    if (package->state == PACKAGE_OPEN)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "%s is open; its label says what it holds, so close it first",
                           package->sscc);
    if (!calendar_load(tx, &calendar, &zone))
        return false;
    add(tx->arena, values, "sscc", package->sscc);
    add(tx->arena, values, "date",
        arena_format(tx->arena, "%.10s", calendar_moment_text(zone, package->closed_at).text));
    return true;
}

/* A label that named another panel than its job does would be a second one of that serial. */
static bool check_given(const struct filled_label *label, named_text_list known, named_text_list given,
                        struct problem *problem)
{
    LIST_EACH (value, given) {
        bool is_wanted = false;
        LIST_EACH (field, label->template.fields)
            is_wanted |= text_equal(*field, value->name);
        if (!is_wanted || value_of(known, value->name))
            return problem_field(problem, "values", "has %s, which %s", text_quote(value->name).text,
                                 is_wanted ? "the records give" : "the template does not use");
    }
    return true;
}

bool subject_fill_label(struct transaction *tx, const struct label_subject *subject, const char *template,
                        const char *given, struct filled_label *label)
{
    named_text_list known = subject_changing_values(tx->arena, subject), further = {0};
    struct shipping_terms terms;
    struct model_revision found;
    const struct model *model = &found.model;

    *label = (struct filled_label){0};
    if (!catalog_model(tx, subject->is_panel ? subject->panel.model : subject->package.model, NO_INTEGER, &found) ||
        !shipping_terms_load(tx, model, &terms))
        return false;
    const char *usual =
        subject->is_panel ? terms.label_template : choice_name(package_kind_names, subject->package.kind);
    add(tx->arena, &known, "part_number", model->identity.serial.part_number);
    add(tx->arena, &known, "fru_number", model->identity.fru_number);
    if (!template_of_field(tx, "template", template ? template : usual, &label->template) ||
        !(subject->is_panel ? add_panel_values(tx, model, subject->panel, &known)
                            : add_package_values(tx, &subject->package, &known)) ||
        !label_values_parse(tx->arena, "values", given, &further, tx->problem) ||
        !check_given(label, known, further, tx->problem) ||
        !label_values_parse(tx->arena, "label_values", terms.label_values, &further, tx->problem))
        return false;
    label->kind = kind_of(subject, label->template.template.name, &terms);
    if (!subject->is_panel &&
        text_equal(label->template.template.name, subject->package.kind == CARTON ? "pallet" : "carton"))
        return problem_field(tx->problem, "template", "is %s, which is not for a %s", label->template.template.name,
                             usual);

    LIST_EACH (field, label->template.fields) {
        const char *text = value_of(known, *field);
        if (!text && (text_equal(*field, "serial") || text_equal(*field, "serial_text") || text_equal(*field, "sscc")))
            return problem_field(tx->problem, "template", "is %s, which is not for a %s", label->template.template.name,
                                 subject->is_panel ? "panel" : usual);
        text = text ? text : value_of(further, *field);
        if (!text && !label_field_is_optional(&label->template.template, *field))
            return problem_set(
                tx->problem, PROBLEM_INVALID,
                "%s needs a value for %s; give it in values, or in the label_values of /v1/models/%s/shipping",
                label->template.template.name, *field, model->id);
        add(tx->arena, &label->values, *field, text);
    }
    return true;
}

bool filled_label_draw(struct transaction *tx, const struct filled_label *label, int64_t dpi, enum label_format format,
                       struct buffer *output)
{
    struct raster raster;

    return label_render(tx->arena, &label->template.template, label->values, dpi, &raster, tx->problem) &&
           label_write(&raster, format, output, tx->problem);
}
