/* Turnbull's estimate. Plain self-consistency (EM) steps crawl, so each is followed by a step of the iterative convex
 * minorant, as Wellner and Zhan proposed. */
#include "stats/nonparametric.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 1e-9
#define MAX_WORK 4e8 /* rows times iterations */
enum { MAX_ITERATIONS = 20000, MAX_HALVINGS = 20 };

/* Where a row's range opens or closes. At one time: an exact failure opens, all close, and then the others open. */
struct edge {
    double time;
    enum { OPENS_AT, CLOSES, OPENS_AFTER } kind;
    size_t row;
};

/* A row covers the stretches from `first` up to but not including `end`. */
struct cover {
    size_t first, end;
    double weight;
};

struct estimate {
    LIST_OF(struct cover) covers;
    turnbull_curve stretches;
    double units;
    double *failed_before; /* the distribution function before each stretch, and 1 at the end */
    double *trial, *slope, *curvature;
    size_t *block_starts;
};

static int compare_edges(const void *a, const void *b)
{
    const struct edge *first = a;
    const struct edge *second = b;

    return first->time != second->time ? COMPARE(first->time, second->time) : COMPARE(first->kind, second->kind);
}

/* Probability can only lie where an opening edge is directly followed by a closing one. */
static void find_stretches(struct arena *arena, const struct life_data *data, struct estimate *estimate)
{
    LIST_OF(struct edge) edges = {0};

    for (size_t row = 0; row < data->row_count; row++) {
        if (life_count(data, row) == 0)
            continue;
        size_t cover = estimate->covers.count;
        LIST_ADD(arena, estimate->covers)->weight = life_count(data, row);
        estimate->units += life_count(data, row);
        *LIST_ADD(arena, edges) = (struct edge){
            data->lower[row], life_censoring(data, row) == CENSORING_NONE ? OPENS_AT : OPENS_AFTER, cover};
        *LIST_ADD(arena, edges) = (struct edge){data->upper[row], CLOSES, cover};
    }
    LIST_SORT(edges, compare_edges);
    for (size_t i = 0; estimate->covers.items && i < edges.count; i++) {
        const struct edge *edge = &edges.items[i];
        if (i > 0 && edge->kind == CLOSES && edge[-1].kind != CLOSES)
            *LIST_ADD(arena, estimate->stretches) = (struct turnbull_step){edge[-1].time, edge->time};
        struct cover *cover = &estimate->covers.items[edge->row];
        *(edge->kind == CLOSES ? &cover->end : &cover->first) = estimate->stretches.count;
    }
}

static double log_likelihood(const struct estimate *estimate, const double *failed_before)
{
    double sum = 0;

    LIST_EACH (cover, estimate->covers)
        sum += cover->weight * log(failed_before[cover->end] - failed_before[cover->first]);
    return sum;
}

/* By each value of the distribution function. */
static void differentiate(struct estimate *estimate)
{
    memset(estimate->slope, 0, (estimate->stretches.count + 1) * sizeof *estimate->slope);
    memset(estimate->curvature, 0, (estimate->stretches.count + 1) * sizeof *estimate->curvature);
    LIST_EACH (cover, estimate->covers) {
        double inverse = 1 / (estimate->failed_before[cover->end] - estimate->failed_before[cover->first]);
        estimate->slope[cover->end] += cover->weight * inverse;
        estimate->slope[cover->first] -= cover->weight * inverse;
        estimate->curvature[cover->end] += cover->weight * inverse * inverse;
        estimate->curvature[cover->first] += cover->weight * inverse * inverse;
    }
}

/* Yields by how much any stretch wanted to grow, which is 0 at the maximum. */
static double take_em_step(struct estimate *estimate)
{
    double *failed_before = estimate->failed_before;
    double growth = 0;
    double greatest = 0;
    double old_before = 0;

    differentiate(estimate);
    for (size_t i = 0; i < estimate->stretches.count; i++) {
        double probability = failed_before[i + 1] - old_before;
        growth -= estimate->slope[i] / estimate->units;
        greatest = fmax(greatest, growth);
        old_before = failed_before[i + 1];
        failed_before[i + 1] = failed_before[i] + probability * growth;
    }
    return greatest - 1;
}

