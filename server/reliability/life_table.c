#include "reliability/life_table.h"

#include "reliability/columns.h"

#include <math.h>
#include <string.h>

#define LONGEST_TIME 1e100
#define SHORTEST_TIME 1e-100
#define TIME_UNITS NAMES("*", "h", "hr", "hrs", "hours", "days", "cycles", "km", "s")

enum { LOWER, UPPER, TIME, STATUS, COUNT, CAUSE, FIRST_STRESS, COLUMN_COUNT = FIRST_STRESS + STRESS_COUNT };
enum meaning { MEANS_FAILED = 1, MEANS_RUNNING, MEANS_YES, MEANS_NO };

static const struct field life_table_options_fields[] = {
    {AS_TEXT(struct life_table_options, failed_value), .optional = true,
     .doc = "What stands for a failure in the status column, such as 1 or 0."},
    {AS_FLATTENED(struct life_table_options, table, table_options)},
    {0},
};
const struct shape life_table_options_shape = {SHAPE_OF(life_table_options)};

struct reading_state {
    struct arena *arena;
    struct problem *problem;
    const struct table_request *source;
    const char *failed_value;
    struct table table;
    struct column *columns;
};

static bool is_among(const char *word, const char *const *words)
{
    size_t length = strlen(word);

    length -= length > 1 && word[length - 1] == '.';
    for (; *words; words++)
        if (strlen(*words) == length && strncasecmp(word, *words, length) == 0)
            return true;
    return false;
}

static enum meaning meaning_of(const char *word)
{
    if (is_among(word, NAMES("f", "fail", "failed", "failure", "event", "dead", "died", "exact", "ng")))
        return MEANS_FAILED;
    if (is_among(word, NAMES("s", "susp", "suspended", "suspension", "c", "censored", "right", "right censored",
                             "running", "survived", "survivor", "alive", "working", "ok", "pass", "passed")))
        return MEANS_RUNNING;
    if (is_among(word, NAMES("1", "1.0", "y", "yes", "true")))
        return MEANS_YES;
    return is_among(word, NAMES("0", "0.0", "n", "no", "false")) ? MEANS_NO : 0;
}

/* Under "censored" or "status", one package's 1 is another's 0. Under "censored", a yes in words is clear. */
static enum meaning meaning_under(const char *heading, const char *word)
{
    enum meaning meaning = meaning_of(word);
    bool is_yes = meaning == MEANS_YES;

    if (meaning != MEANS_YES && meaning != MEANS_NO)
        return meaning;
    if (is_among(heading, NAMES("failed", "failure", "fail", "event", "dead", "observed")))
        return is_yes ? MEANS_FAILED : MEANS_RUNNING;
    if (is_among(heading, NAMES("suspended", "survived", "running")) ||
        (is_among(heading, NAMES("censored")) && !strchr(DIGITS, word[0])))
        return is_yes ? MEANS_RUNNING : MEANS_FAILED;
    return meaning;
}

/* As 1, 1.0 and TRUE are, which a spreadsheet turns into each other. */
static bool is_same_value(const char *word, const char *other)
{
    enum meaning meaning = meaning_of(word);

    return strcasecmp(word, other) == 0 || (meaning && meaning == meaning_of(other));
}

/* With the option, every other word must be one and the same, so that a slip cannot pass for a survivor. */
static bool read_status(const struct reading_state *state, size_t row, const char **running_word, bool *has_failed)
{
    const struct column *status = &state->columns[STATUS];
    const char *word = status->texts[row];
    enum meaning meaning = meaning_under(status->matched_name, word);

    if (state->failed_value) {
        *has_failed = is_same_value(word, state->failed_value);
        *running_word = *running_word || *has_failed ? *running_word : word;
        if (!*has_failed && (meaning == MEANS_FAILED && meaning_of(word) == MEANS_FAILED))
            return table_refuse(&state->table, row, state->problem,
                                "%s is %s, which reads as a failure; expected %s for one", status->matched_name,
                                text_quote(word).text, text_quote(state->failed_value).text);
        return *has_failed || is_same_value(word, *running_word) ||
               table_refuse(&state->table, row, state->problem, "%s is %s; expected %s for a failure or %s, as above",
                            status->matched_name, text_quote(word).text, text_quote(state->failed_value).text,
                            text_quote(*running_word).text);
    }
    *has_failed = meaning == MEANS_FAILED;
    if (meaning == MEANS_FAILED || meaning == MEANS_RUNNING)
        return true;
    if (meaning)
        return table_refuse(&state->table, row, state->problem,
                            "%s is %s, and it is unclear whether that is a failure; say which value is with %s or %s",
                            status->matched_name, text_quote(word).text,
                            table_option_hint(state->arena, state->source, "failed_value", "1"),
                            table_option_hint(state->arena, state->source, "failed_value", "0"));
    return table_refuse(&state->table, row, state->problem,
                        "%s is %s; expected F or failed, S or suspended, or the failures' value given as %s",
                        status->matched_name, text_quote(word).text,
                        table_option_hint(state->arena, state->source, "failed_value", "VALUE"));
}

