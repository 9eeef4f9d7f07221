/* A label's layout as data, in millimetres from its top left corner. */
#pragma once

#include "common/shape_read.h"

enum element_type { ELEMENT_TEXT = 1, ELEMENT_CODE128 };
enum alignment { ALIGN_LEFT = 1, ALIGN_CENTER, ALIGN_RIGHT };

struct label_element {
    enum element_type type;
    const char *content;
    double x_mm, y_mm, width_mm, height_mm;
    const char *font;
    double size_mm;
    enum alignment align;
};

struct label_template {
    const char *name;
    double width_mm, height_mm;
    LIST_OF(struct label_element) elements;
};

/* One of templates/, read into the arena. Reports on the field "template". */
bool label_template_built_in(struct arena *arena, const char *name, struct label_template *template,
                             struct problem *problem);

/* Every {name} of the template must have one value of printable text, and every value a {name}. */
bool label_check_values(struct arena *arena, const struct label_template *template, named_text_list values,
                        struct problem *problem);

/* The element's content with each {name} replaced. A value is never searched for more of them. */
const char *label_fill(struct arena *arena, const struct label_element *element, named_text_list values);