/* The rising sequence nearest to `trial`, weighted by the curvature: adjacent violators are pooled. */
static void make_rising(struct estimate *estimate)
{
    double *values = estimate->trial;
    double *weights = estimate->curvature;
    size_t *starts = estimate->block_starts;
    size_t blocks = 0;

    for (size_t i = 1; i < estimate->stretches.count; i++) {
        for (starts[blocks++] = i; blocks > 1 && values[starts[blocks - 2]] > values[starts[blocks - 1]]; blocks--) {
            size_t kept = starts[blocks - 2];
            size_t merged = starts[blocks - 1];
            values[kept] =
                (values[kept] * weights[kept] + values[merged] * weights[merged]) / (weights[kept] + weights[merged]);
            weights[kept] += weights[merged];
        }
    }
    for (size_t end = estimate->stretches.count; blocks; end = starts[--blocks]) {
        double value = fmin(fmax(values[starts[blocks - 1]], 0), 1);
        for (size_t i = starts[blocks - 1]; i < end; i++)
            values[i] = value;
    }
}

static void take_minorant_step(struct estimate *estimate)
{
    size_t count = estimate->stretches.count;
    double before = log_likelihood(estimate, estimate->failed_before);

    differentiate(estimate);
    for (size_t i = 0; i <= count; i++)
        estimate->trial[i] =
            estimate->failed_before[i] + (i && i < count ? estimate->slope[i] / estimate->curvature[i] : 0);
    make_rising(estimate);
    for (int halving = 0; halving < MAX_HALVINGS; halving++) {
        if (log_likelihood(estimate, estimate->trial) >= before - 1e-14 * fabs(before)) {
            memcpy(estimate->failed_before, estimate->trial, (count + 1) * sizeof *estimate->trial);
            return;
        }
        for (size_t i = 0; i <= count; i++)
            estimate->trial[i] = (estimate->trial[i] + estimate->failed_before[i]) / 2;
    }
}

static bool maximise(struct arena *arena, struct estimate *estimate)
{
    size_t count = estimate->stretches.count;

    estimate->failed_before = arena_array(arena, count + 1, sizeof(double));
    estimate->trial = arena_array(arena, count + 1, sizeof(double));
    estimate->slope = arena_array(arena, count + 1, sizeof(double));
    estimate->curvature = arena_array(arena, count + 1, sizeof(double));
    estimate->block_starts = arena_array(arena, count + 1, sizeof(size_t));
    for (size_t i = 1; i <= count; i++)
        estimate->failed_before[i] = (double)i / (double)count;
    for (int i = 0; i < MAX_ITERATIONS && i * (double)estimate->covers.count < MAX_WORK; i++) {
        if (take_em_step(estimate) < TOLERANCE)
            return true;
        take_minorant_step(estimate);
    }
    return false;
}

bool turnbull(struct arena *arena, const struct life_data *data, turnbull_curve *curve)
{
    struct arena *scratch = arena_new();
    struct estimate estimate = {0};

    find_stretches(scratch, data, &estimate);
    bool is_settled = maximise(scratch, &estimate);
    for (size_t i = 0; is_settled && i < estimate.stretches.count; i++) {
        struct turnbull_step step = estimate.stretches.items[i];
        step.probability = estimate.failed_before[i + 1] - estimate.failed_before[i];
        step.survival = i + 1 < estimate.stretches.count ? 1 - estimate.failed_before[i + 1] : 0;
        if (isfinite(step.to) && step.probability > TOLERANCE / estimate.units)
            *LIST_ADD(arena, *curve) = step;
    }
    arena_free(scratch);
    return is_settled;
}
