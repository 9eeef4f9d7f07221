#include "reliability/mtbf_depth.h"

#include "stats/acceleration.h"
#include "stats/special.h"

#include <math.h>
#include <string.h>

#define SIGNIFICANCE 0.05
#define LAPLACE_Z 1.96 /* two-sided, at the same significance */
enum { FEWEST_FAILURES_FOR_DRIFT = 4 };

static const char *const drift_names[] = {"none", "improving", "worsening", NULL};

static const struct field code_share_fields[] = {
    {AS_TEXT(struct code_share, control_code)},
    {AS_TEXT(struct code_share, hw_revision), .optional = true},
    {AS_LIST(struct code_share, components, component)},
    {AS_BOOLEAN(struct code_share, stands_out), .doc = "It fails more than the other codes, beyond chance."},
    {AS_NUMBER(struct code_share, expected_failures), .doc = "If all codes failed alike, by its share of the hours."},
    {AS_NUMBER(struct code_share, p_value), .optional = true, .doc = "The chance of so many or more, if they did."},
    {AS_FLATTENED(struct code_share, result, mtbf_result)},
    {0},
};
static const struct shape code_share_shape = {SHAPE_OF(code_share)};

static const struct field run_factor_fields[] = {
    {AS_INTEGER(struct run_factor, run)},
    {AS_TEXT(struct run_factor, test)},
    {AS_NUMBER(struct run_factor, factor)},
    {0},
};
static const struct shape run_factor_shape = {SHAPE_OF(run_factor)};

static const struct field accelerated_mtbf_fields[] = {
    {AS_FLATTENED(struct accelerated_mtbf, result, mtbf_result)},
    {AS_TEXT(struct accelerated_mtbf, assumption)},
    {AS_STRUCT(struct accelerated_mtbf, ageing, ageing), .doc = "The model's `acceleration`."},
    {AS_LIST(struct accelerated_mtbf, factors, run_factor)},
    {0},
};
static const struct shape accelerated_mtbf_shape = {SHAPE_OF(accelerated_mtbf)};

static const struct field mtbf_depth_fields[] = {
    {AS_POINTER(struct mtbf_depth, accelerated, accelerated_mtbf),
     .doc = "Under the model's own assumption. It never changes the verdict beside it."},
    {AS_LIST(struct mtbf_depth, by_control_code, code_share)},
    {AS_CHOICE(struct mtbf_depth, drift, drift_names), .optional = true,
     .doc = "Whether failures thin out or crowd in as hours are earned; null with fewer than four."},
    {AS_NUMBER(struct mtbf_depth, laplace_z), .optional = true},

    {0},
};
const struct shape mtbf_depth_shape = {SHAPE_OF(mtbf_depth)};

/* Laplace's test, with the unit-hours earned so far as its clock. */
static void judge_drift(credit_list credits, struct exposure all, struct mtbf_depth *depth)
{
    double sum = 0;

    if (all.failures < FEWEST_FAILURES_FOR_DRIFT || all.unit_hours == 0)
        return;
    LIST_EACH (credit, credits)
        if (credit->exposure.failures)
            sum += exposure_by(credits, credit->stay->failed_at).unit_hours / all.unit_hours - 0.5;
    depth->laplace_z = sum * sqrt(12 / (double)all.failures);
    depth->drift = depth->laplace_z > LAPLACE_Z    ? DRIFT_WORSENING
                   : depth->laplace_z < -LAPLACE_Z ? DRIFT_IMPROVING
                                                   : DRIFT_NONE;
}

static int compare_codes(const void *a, const void *b)
{
    return strcmp(((const struct code_share *)a)->control_code, ((const struct code_share *)b)->control_code);
}

static struct code_share *share_of(struct arena *arena, struct mtbf_depth *depth, const char *control_code)
{
    LIST_EACH (share, depth->by_control_code)
        if (text_equal(share->control_code, control_code))
            return share;
    struct code_share *added = LIST_ADD(arena, depth->by_control_code);
    added->control_code = control_code;
    return added;
}

