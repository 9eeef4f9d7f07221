#include "station/commands.h"

#include "station/register_map.h"

#include <stdio.h>

struct map_choice {
    const char *map;
};

static const struct field map_choice_fields[] = {
    {AS_TEXT(struct map_choice, map), .positional = true, .max = 4000, .doc = "watlow-f4t, watlow-f4, or a file."},
    {0},
};
static const struct shape map_choice_shape = {SHAPE_OF(map_choice)};

static bool print_map(const struct invocation *invocation)
{
    const char *name = ((const struct map_choice *)invocation->options)->map;
    const char *laid_out = invocation->wants_json ? NULL : register_map_built_in(name);
    struct register_map map;

    if (!register_map_load(invocation->arena, name, &map, invocation->problem))
        return false;
    if (laid_out)
        fputs(laid_out, stdout);
    else
        invocation_print_json(invocation, &register_map_shape, &map);
    return true;
}

const struct command chamber_map_command = {
    .name = "chamber-map",
    .summary = "Print a built-in register map to start your own from, or check a file.",
    .example = "panelproof-station chamber-map watlow-f4t > oven.json",
    .options = &map_choice_shape,
    .run = print_map,
};
