#include "label/template.h"

#include "common/embedded.h"
#include "label/draw.h"
#include "label/fields.h"
#include "label/fonts.h"

#include <math.h>

/* Together these bound the time and memory that one label can take. */
enum { MAX_SIDE_MM = 300, MAX_AREA_MM2 = 32000, MAX_COVERED_MM2 = 3 * MAX_AREA_MM2 };
enum { MAX_ELEMENTS = 64, MAX_FIELDS = 32, MAX_IMAGES = 4 };

extern const struct embedded_file template_files[];

static const char *const type_names[] = {"text", "code128", "gs1-128", "data-matrix", "qr",
                                         "line", "box",     "image",   NULL};
static const char *const alignment_names[] = {"left", "center", "right", NULL};
static const struct alphabet name_alphabet = {SMALL_LETTERS DIGITS "-", "small letters, digits and dashes"};

static const struct field label_element_fields[] = {
    {AS_CHOICE(struct label_element, type, type_names)},
    {AS_NUMBER(struct label_element, x_mm), .max = MAX_SIDE_MM, .doc = "From the label's left edge."},
    {AS_NUMBER(struct label_element, y_mm), .max = MAX_SIDE_MM, .doc = "From the label's top edge."},
    {AS_NUMBER(struct label_element, width_mm), .min = 0.1, .max = MAX_SIDE_MM},
    {AS_NUMBER(struct label_element, height_mm), .min = 0.1, .max = MAX_SIDE_MM},
    {AS_TEXT(struct label_element, content), .optional = true, .max = 300,
     .doc = "Of a text or a code. {name} stands for a field."},
    {AS_TEXT(struct label_element, font), .optional = true, .max = 60,
     .doc = "A text's font family; " DEFAULT_FONT " unless given."},
    {AS_NUMBER(struct label_element, size_mm), .optional = true, .min = 1, .max = 30,
     .doc = "A text's font size; 2.5 unless given."},
    {AS_BOOLEAN(struct label_element, bold), .optional = true},
    {AS_BOOLEAN(struct label_element, wrap), .optional = true, .doc = "Lets a text take several lines."},
    {AS_CHOICE(struct label_element, align, alignment_names), .optional = true,
     .doc = "Unless given, a text is at the left, and a code or an image in the center."},
    {AS_NUMBER(struct label_element, thickness_mm), .optional = true, .min = 0.1, .max = 20,
     .doc = "Of a box's outline; 0.25 unless given."},
    {AS_TEXT(struct label_element, png_base64), .optional = true, .max = IMAGE_MAX_BASE64,
     .doc = "An image's PNG file, of at most 48 KiB and a million pixels."},
    {0},
};

static bool check_members(const struct label_element *element, struct problem *problem)
{
    const enum element_type type = element->type;
    const bool is_text = type == ELEMENT_TEXT, has_content = is_text || element_is_code(element);
    const struct {
        const char *name;
        bool is_given, is_taken, is_required;
    } members[] = {
        {"content", element->content != NULL, has_content, true},
        {"png_base64", element->png_base64 != NULL, type == ELEMENT_IMAGE, true},
        {"font", element->font != NULL, is_text},
        {"size_mm", !isnan(element->size_mm), is_text},
        {"bold", element->bold, is_text},
        {"wrap", element->wrap, is_text},
        {"align", element->align != 0, has_content || type == ELEMENT_IMAGE},
        {"thickness_mm", !isnan(element->thickness_mm), type == ELEMENT_BOX},
    };

    for (size_t i = 0; i < COUNT_OF(members); i++) {
        if (members[i].is_given && !members[i].is_taken)
            return problem_field(problem, members[i].name, "is given, but the type %s does not take it",
                                 choice_name(type_names, type));
        if (!members[i].is_given && members[i].is_taken && members[i].is_required)
            return problem_field(problem, members[i].name, "is missing; the type %s needs it",
                                 choice_name(type_names, type));
    }
    return true;
}

static bool check_element(const void *value, struct problem *problem)
{
    const struct label_element *element = value;

    if (!check_members(element, problem) || (element->content && !fields_check_content(element->content, problem)))
        return false;
    if (element->type == ELEMENT_GS1_128 && element->content && *element->content != '(')
        return problem_field(problem, "content",
                             "is %s; expected an application identifier in brackets first, as in (00){sscc}",
                             text_quote(element->content).text);
    return !element->font || fonts_check_family(element->font, problem);
}