/* Time and status. A `lower` beside them is the last inspection before a failure. */
static bool ranges_from_status(const struct reading_state *state, double **lower, double **upper)
{
    const struct column *columns = state->columns;
    const char *running_word = NULL;
    const char *last_word = NULL;
    bool has_failed = true;

    *lower = columns[TIME].numbers;
    *upper = arena_array(state->arena, state->table.row_count, sizeof **upper);
    for (size_t row = 0; row < state->table.row_count; row++) {
        if (columns[STATUS].matched_name && columns[STATUS].texts[row] != last_word) {
            if (!read_status(state, row, &running_word, &has_failed))
                return false;
            last_word = columns[STATUS].texts[row];
        }
        (*upper)[row] = has_failed ? (*lower)[row] : INFINITY;
        if (has_failed && columns[LOWER].matched_name && !isnan(columns[LOWER].numbers[row]))
            (*lower)[row] = columns[LOWER].numbers[row];
    }
    if (state->failed_value && running_word && state->table.row_count > 0) {
        bool any_failed = false;
        for (size_t row = 0; row < state->table.row_count; row++)
            any_failed |= isfinite((*upper)[row]);
        if (!any_failed && !meaning_of(state->failed_value))
            return problem_field(state->problem, "failed_value", "is %s, which no row has",
                                 text_quote(state->failed_value).text);
    }
    return true;
}

static bool settle_range(const struct reading_state *state, size_t row, double *lower, double *upper)
{
    const struct table *table = &state->table;

    if (isnan(*lower) && !isfinite(*upper))
        return table_refuse(table, row, state->problem, "there is no time; expected lower, upper or both");
    *lower = isnan(*lower) ? 0 : *lower;
    *upper = isnan(*upper) ? INFINITY : *upper;
    if (*upper < *lower)
        return table_refuse(table, row, state->problem,
                            "the failure lies from %s to %s; expected the earlier time first", text_exact(*lower).text,
                            text_exact(*upper).text);
    if (*upper < SHORTEST_TIME || (*lower > 0 && *lower < SHORTEST_TIME) || (isfinite(*upper) && *upper > LONGEST_TIME))
        return table_refuse(table, row, state->problem,
                            "the time is %s; expected more than 0. For a unit that was dead at its first "
                            "inspection, give lower 0 and that inspection as upper",
                            text_exact(*upper).text);
    return true;
}

/* A status beside lower and upper is not needed, but a failure that it states must not pass for a survivor. */
static bool check_status_agrees(const struct reading_state *state)
{
    const struct column *status = &state->columns[STATUS];

    for (size_t row = 0; status->matched_name && row < state->table.row_count; row++) {
        const char *word = status->texts[row];
        bool has_failed = state->failed_value ? is_same_value(word, state->failed_value)
                                              : meaning_under(status->matched_name, word) == MEANS_FAILED;
        if (has_failed && !isfinite(state->columns[UPPER].numbers[row]))
            return table_refuse(&state->table, row, state->problem,
                                "%s is %s, but without an upper time the unit is still running; expected the time of "
                                "the failure as upper",
                                status->matched_name, text_quote(word).text);
    }
    return true;
}

static bool check_counts(const struct reading_state *state)
{
    const struct column *count = &state->columns[COUNT];
    double units = 0;

    for (size_t row = 0; count->matched_name && row < state->table.row_count; row++) {
        double value = count->numbers[row];
        if (value < 0 || value > 1e9 || value != (double)(int64_t)value)
            return table_refuse(&state->table, row, state->problem,
                                "%s is %s; expected a whole number of units, up to 1,000,000,000", count->matched_name,
                                text_exact(value).text);
        units += value;
    }
    return !count->matched_name || units > 0 ||
           problem_set(state->problem, PROBLEM_INVALID, "every count is 0; expected some units");
}

