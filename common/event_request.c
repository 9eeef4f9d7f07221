#include "common/event_request.h"

#define OF(type) (1U << EVENT_##type)
#define CORRECTIONS (OF(VOID) | OF(RETIME) | OF(RECLASSIFY) | OF(REASSIGN))

const char *const event_type_names[] = {"start",    "pause",   "resume",     "inspection", "readout",
                                        "progress", "failure", "remove",     "finish",     "abort",
                                        "void",     "retime",  "reclassify", "reassign",   NULL};
const char *const cause_names[] = {"backlight", "inverter",   "electronics", "cell",
                                   "polarizer", "mechanical", "unknown",     NULL};

static const struct field event_statement_fields[] = {
    {AS_CHOICE(struct event_statement, type, event_type_names), .positional = true,
     .doc = "What happened, or the correction."},
    {AS_TIME(struct event_statement, at), .optional = true, .doc = "When it happened; now by default."},
    {AS_TEXT(struct event_statement, panel), .optional = true,
     .doc = "The serial, for readout, failure and remove. An inspection or progress without one covers every panel "
            "still in the run."},
    {AS_TEXT(struct event_statement, equipment), .optional = true,
     .doc = "For start, a resume elsewhere, and reassign: where the panels are."},
    {AS_CHOICE(struct event_statement, cause, cause_names), .optional = true,
     .doc = "For failure and reclassify. Only backlight, the lamp or LEDs alone, is outside the MTBF."},
    {AS_BOOLEAN(struct event_statement, moment_unknown), .optional = true,
     .doc = "The failure was found at `at` and happened some time before."},
    {AS_NUMBER(struct event_statement, luminance_cd_m2), .optional = true, .min = 0.001, .max = 1e6,
     .doc = "For readout. A dead lamp is a failure instead."},
    {AS_FLATTENED(struct event_statement, progress, progress_report)},
    {AS_TIME(struct event_statement, until), .optional = true,
     .doc = "For a pause that is already over: records its resume too."},
    {AS_INTEGER(struct event_statement, event), .optional = true, .doc = "The id of the event to correct."},
    {AS_TIME(struct event_statement, new_at), .optional = true, .doc = "For retime: when that event really happened."},
    {AS_TEXT(struct event_statement, reason), .optional = true, .max = 2000,
     .doc = "Needed for a correction, and for what is added to a run that has ended."},
    {AS_TEXT(struct event_statement, note), .optional = true, .max = 2000, .doc = "Kept with the event."},
    {0},
};

/* Fields that are not listed go with every type. */
static const struct {
    const char *name;
    unsigned needed_by, optional_for;
} uses[] = {
    {"luminance_cd_m2", OF(READOUT), 0},
    {"panel", OF(READOUT) | OF(FAILURE) | OF(REMOVE), OF(INSPECTION) | OF(PROGRESS)},
    {"equipment", OF(REASSIGN), OF(START) | OF(RESUME)},
    {"cause", OF(FAILURE) | OF(RECLASSIFY), 0},
    {"moment_unknown", 0, OF(FAILURE)},
    {"until", 0, OF(PAUSE)},
    {"event", CORRECTIONS, 0},
    {"new_at", OF(RETIME), 0},
    {"reason", CORRECTIONS, ~0U},
};

static bool check_request(const void *value, struct problem *problem)
{
    const struct event_statement *request = value;
    const char *type = choice_name(event_type_names, request->type);
    struct members members = shape_members(&event_statement_shape);

    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        const struct member *member = members_find(&members, uses[i].name);
        bool is_absent = field_is_absent(member->field, (const char *)value + member->offset);
        if (is_absent && uses[i].needed_by & 1U << request->type) {
            struct arena *arena = arena_new();
            problem_field(problem, uses[i].name, "is missing; the type %s needs %s", type,
                          field_expectation(arena, member->field));
            arena_free(arena);
            return false;
        }
        if (!is_absent && !((uses[i].needed_by | uses[i].optional_for) & 1U << request->type))
            return problem_field(problem, uses[i].name, "is given; expected none with the type %s", type);
    }
    const char *measure = progress_measure(&request->progress);
    if (measure && request->type != EVENT_PROGRESS)
        return problem_field(problem, measure, "is given; expected none with the type %s", type);
    return measure || request->type != EVENT_PROGRESS ||
           problem_field(problem, "cycles", "is missing; progress needs it, or an axis, a side or a discharge");
}

const struct shape event_statement_shape = {SHAPE_OF(event_statement), .check = check_request};

static const struct field event_request_fields[] = {
    {AS_FLATTENED(struct event_request, said, event_statement)},
    {AS_TIME(struct event_request, queued_at), .optional = true,
     .doc = "When a station put the event in its spool. It stands in for now, so a late delivery is no correction."},
    {0},
};
const struct shape event_request_shape = {SHAPE_OF(event_request), .omits_absent = true};

struct event_statement event_statement_of(enum event_type type, timestamp at)
{
    struct event_statement statement;

    shape_clear(&event_statement_shape, &statement);
    statement.type = type;
    statement.at = at;
    return statement;
}
