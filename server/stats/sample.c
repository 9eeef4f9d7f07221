#include "stats/sample.h"

#include <math.h>

enum { BIN_COUNT = 4096, CONDENSE_FROM_ROWS = 8 * BIN_COUNT };

/* Weighted sums of the powers 0 to 3 of the distance from the bin's middle, in bin widths. */
struct bin {
    double sums[4];
};

static void choose_time_scale(const struct life_data *data, struct sample *sample)
{
    double least = INFINITY;
    double most = 0;

    for (size_t row = 0; row < data->row_count; row++) {
        double low = data->lower[row] > 0 ? data->lower[row] : data->upper[row];
        double high = isfinite(data->upper[row]) ? data->upper[row] : data->lower[row];
        least = low < least ? low : least;
        most = high > most ? high : most;
    }
    sample->log_centre = most > 0 ? (log(least) + log(most)) / 2 : 0;
    sample->log_unit = most > least ? log(most / least) / 2 : 1;
}

static void choose_stress_scales(const struct life_data *data, struct condition use, struct sample *sample)
{
    for (enum stress stress = 0; stress < STRESS_COUNT; stress++) {
        if (!data->stress[stress] || isnan(condition_get(use, stress)))
            continue;
        double least = INFINITY;
        double most = -INFINITY;
        for (size_t row = 0; row < data->row_count; row++) {
            least = fmin(least, data->stress[stress][row]);
            most = fmax(most, data->stress[stress][row]);
        }
        double range = fabs(stress_term(stress, most) - stress_term(stress, least));
        sample->stress_units[sample->stress_count] = range > 0 ? range : 1;
        sample->stresses[sample->stress_count++] = stress;
    }
}

static void add_to_bin(struct bin *bins, double y, double weight)
{
    double place = (y + 1) * (BIN_COUNT / 2.0);
    int index = place < 0 ? 0 : place >= BIN_COUNT ? BIN_COUNT - 1 : (int)place;
    double distance = place - index - 0.5;

    for (int power = 0; power < 4; power++) {
        bins[index].sums[power] += weight;
        weight *= distance;
    }
}

/* The two-point Gauss rule of the bin's own distribution. */
static void add_bin(struct arena *arena, observation_list *observations, const struct bin *bin, double middle,
                    double width)
{
    double weight = bin->sums[0];
    double mean = bin->sums[1] / weight;
    double variance = bin->sums[2] / weight - mean * mean;
    double third_moment = bin->sums[3] / weight - 3 * mean * variance - mean * mean * mean;

    if (variance < 1e-9) {
        *LIST_ADD(arena, *observations) = (struct observation){.y = middle + width * mean, .weight = weight};
        return;
    }
    double shift = third_moment / (2 * variance);
    double reach = sqrt(shift * shift + variance);
    for (int side = -1; side <= 1; side += 2)
        *LIST_ADD(arena, *observations) = (struct observation){.y = middle + width * (mean + shift + side * reach),
                                                               .weight = weight * (reach - side * shift) / (2 * reach)};
}

static void add_row(struct arena *arena, struct sample *sample, const struct life_data *data, size_t row, double y,
                    struct condition use)
{
    enum censoring censoring = life_censoring(data, row);
    struct observation *observation = LIST_ADD(arena, sample->observations[censoring]);

    observation->y = y;
    observation->weight = life_count(data, row);
    if (censoring == CENSORING_INTERVAL)
        observation->y_upper = y + log(data->upper[row] / data->lower[row]) / sample->log_unit;
    for (size_t i = 0; i < sample->stress_count; i++) {
        enum stress stress = sample->stresses[i];
        observation->x[i] =
            (stress_term(stress, data->stress[stress][row]) - stress_term(stress, condition_get(use, stress))) /
            sample->stress_units[i];
    }
}

struct sample sample_prepare(struct arena *arena, const struct life_data *data, struct condition use, bool may_condense)
{
    struct sample sample = {.totals = life_totals_of(data)};

    choose_time_scale(data, &sample);
    choose_stress_scales(data, use, &sample);
    bool condenses = may_condense && !sample.stress_count && data->row_count >= CONDENSE_FROM_ROWS;
    struct bin *bins = condenses ? arena_array(arena, (size_t)CENSORING_INTERVAL * BIN_COUNT, sizeof *bins) : NULL;
    double per_log_unit = 1 / sample.log_unit;

    for (size_t row = 0; row < data->row_count; row++) {
        enum censoring censoring = life_censoring(data, row);
        double time = censoring == CENSORING_LEFT ? data->upper[row] : data->lower[row];
        double weight = life_count(data, row);
        if (time == 0 || weight == 0) /* units that are running at time 0 say nothing */
            continue;
        double log_time = log(time);
        double y = (log_time - sample.log_centre) * per_log_unit;
        sample.log_exact_sum += censoring == CENSORING_NONE ? weight * log_time : 0;
        if (bins && censoring != CENSORING_INTERVAL)
            add_to_bin(&bins[censoring * BIN_COUNT], y, weight);
        else
            add_row(arena, &sample, data, row, y, use);
    }

    sample.bin_width = bins ? 2.0 / BIN_COUNT : 0;
    for (int i = 0; bins && i < CENSORING_INTERVAL * BIN_COUNT; i++)
        if (bins[i].sums[0] > 0)
            add_bin(arena, &sample.observations[i / BIN_COUNT], &bins[i], (i % BIN_COUNT + 0.5) * sample.bin_width - 1,
                    sample.bin_width);
    return sample;
}