/* If all codes fail alike, a code's failures are binomial in its share of the hours. Each code is one more chance of a
 * false alarm, so the significance is shared among them. */
static void break_down(struct arena *arena, const struct model *model, credit_list credits, struct exposure all,
                       struct mtbf_depth *depth)
{
    LIST_EACH (credit, credits)
        if (credit->exposure.unit_hours > 0 || credit->exposure.failures)
            tally_add(&share_of(arena, depth, credit->stay->control_code)->tally, credit);
    LIST_SORT(depth->by_control_code, compare_codes);

    double code_count = (double)depth->by_control_code.count;
    LIST_EACH (share, depth->by_control_code) {
        const struct control_code *code = identity_control_code(&model->identity, share->control_code);
        struct exposure own = share->tally.all;
        double of_hours = all.unit_hours > 0 ? own.unit_hours / all.unit_hours : 0;
        share->hw_revision = code ? code->hw_revision : NULL;
        share->components = code ? code->components : (component_list){0};
        share->result =
            mtbf_judge(own, share->tally.room_temperature, model->claims.mtbf.confidence, model->claims.mtbf.hours);
        share->expected_failures = of_hours * (double)all.failures;
        share->p_value = code_count > 1 && of_hours > 0
                             ? binomial_at_most(all.failures - own.failures, (double)all.failures, 1 - of_hours)
                             : NAN;
        share->stands_out = share->p_value <= SIGNIFICANCE / code_count;
    }
}

/* A chamber that does not control humidity holds the room's air, which is drier once it is heated. */
static double factor_of_test(const struct ageing *ageing, const struct test *test)
{
    const struct condition use = {ageing->use_temperature_c, ageing->use_humidity_pct, NAN};
    const struct condition at_test = {
        test->temperature_c,
        isnan(test->humidity_pct) ? humidity_when_heated(use, test->temperature_c) : test->humidity_pct, NAN};

    return peck_factor(ageing->activation_energy_ev, isnan(ageing->humidity_exponent) ? 0 : ageing->humidity_exponent,
                       use, at_test);
}

static struct accelerated_mtbf *accelerate(struct arena *arena, const struct model *model, credit_list credits)
{
    const struct ageing *ageing = model->acceleration;
    struct accelerated_mtbf *accelerated = arena_alloc(arena, sizeof *accelerated);
    struct tally tally = {0};

    LIST_EACH (credit, credits) {
        const struct run *run = credit->run;
        struct credit scaled = *credit;
        if (credit->exposure.unit_hours + credit->doubtful_hours > 0) {
            double factor = factor_of_test(ageing, &run->conditions);
            if (!accelerated->factors.count ||
                accelerated->factors.items[accelerated->factors.count - 1].run != run->summary.id)
                *LIST_ADD(arena, accelerated->factors) =
                    (struct run_factor){run->summary.id, run->summary.test, factor};
            scaled.exposure.unit_hours *= factor;
            scaled.doubtful_hours *= factor;
        }
        tally_add(&tally, &scaled);
    }
    accelerated->ageing = *ageing;
    accelerated->result =
        mtbf_judge(tally.all, tally.room_temperature, model->claims.mtbf.confidence, model->claims.mtbf.hours);
    accelerated->assumption = arena_format(
        arena, "Assumed, not measured: every failure mechanism follows Arrhenius with %g eV, and use is at %g C%s.",
        ageing->activation_energy_ev, ageing->use_temperature_c,
        isnan(ageing->humidity_exponent) ? ""
                                         : arena_format(arena, " and %g %% RH, with Peck's exponent %g",
                                                        ageing->use_humidity_pct, ageing->humidity_exponent));
    return accelerated;
}

struct mtbf_depth mtbf_depth_of(struct arena *arena, const struct model *model, credit_list credits)
{
    struct mtbf_depth depth = {.laplace_z = NAN};
    struct exposure all = exposure_by(credits, INT64_MAX);

    depth.accelerated = model->acceleration ? accelerate(arena, model, credits) : NULL;
    break_down(arena, model, credits, all, &depth);
    judge_drift(credits, all, &depth);

    return depth;
}
