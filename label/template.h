/* A label's layout as data, in millimetres from its top left corner. */
#pragma once

#include "common/shape_read.h"

enum element_type {
    ELEMENT_TEXT = 1,
    ELEMENT_CODE128,
    ELEMENT_GS1_128,
    ELEMENT_DATA_MATRIX,
    ELEMENT_QR,
    ELEMENT_LINE,
    ELEMENT_BOX,
    ELEMENT_IMAGE,
};
enum alignment { ALIGN_LEFT = 1, ALIGN_CENTER, ALIGN_RIGHT };

/* What its type does not take is absent, and so is what was left to its default. */
struct label_element {
    enum element_type type;
    double x_mm, y_mm, width_mm, height_mm;
    const char *content;
    const char *font;
    double size_mm;
    bool bold, wrap;
    enum alignment align;
    double thickness_mm;
    const char *png_base64;
};

struct label_template {
    const char *name, *description;
    double width_mm, height_mm;
    text_list optional_fields;
    LIST_OF(struct label_element) elements;
};

extern const struct shape label_template_shape;

text_list label_built_in_names(struct arena *arena);

/* One of templates/, read into the arena. Reports on the field "template". */
bool label_template_built_in(struct arena *arena, const char *name, struct label_template *template,
                             struct problem *problem);

/* The {names} that it uses, each once. */
text_list label_template_fields(struct arena *arena, const struct label_template *template);

/* Such a field may be empty or left out. */
bool label_field_is_optional(const struct label_template *template, const char *name);

/* Every {name} of the template must have one value of printable text, and every value a {name}. */
bool label_check_values(struct arena *arena, const struct label_template *template, named_text_list values,
                        struct problem *problem);
