/* A shape declares a struct's fields once: their names, types, limits and meaning. From that one table the struct is
 * read from JSON, a query string, a command line or a database row, written as JSON, and described in OpenAPI and
 * --help, so that none of these can drift from the others.
 *
 * An absent value is NULL, NAN, NO_INTEGER, NO_TIME, choice 0, false or an empty list, and is null in JSON.
 * Whatever a reader allocates belongs to its arena. */
#pragma once

#include "common/json.h"
#include "common/list.h"
#include "common/timestamp.h"

#define NO_INTEGER INT64_MIN

enum { SHAPE_MAX_MEMBERS = 64 };

enum field_type {
    FIELD_TEXT = 1, /* const char * */
    FIELD_INTEGER,  /* int64_t */
    FIELD_NUMBER,   /* double */
    FIELD_BOOLEAN,  /* bool */
    FIELD_TIME,     /* timestamp */
    FIELD_CHOICE,   /* an enum whose value n is written as choices[n - 1] */
    FIELD_STRUCT,   /* a struct in place */
    FIELD_POINTER,  /* a pointer to a struct, which may be absent */
    FIELD_JSON,     /* const char *: any JSON value, as its text */
};

/* What text may consist of. */
struct alphabet {
    const char *characters;
    const char *description;
};

struct field {
    const char *name;
    size_t offset;
    enum field_type type;
    const char *doc;
    const char *fallback; /* the default, as text */
    double min, max;      /* a number's range, or a text's length; no limit where both are 0 */
    size_t min_items, max_items;
    const char *const *choices; /* ends with NULL */
    const struct alphabet *alphabet;
    const struct shape *shape;
    bool is_list; /* a LIST_OF the type */
    bool optional;
    bool flattened;    /* a struct whose fields stand among its parent's */
    bool hidden;       /* read from the database only, and never written */
    bool read_only;    /* written; accepted and ignored when a client sends it back */
    bool positional;   /* on a command line, given without --name */
    bool is_path;      /* in a config file, relative to its folder */
    bool has_variable; /* on a command line, also taken from PANELPROOF_NAME in the environment */
    bool is_secret;    /* on a command line, wiped from the process list */
};

struct shape {
    const char *name; /* in OpenAPI */
    size_t size;
    const struct field *fields; /* ends with a zeroed entry */
    /* Rules between fields, for input. Reports with problem_field. */
    bool (*check)(const void *value, struct problem *problem);
    bool omits_absent; /* leaves an absent field out instead of writing null */
};

/* These open a field's initialiser, and fail to compile where the member has another type:
 *     {AS_TEXT(struct panel, serial), .max = 40, .doc = "..."} */
// NOLINTBEGIN(bugprone-macro-parentheses)
#define MEMBER_OF(owner, member, access, c_type)                                                                       \
    .name = #member, .offset = _Generic(((owner *)0)->member access, c_type : offsetof(owner, member))
#define AS_TEXT(owner, member) MEMBER_OF(owner, member, , const char *), .type = FIELD_TEXT
#define AS_INTEGER(owner, member) MEMBER_OF(owner, member, , int64_t), .type = FIELD_INTEGER
#define AS_NUMBER(owner, member) MEMBER_OF(owner, member, , double), .type = FIELD_NUMBER
#define AS_BOOLEAN(owner, member) MEMBER_OF(owner, member, , bool), .type = FIELD_BOOLEAN
#define AS_TIME(owner, member) MEMBER_OF(owner, member, , timestamp), .type = FIELD_TIME
#define AS_JSON(owner, member) MEMBER_OF(owner, member, , const char *), .type = FIELD_JSON
#define AS_CHOICE(owner, member, names) MEMBER_OF(owner, member, , unsigned), .type = FIELD_CHOICE, .choices = (names)
#define AS_TEXTS(owner, member) MEMBER_OF(owner, member, .items, const char **), .type = FIELD_TEXT, .is_list = true
#define AS_CHOICES(owner, member, names)                                                                               \
    MEMBER_OF(owner, member, .items[0], unsigned), .type = FIELD_CHOICE, .choices = (names), .is_list = true
#define AS_INTEGERS(owner, member) MEMBER_OF(owner, member, .items, int64_t *), .type = FIELD_INTEGER, .is_list = true
#define AS_NUMBERS(owner, member) MEMBER_OF(owner, member, .items, double *), .type = FIELD_NUMBER, .is_list = true

/* For a member of type `struct tag`, whose shape is `tag_shape`. */
#define AS_STRUCT(owner, member, tag)                                                                                  \
    MEMBER_OF(owner, member, , struct tag), .type = FIELD_STRUCT, .shape = &tag##_shape
#define AS_FLATTENED(owner, member, tag) AS_STRUCT(owner, member, tag), .flattened = true
#define AS_POINTER(owner, member, tag)                                                                                 \
    MEMBER_OF(owner, member, , struct tag *), .type = FIELD_POINTER, .shape = &tag##_shape, .optional = true
#define AS_LIST(owner, member, tag)                                                                                    \
    MEMBER_OF(owner, member, .items, struct tag *), .type = FIELD_STRUCT, .shape = &tag##_shape, .is_list = true

/* The shape of `struct tag`, from the table `tag_fields`. */
#define SHAPE_OF(tag) .name = #tag, .size = sizeof(struct tag), .fields = tag##_fields
// NOLINTEND(bugprone-macro-parentheses)

/* A field with its place in the outermost struct, flattened structs being opened. */
struct member {
    const struct field *field;
    size_t offset;
};

struct members {
    struct member items[SHAPE_MAX_MEMBERS];
    size_t count;
};

struct members shape_members(const struct shape *shape);
const struct member *members_find(const struct members *members, const char *name);

bool field_is_required(const struct field *field);
bool field_is_absent(const struct field *field, const void *slot);
size_t field_item_size(const struct field *field);

/* The limits in force, whether declared or by default. */
bool field_has_range(const struct field *field);
size_t field_max_characters(const struct field *field);
size_t field_max_items(const struct field *field);

/* What a field takes, for a message: "a whole number from 1 to 1,000". */
const char *field_expectation(struct arena *arena, const struct field *field);

/* 1 for the first name, 0 for none. */
unsigned choice_find(const char *const *choices, const char *name);
const char *choice_name(const char *const *choices, unsigned value);

/* Makes every field absent, or its default. */
void shape_clear(const struct shape *shape, void *value);
