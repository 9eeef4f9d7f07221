#include "shipping/routes.h"

#include "shipping/subject.h"

#include <strings.h>

static const char *const other_types[] = {"application/pdf", "text/plain; charset=utf-8", NULL};
#define GIVES_LABEL .reply_type = "image/png", .other_reply_types = other_types

struct label_output {
    int64_t dpi;
    enum label_format format;
};

static const struct field label_output_fields[] = {
    {AS_INTEGER(struct label_output, dpi), .fallback = "300", .doc = "The printer's resolution: 203, 300 or 600."},
    {AS_CHOICE(struct label_output, format, label_format_names), .fallback = "png"},
    {0},
};
static const struct shape label_output_shape = {SHAPE_OF(label_output)};

static bool reply_label(struct request *request, const struct filled_label *label, struct label_output output)
{
    struct buffer file = {.arena = request->arena};

    if (!filled_label_draw(request->tx, label, output.dpi, output.format, &file))
        return false;
    reply_bytes(request, (struct bytes){file.bytes, file.size});
    if (output.format != LABEL_PNG)
        request->reply.media_type = other_types[output.format == LABEL_ZPL];
    return true;
}

struct label_query {
    const char *template;
    struct label_output output;
};

static const struct field label_query_fields[] = {
    {AS_TEXT(struct label_query, template), .optional = true,
     .doc = "By default a panel's strip, or the package's own."},
    {AS_FLATTENED(struct label_query, output, label_output)},
    {0},
};
static const struct shape label_query_shape = {SHAPE_OF(label_query)};

static bool show_label(struct request *request, const struct label_subject *subject, const char *usual_template)
{
    const struct label_query *query = request->query;
    struct filled_label label;

    return subject_fill_label(request->tx, subject, query->template ? query->template : usual_template, NULL, &label) &&
           reply_label(request, &label, query->output);
}

static bool show_panel_label(struct request *request)
{
    struct label_subject subject = {.is_panel = true};

    return panel_find(request->tx, request_path(request, "serial"), &subject.panel) &&
           show_label(request, &subject, STRIP_TEMPLATE);
}

static bool show_package_label(struct request *request)
{
    struct label_subject subject = {0};

    return package_find(request->tx, request_path(request, "sscc"), &subject.package) &&
           show_label(request, &subject, NULL);
}

struct label_preview {
    const char *template;
    struct template_revision *draft;
    const char *values;
    struct label_output output;
};

static const struct field label_preview_fields[] = {
    {AS_TEXT(struct label_preview, template), .optional = true, .doc = "The name of a stored one."},
    {AS_POINTER(struct label_preview, draft, template_revision), .doc = "Or one that is not stored."},
    {AS_JSON(struct label_preview, values), .optional = true, .doc = "An object with a text for each field."},
    {AS_FLATTENED(struct label_preview, output, label_output)},
    {0},
};
static const struct shape label_preview_shape = {SHAPE_OF(label_preview)};

static bool preview(struct request *request)
{
    const struct label_preview *asked = request->body;
    struct filled_label label = {0};

    if (!asked->template == !asked->draft)
        return problem_field(request->problem, "template", "is %s; expected either it or a draft",
                             asked->draft ? "given" : "missing");
    if (asked->draft)
        label.template = *asked->draft;
    return (asked->draft || template_of_field(request->tx, "template", asked->template, &label.template)) &&
           label_values_parse(request->arena, "values", asked->values, &label.values, request->problem) &&
           reply_label(request, &label, asked->output);
}

static bool list_templates(struct request *request)
{
    const struct name_page *page = request->query;
    template_list templates = {0};

    return template_load_all(request->tx, page->after, page->limit + 1, &templates) &&
           reply_page(request, &templates, page->limit);
}

static bool reply_template(struct request *request, int64_t revision)
{
    struct template_revision found;

    return template_load(request->tx, request_path(request, "name"), revision, &found) && reply_with(request, &found);
}

static bool show_template(struct request *request)
{
    return reply_template(request, ((const struct revision_query *)request->query)->revision);
}

static bool store_template(struct request *request)
{
    const struct template_revision *given = request->body;

    if (strcasecmp(given->template.name, request_path(request, "name")) != 0)
        return problem_field(request->problem, "name", "is %s; expected %s, as in the path", given->template.name,
                             text_quote(request_path(request, "name")).text);
    return template_store(request->tx, given) && reply_template(request, NO_INTEGER);
}

static const struct route routes[] = {
    {"GET", "/v1/panels/{serial}/label", ROLE_VIEWER, show_panel_label, "showPanelLabel",
     "Render a panel's strip, or another of its labels", .query = &label_query_shape, GIVES_LABEL},
    {"GET", "/v1/packages/{sscc}/label", ROLE_VIEWER, show_package_label, "showPackageLabel",
     "Render a carton's or pallet's label", .query = &label_query_shape, GIVES_LABEL},
    {"GET", "/v1/label-templates", ROLE_VIEWER, list_templates, "listTemplates", "List label templates",
     .query = &name_page_shape, .reply = &template_revision_shape, .paged_by = "name"},
    {"GET", "/v1/label-templates/{name}", ROLE_VIEWER, show_template, "showTemplate", "Show one",
     .query = &revision_query_shape, .reply = &template_revision_shape},
    {"PUT", "/v1/label-templates/{name}", ROLE_ENGINEER, store_template, "storeTemplate",
     "Add one, or store a new revision", .body = &template_revision_shape, .reply = &template_revision_shape},
    {"POST", "/v1/label-previews", ROLE_VIEWER, preview, "previewLabel", "Render a template with any values",
     .body = &label_preview_shape, GIVES_LABEL, .only_reads = true},
    {0},
};
const struct route_group label_routes = {"Labels", routes};
