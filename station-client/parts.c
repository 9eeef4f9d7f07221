#include "station/parts.h"

#include "common/scan.h"

#include <string.h>

#define KIND_CHARACTERS SMALL_LETTERS DIGITS "_"

static const struct field part_options_fields[] = {
    {AS_TEXTS(struct part_options, lot), .optional = true, .max = 160, .max_items = 20,
     .doc = "KIND=LOT, such as backlight=BL2501: a part of that lot goes into every panel."},
    {AS_TEXTS(struct part_options, then_scan), .optional = true, .max = 64, .max_items = 10,
     .doc = "What is scanned after each panel: KIND for a part's serial, KIND:lot for its lot, or alias."},
    {0},
};
const struct shape part_options_shape = {SHAPE_OF(part_options)};

static const char *after_kind(const char *option)
{
    return option + strspn(option, KIND_CHARACTERS);
}

static const char *kind_of(struct arena *arena, const char *option)
{
    return arena_copy(arena, option, strspn(option, KIND_CHARACTERS));
}

bool parts_check(struct arena *arena, const struct part_options *options, struct problem *problem)
{
    LIST_EACH (lot, options->lot)
        if (!*kind_of(arena, *lot) || *after_kind(*lot) != '=' || !after_kind(*lot)[1])
            return problem_field(problem, "lot", "is %s; expected KIND=LOT, with the kind in small letters",
                                 text_quote(*lot).text);
    LIST_EACH (wanted, options->then_scan)
        if (!*kind_of(arena, *wanted) || (*after_kind(*wanted) && !text_equal(after_kind(*wanted), ":lot")))
            return problem_field(problem, "then_scan", "is %s; expected KIND, KIND:lot or alias, in small letters",
                                 text_quote(*wanted).text);
    return true;
}

/* A lot and a serial of one kind are one part. */
static struct part *part_for(struct arena *arena, struct build_report *report, const char *kind, bool is_lot)
{
    LIST_EACH (part, report->components)
        if (text_equal(part->kind, kind) && !(is_lot ? part->lot : part->serial))
            return part;
    struct part *part = LIST_ADD(arena, report->components);
    part->kind = kind;
    return part;
}

bool parts_gather(struct scan_loop *loop, struct arena *arena, const struct part_options *options,
                  struct build_report *report)
{
    LIST_EACH (lot, options->lot)
        part_for(arena, report, kind_of(arena, *lot), true)->lot = after_kind(*lot) + 1;
    LIST_EACH (wanted, options->then_scan) {
        const char *typed = scan_loop_ask(loop, arena, report->serial, *wanted);
        if (!typed)
            return false;
        const char *scan = scan_normalise(arena, typed);
        if (text_equal(*wanted, "alias")) {
            *LIST_ADD(arena, report->aliases) = scan;
            continue;
        }
        struct scan_fields fields = scan_read_fields(arena, typed);
        if (!fields.serial && !fields.lot)
            *(*after_kind(*wanted) ? &fields.lot : &fields.serial) = scan;
        struct part *part = part_for(arena, report, kind_of(arena, *wanted), !fields.serial);
        part->serial = fields.serial ? scan : part->serial;
        part->lot = fields.lot ? fields.lot : part->lot;
    }
    return true;
}