static bool check_layout(const struct reading_state *state, text_list *notes)
{
    const struct column *columns = state->columns;
    bool has_range = columns[LOWER].matched_name && columns[UPPER].matched_name;

    if (!has_range && !columns[TIME].matched_name)
        return problem_set(state->problem, PROBLEM_INVALID,
                           "the table has no times; expected the columns lower and upper, or time and status");
    if (!has_range && columns[UPPER].matched_name)
        return problem_set(state->problem, PROBLEM_INVALID,
                           "the table has the column %s but no lower; expected lower and upper, or time and status",
                           columns[UPPER].matched_name);
    if (has_range && (columns[TIME].matched_name || columns[STATUS].matched_name))
        *LIST_ADD(state->arena, *notes) =
            "The columns lower and upper are used, and not the time or status beside them.";
    if (has_range || columns[STATUS].matched_name)
        return true;
    if (state->failed_value)
        return problem_field(state->problem, "failed_value", "is given, but the table has no column named status");
    *LIST_ADD(state->arena, *notes) = "There is no status column, so every time is taken as a failure.";
    return true;
}

static bool take_data(const struct reading_state *state, struct life_data *data)
{
    const struct column *columns = state->columns;
    bool has_range = columns[LOWER].matched_name && columns[UPPER].matched_name;
    double *lower = columns[LOWER].numbers;
    double *upper = columns[UPPER].numbers;

    if (!column_check_range(&state->table, &columns[LOWER], 0, LONGEST_TIME, "a time of 0 or more", state->problem) ||
        !column_check_range(&state->table, &columns[TIME], 0, LONGEST_TIME, "a time of 0 or more", state->problem) ||
        !check_counts(state) || !(has_range ? check_status_agrees(state) : ranges_from_status(state, &lower, &upper)))
        return false;
    for (size_t row = 0; row < state->table.row_count; row++)
        if (!settle_range(state, row, &lower[row], &upper[row]))
            return false;

    *data =
        (struct life_data){state->table.row_count, lower, upper, columns[COUNT].numbers, .cause = columns[CAUSE].texts};
    for (enum stress stress = 0; stress < STRESS_COUNT; stress++) {
        if (!column_settle_stress(&state->table, &state->columns[FIRST_STRESS + stress], stress, state->problem))
            return false;
        data->stress[stress] = columns[FIRST_STRESS + stress].numbers;
    }
    return true;
}

bool life_table_read(struct arena *arena, struct table_request source, const char *failed_value, struct life_data *data,
                     text_list *notes, struct problem *problem)
{
    struct column columns[COLUMN_COUNT + 1] = {
        [LOWER] = {"lower", COLUMN_NUMBER, NAMES("left", "lower_bound", "last_inspected", "last_good"), TIME_UNITS,
                   .may_be_empty = true},
        [UPPER] = {"upper", COLUMN_NUMBER, NAMES("right", "upper_bound"), TIME_UNITS, .may_be_empty = true,
                   .may_be_infinite = true},
        [TIME] = {"time", COLUMN_NUMBER,
                  NAMES("times", "hours", "life", "lifetime", "age", "duration", "cycles", "days", "ttf",
                        "time_to_failure", "failure_time", "state_end_time"),
                  TIME_UNITS},
        [STATUS] = {"status", COLUMN_TEXT,
                    NAMES("state", "f_or_s", "fs", "state_f_or_s", "censored", "censor", "censoring", "cens", "failed",
                          "failure", "fail", "event", "dead", "observed", "suspended", "survived", "running", "result",
                          "outcome", "ok_ng", "ng_ok", "pass_fail", "judgement", "verdict"),
                    NAMES("*")},
        [COUNT] = {"count", COLUMN_NUMBER, NAMES("quantity", "qty", "frequency", "freq", "number_in_state")},
        [CAUSE] = {"cause", COLUMN_TEXT, NAMES("mode", "failure_mode", "failure_cause"), .may_be_empty = true},
    };
    struct reading_state state = {arena, problem, &source, failed_value, .columns = columns};

    for (enum stress stress = 0; stress < STRESS_COUNT; stress++)
        columns[FIRST_STRESS + stress] = stress_column(stress);
    return columns_read(arena, source, columns, &state.table, notes, problem) && check_layout(&state, notes) &&
           take_data(&state, data);
}
