#include "reliability/assessment.h"

static const struct field model_mtbf_fields[] = {
    {AS_FLATTENED(struct model_mtbf, subject, subject)},
    {AS_FLATTENED(struct model_mtbf, result, mtbf_result)},
    {AS_NUMBER(struct model_mtbf, room_temperature_unit_hours),
     .doc = "Behind upper_bound_hours; includes hours left out only for being in doubt."},
    {AS_INTEGER(struct model_mtbf, room_temperature_failures)},
    {AS_TEXT(struct model_mtbf, method)},
    {AS_TEXTS(struct model_mtbf, assumptions)},
    {AS_FLATTENED(struct model_mtbf, evidence, evidence)},
    {AS_FLATTENED(struct model_mtbf, depth, mtbf_depth)},
    {0},
};
const struct shape model_mtbf_shape = {SHAPE_OF(model_mtbf)};

static const struct field model_life_fields[] = {
    {AS_FLATTENED(struct model_life, subject, subject)},
    {AS_FLATTENED(struct model_life, report, life_report)},
    {0},
};
const struct shape model_life_shape = {SHAPE_OF(model_life)};

static const struct field model_lamp_life_fields[] = {
    {AS_FLATTENED(struct model_lamp_life, subject, subject)},
    {AS_FLATTENED(struct model_lamp_life, report, lamp_report)},
    {AS_LIST(struct model_lamp_life, left_out, lamp_left_out)},
    {0},
};
const struct shape model_lamp_life_shape = {SHAPE_OF(model_lamp_life)};

static const char *assumptions[] = {
    "The failure rate is constant, and panels fail independently.",
    "A powered hour at 25 C or warmer counts as one hour of use; heat earns no extra credit.",
    "Failures of the lamp or LEDs, and failures under ESD or in unpowered tests, are outside the claim.",
    "Only steady runs at room temperature can refute the claim.",
};

struct model_mtbf assess_mtbf(struct arena *arena, struct subject subject, const struct model *model, run_list runs)
{
    struct model_mtbf mtbf = {subject, .method = MTBF_METHOD, .assumptions = {assumptions, COUNT_OF(assumptions)}};

    mtbf.evidence = evidence_gather(arena, model->id, runs);
    const struct tally *tally = &mtbf.evidence.tally;
    mtbf.result =
        mtbf_judge(tally->all, tally->room_temperature, model->claims.mtbf.confidence, model->claims.mtbf.hours);
    mtbf.room_temperature_unit_hours = tally->room_temperature.unit_hours;
    mtbf.room_temperature_failures = tally->room_temperature.failures;
    mtbf.depth = mtbf_depth_of(arena, model, mtbf.evidence.credits);
    return mtbf;
}

bool assess_life(struct arena *arena, panel_life_list lives, const struct life_options *options,
                 struct life_report *report, struct problem *problem)
{
    life_row_list rows = {0};

    LIST_EACH (life, lives)
        *LIST_ADD(arena, rows) = life->row;
    struct life_data data = life_data_from_rows(arena, rows);
    if (!life_analyse(arena, &data, options, report, problem))
        return false;
    *LIST_ADD(arena, report->notes) =
        "A panel's time is its powered hours at any temperature, up to its first failure. Backlight failures are among "
        "the failures here, so the MTBF is not that of the claim.";
    return true;
}

struct model_lamp_life assess_lamp_life(struct arena *arena, struct subject subject, const struct lab_lamps *lamps,
                                        struct lamp_view view)
{
    struct model_lamp_life life = {subject, lab_lamps_analyse(arena, lamps, view)};

    LIST_EACH (entry, lamps->left_out)
        *LIST_ADD(arena, life.left_out) = *entry;
    return life;
}
