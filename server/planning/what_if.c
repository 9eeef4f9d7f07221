#include "planning/what_if.h"

static const struct field supposed_outage_fields[] = {
    {AS_TEXT(struct supposed_outage, equipment)},
    {AS_TIME(struct supposed_outage, from), .optional = true, .doc = "Now by default, which stops the runs in it."},
    {AS_TIME(struct supposed_outage, until), .optional = true, .doc = "Absent for good."},
    {0},
};
static const struct shape supposed_outage_shape = {SHAPE_OF(supposed_outage), .omits_absent = true};

static const struct field supposed_terms_fields[] = {
    {AS_INTEGER(struct supposed_terms, run), .optional = true},
    {AS_INTEGER(struct supposed_terms, request), .optional = true, .doc = "For all its runs."},
    {AS_INTEGER(struct supposed_terms, priority), .optional = true, .min = 1, .max = 100},
    {AS_TIME(struct supposed_terms, due), .optional = true},
    {0},
};
static const struct shape supposed_terms_shape = {SHAPE_OF(supposed_terms), .omits_absent = true};

static const struct field what_if_fields[] = {
    {AS_LIST(struct what_if, outages, supposed_outage), .optional = true},
    {AS_LIST(struct what_if, equipment, equipment), .optional = true, .doc = "Added, or instead of that with its id."},
    {AS_LIST(struct what_if, terms, supposed_terms), .optional = true},
    {0},
};
const struct shape what_if_shape = {SHAPE_OF(what_if), .omits_absent = true};

static void suppose_equipment(struct arena *arena, const struct equipment *supposed, struct outlook *outlook)
{
    struct equipment *known = outlook_equipment(outlook, supposed->id);
    const char *id = known ? known->id : supposed->id;

    if (!known)
        known = LIST_ADD(arena, outlook->equipment);
    *known = *supposed;
    known->id = id;
}

static bool suppose_outage(struct arena *arena, const struct supposed_outage *supposed, struct outlook *outlook,
                           struct problem *problem)
{
    struct equipment *equipment = outlook_equipment(outlook, supposed->equipment);
    struct outage outage = {timestamp_later(supposed->from, outlook->now), supposed->until};

    if (!equipment)
        return problem_field(problem, "equipment", "is %s; expected an id of /v1/equipment",
                             text_quote(supposed->equipment).text);
    if (outage.until != NO_TIME && outage.until <= outage.from)
        return problem_field(problem, "until", "is %s; expected a time after its start",
                             timestamp_text(outage.until).text);
    *LIST_ADD(arena, equipment->maintenance) = outage;
    LIST_EACH (run, outlook->runs)
        if (outage.from == outlook->now && run_current_place(run) &&
            text_equal(run_current_place(run)->equipment, equipment->id))
            run->summary.state = RUN_PAUSED;
    return true;
}

static bool suppose_terms(const struct supposed_terms *supposed, const struct outlook *outlook, struct problem *problem)
{
    bool is_found = false;

    LIST_EACH (run, outlook->runs) {
        struct run_summary *summary = &run->summary;
        if (summary->id != supposed->run &&
            (supposed->request == NO_INTEGER || summary->origin.request != supposed->request))
            continue;
        is_found = true;
        if (supposed->priority != NO_INTEGER)
            summary->terms.priority = supposed->priority;
        if (supposed->due != NO_TIME)
            summary->terms.due = supposed->due;
    }
    return is_found || problem_field(problem, "", "names no run or request that is still open");
}

static bool apply(struct arena *arena, const struct what_if *what_if, struct outlook *outlook, struct problem *problem)
{
    LIST_EACH (equipment, what_if->equipment)
        suppose_equipment(arena, equipment, outlook);
    for (size_t i = 0; i < what_if->outages.count; i++)
        if (!suppose_outage(arena, &what_if->outages.items[i], outlook, problem))
            return problem_within_list(problem, "outages", i);
    for (size_t i = 0; i < what_if->terms.count; i++)
        if (!suppose_terms(&what_if->terms.items[i], outlook, problem))
            return problem_within_list(problem, "terms", i);
    return true;
}

bool what_if_apply(struct arena *arena, const struct what_if *what_if, struct outlook *outlook, struct problem *problem)
{
    if (apply(arena, what_if, outlook, problem))
        return true;
    problem_within(problem, "what_if");
    return false;
}
