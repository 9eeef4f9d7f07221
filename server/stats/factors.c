#include "stats/factors.h"

#include "stats/acceleration.h"

#include <math.h>

#define TEMPERATURE .optional = true, .min = -100, .max = 1000
#define HUMIDITY .optional = true, .min = 0.1, .max = 100
#define SWING .optional = true, .min = 0.1, .max = 1000

static const char *const law_names[] = {"arrhenius", "peck", "coffin-manson", NULL};

static const struct field factor_question_fields[] = {
    {AS_CHOICE(struct factor_question, law, law_names), .positional = true,
     .doc = "For heat, for damp heat, or for thermal cycles."},
    {AS_NUMBER(struct factor_question, activation_energy_ev), .optional = true, .max = 5,
     .doc = "For arrhenius and peck."},
    {AS_NUMBER(struct factor_question, use_c), TEMPERATURE, .doc = "For arrhenius and peck."},
    {AS_NUMBER(struct factor_question, test_c), TEMPERATURE, .doc = "For arrhenius and peck."},
    {AS_NUMBER(struct factor_question, exponent), .optional = true, .max = 20,
     .doc = "Of the humidity in peck, or of the swing in coffin-manson."},
    {AS_NUMBER(struct factor_question, use_humidity_pct), HUMIDITY, .doc = "For peck."},
    {AS_NUMBER(struct factor_question, test_humidity_pct), HUMIDITY, .doc = "For peck."},
    {AS_NUMBER(struct factor_question, use_swing_c), SWING,
     .doc = "For coffin-manson: from the coldest to the hottest."},
    {AS_NUMBER(struct factor_question, test_swing_c), SWING, .doc = "For coffin-manson."},
    {0},
};

static bool check_question(const void *value, struct problem *problem)
{
    /* For each law, whether it takes each of the numbers above. */
    static const char *const takes[] = {
        [LAW_ARRHENIUS] = "yyy-----", [LAW_PECK] = "yyyyyy--", [LAW_COFFIN_MANSON] = "---y--yy"};
    const struct factor_question *question = value;
    const char *law = choice_name(law_names, question->law);

    for (size_t i = 0; takes[question->law][i]; i++) {
        const struct field *field = &factor_question_fields[i + 1];
        bool is_absent = field_is_absent(field, (const char *)value + field->offset);
        if (is_absent == (takes[question->law][i] == 'y'))
            return problem_field(problem, field->name, "is %s with the law %s",
                                 is_absent ? "missing; expected a number" : "given; expected none", law);
    }
    return true;
}

const struct shape factor_question_shape = {SHAPE_OF(factor_question), .check = check_question};

static const struct field factor_answer_fields[] = {
    {AS_NUMBER(struct factor_answer, factor), .doc = "The hours or cycles of use that one of the test stands for."},
    {AS_FLATTENED(struct factor_answer, question, factor_question)},
    {0},
};
const struct shape factor_answer_shape = {SHAPE_OF(factor_answer), .omits_absent = true};

bool factor_of(const struct factor_question *question, struct factor_answer *answer, struct problem *problem)
{
    const struct condition use = {question->use_c, question->use_humidity_pct, NAN};
    const struct condition test = {question->test_c, question->test_humidity_pct, NAN};

    answer->question = *question;
    if (question->law == LAW_ARRHENIUS)
        answer->factor = arrhenius_factor(question->activation_energy_ev, question->use_c, question->test_c);
    else if (question->law == LAW_PECK)
        answer->factor = peck_factor(question->activation_energy_ev, question->exponent, use, test);
    else
        answer->factor = coffin_manson_factor(question->exponent, question->use_swing_c, question->test_swing_c);
    return isfinite(answer->factor) || problem_set(problem, PROBLEM_INVALID, "the factor is too large for a number");
}
