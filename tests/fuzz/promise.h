/* What the fuzz targets share. Each defines `try_input`, and states what its parser promises with `require`. */
#pragma once

#include "common/encoding.h"
#include "common/shape_read.h"
#include "common/shape_write.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void try_input(struct arena *arena, struct bytes input);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) // NOLINT(misc-definitions-in-headers)
{
    struct arena *arena = arena_new();

    try_input(arena, (struct bytes){(const char *)data, size});
    arena_free(arena);
    return 0;
}

static inline void require(bool holds, const char *promise)
{
    if (!holds) {
        fprintf(stderr, "broken promise: %s\n", promise);
        abort();
    }
}

static inline void require_same(const char *a, const char *b, const char *promise)
{
    if (!text_equal(a, b))
        fprintf(stderr, "%s\nis not\n%s\n", a ? a : "nothing", b ? b : "nothing");
    require(text_equal(a, b), promise);
}

static inline bool is_utf8(const char *text)
{
    return utf8_valid_prefix(text, strlen(text)) == strlen(text);
}

/* Yields `is_taken`. */
static inline bool taken_or_explained(bool is_taken, const struct problem *problem)
{
    if (!is_taken && (problem->kind == PROBLEM_INTERNAL || !*problem->detail))
        fprintf(stderr, "refused with: %s\n", problem->detail);
    require(is_taken || (problem->kind && problem->kind != PROBLEM_INTERNAL && *problem->detail),
            "a refusal blames the input, and says why");
    return is_taken;
}

/* For a value that was accepted from outside. */
static inline void require_round_trip(struct arena *arena, const struct shape *shape, const void *value)
{
    const char *json = shape_json(arena, shape, value);
    void *again = arena_alloc(arena, shape->size);
    struct problem problem = {0};

    require_same(shape_parse(arena, shape, json, strlen(json), again, &problem) ? shape_json(arena, shape, again)
                                                                                : problem.detail,
                 json, "what was accepted and written is accepted again, unchanged");
    require_same(shape_parse_stored(arena, shape, json, again, &problem) ? shape_json(arena, shape, again)
                                                                         : problem.detail,
                 json, "what was stored is read back unchanged");
}
