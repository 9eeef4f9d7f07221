/* For the label folder only: the {names} in an element's content. {{ and }} stand for the braces themselves. */
#pragma once

#include "label/template.h"

/* Reports on the field "content". */
bool fields_check_content(const char *content, struct problem *problem);

/* Adds those that `names` lacks. */
void fields_collect(struct arena *arena, const char *content, text_list *names);

bool fields_include(text_list names, const char *name);

/* Empty where there is none. */
const char *fields_value(named_text_list values, const char *name);

/* The content with each {name} replaced. A value is never searched for more of them. */
const char *fields_fill(struct arena *arena, const char *content, named_text_list values);