static const struct shape label_element_shape = {SHAPE_OF(label_element), .check = check_element, .omits_absent = true};

static bool check_reach(const char *field, double start, double size, double label_size, struct problem *problem)
{
    return start + size <= label_size + 1e-6 ||
           problem_field(problem, field, "is %g, which reaches to %g mm; expected it to end within the label's %g mm",
                         size, start + size, label_size);
}

static bool check_elements(const struct label_template *template, struct problem *problem)
{
    double covered_mm2 = 0;
    int images = 0;

    for (size_t i = 0; i < template->elements.count; i++) {
        const struct label_element *element = &template->elements.items[i];
        if (element->png_base64 && ++images > MAX_IMAGES)
            return problem_field(problem, "elements", "has more than %d images", MAX_IMAGES);
        if (!check_reach("width_mm", element->x_mm, element->width_mm, template->width_mm, problem) ||
            !check_reach("height_mm", element->y_mm, element->height_mm, template->height_mm, problem) ||
            (element->png_base64 && !image_check(element->png_base64, problem)))
            return problem_within_list(problem, "elements", i);
        covered_mm2 += element->type == ELEMENT_BOX ? 0 : element->width_mm * element->height_mm;
    }
    return covered_mm2 <= MAX_COVERED_MM2 ||
           problem_field(problem, "elements", "cover %.0f square mm together; expected at most %d", covered_mm2,
                         MAX_COVERED_MM2);
}

static bool check_fields(struct arena *arena, const struct label_template *template, struct problem *problem)
{
    text_list names = label_template_fields(arena, template);

    if (names.count > MAX_FIELDS)
        return problem_field(problem, "elements", "use %zu fields; expected at most %d", names.count, MAX_FIELDS);
    LIST_EACH (name, template->optional_fields)
        if (!fields_include(names, *name))
            return problem_field(problem, "optional_fields", "has %s, which no element uses", text_quote(*name).text);
    return true;
}

static bool check_template(const void *value, struct problem *problem)
{
    const struct label_template *template = value;

    if (template->width_mm * template->height_mm > MAX_AREA_MM2)
        return problem_field(problem, "height_mm", "is %g, which makes %.0f square mm; expected at most %d",
                             template->height_mm, template->width_mm * template->height_mm, MAX_AREA_MM2);

    struct arena *scratch = arena_new();
    bool is_valid = check_elements(template, problem) && check_fields(scratch, template, problem);
    arena_free(scratch);
    return is_valid;
}

static const struct field template_fields[] = {
    {AS_TEXT(struct label_template, name), .max = 40, .alphabet = &name_alphabet},
    {AS_TEXT(struct label_template, description), .optional = true, .max = 200},
    {AS_NUMBER(struct label_template, width_mm), .min = 1, .max = MAX_SIDE_MM},
    {AS_NUMBER(struct label_template, height_mm), .min = 1, .max = MAX_SIDE_MM},
    {AS_TEXTS(struct label_template, optional_fields), .optional = true, .max_items = MAX_FIELDS,
     .doc = "The fields that may be empty or left out."},
    {AS_LIST(struct label_template, elements, label_element), .min_items = 1, .max_items = MAX_ELEMENTS},
    {0},
};
const struct shape label_template_shape = {"label_template", sizeof(struct label_template), template_fields,
                                           check_template, .omits_absent = true};

text_list label_built_in_names(struct arena *arena)
{
    text_list names = {0};

    for (const struct embedded_file *file = template_files; file->name; file++)
        *LIST_ADD(arena, names) = file->name;
    return names;
}

bool label_template_built_in(struct arena *arena, const char *name, struct label_template *template,
                             struct problem *problem)
{
    struct buffer known = {.arena = arena};

    for (const struct embedded_file *file = template_files; file->name; file++) {
        if (text_equal(file->name, name)) /* as stored, which spares loading the fonts; the tests check them */
            return shape_parse_stored(arena, &label_template_shape, file->text, template, problem);
        buffer_join(&known, ", ", file->name);
    }
    return problem_field(problem, "template", "is %s; expected one of %s", text_quote(name).text,
                         buffer_string(&known));
}
