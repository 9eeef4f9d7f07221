#include "stats/decay.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#define LEAST_EXPONENT 0.1
#define GREATEST_EXPONENT 5.0
#define GOLDEN_SHARE 0.38196601125010515
enum { EXPONENT_GRID = 24, GOLDEN_STEPS = 45 };
enum { STEPS_PER_DOUBLING = 24, SHARED_STEPS = 3 * STEPS_PER_DOUBLING };

const char *const path_names[] = {"exponential", "linear", "stretched", NULL};
const char *const verdict_path_names[] = {"exponential", "linear", "stretched", "cautious", NULL};

int path_parameter_count(enum path path)
{
    return path == PATH_STRETCHED ? 3 : 2;
}

static double abscissa(const struct path_fit *fit, double hours)
{
    return fit->exponent == 1 ? hours / fit->hours_unit : pow(hours / fit->hours_unit, fit->exponent);
}

/* Sets intercept and fall, and yields the squared error on the scale of the fit. */
static double fit_line(readout_list readings, struct path_fit *fit)
{
    double count = 0, mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;

    LIST_EACH (reading, readings) {
        double x = abscissa(fit, reading->hours);
        double y = fit->path == PATH_LINEAR ? reading->value : log(reading->value);
        double dx = x - mean_x;
        double dy = y - mean_y;
        count++;
        mean_x += dx / count;
        mean_y += dy / count;
        xx += dx * (x - mean_x);
        xy += dx * (y - mean_y);
        yy += dy * (y - mean_y);
    }
    fit->fall = -xy / xx;
    fit->intercept = mean_y + fit->fall * mean_x;
    return yy + fit->fall * xy;
}

static double error_at(readout_list readings, struct path_fit *fit, double log_exponent)
{
    fit->exponent = exp(log_exponent);
    return fit_line(readings, fit);
}

/* A grid first, since noisy readings can have more than one local best. */
static void fit_exponent(readout_list readings, struct path_fit *fit)
{
    const double least = log(LEAST_EXPONENT);
    const double step = log(GREATEST_EXPONENT / LEAST_EXPONENT) / EXPONENT_GRID;
    double best = 0;
    double best_error = error_at(readings, fit, best);

    for (int i = 0; i <= EXPONENT_GRID; i++) {
        double error = error_at(readings, fit, least + i * step);
        best = error < best_error ? least + i * step : best;
        best_error = fmin(error, best_error);
    }
    double low = fmax(best - step, least);
    double high = fmin(best + step, log(GREATEST_EXPONENT));
    for (int i = 0; i < GOLDEN_STEPS; i++) {
        double trial = best + GOLDEN_SHARE * (high - best > best - low ? high - best : low - best);
        double error = error_at(readings, fit, trial);
        if (error < best_error) {
            *(trial > best ? &low : &high) = best;
            best = trial;
            best_error = error;
        } else {
            *(trial > best ? &high : &low) = trial;
        }
    }
    error_at(readings, fit, best);
}

static size_t count_times(readout_list readings)
{
    size_t times = 0;

    for (size_t i = 0; i < readings.count; i++)
        times += i == 0 || readings.items[i].hours > readings.items[i - 1].hours;
    return times;
}

static void sum_errors(readout_list readings, struct path_fit *fit)
{
    LIST_EACH (reading, readings) {
        double fitted = fit->intercept - fit->fall * abscissa(fit, reading->hours);
        double error = reading->value - (fit->path == PATH_LINEAR ? fitted : exp(fitted));
        fit->squared_error += error * error;
    }
}

struct path_fit path_fit_of(readout_list readings, enum path path)
{
    if (count_times(readings) < (path == PATH_STRETCHED ? 4 : 2))
        return (struct path_fit){0};

    struct path_fit fit = {path, .exponent = 1, .hours_unit = readings.items[readings.count - 1].hours};
    if (path == PATH_STRETCHED)
        fit_exponent(readings, &fit);
    else
        fit_line(readings, &fit);
    sum_errors(readings, &fit);
    return fit;
}

static double shared_exponent_at(int step)
{
    return exp2(1 - (double)step / STEPS_PER_DOUBLING);
}

static struct path_fit cautious_start(readout_list readings, double exponent)
{
    return (struct path_fit){PATH_CAUTIOUS, .exponent = exponent,
                             .hours_unit = readings.items[readings.count - 1].hours};
}

/* By the profile of the squared error, down from 2. */
double greatest_shared_exponent(const readout_list *lamps, size_t lamp_count, double confidence)
{
    double errors[SHARED_STEPS + 1] = {0};
    double least_error = INFINITY;
    double degrees = -1;
    int step = 0;

    for (const readout_list *readings = lamps; readings < lamps + lamp_count; readings++) {
        if (count_times(*readings) < 3)
            continue;
        degrees += (double)readings->count - 2;
        for (int i = 0; i <= SHARED_STEPS; i++) {
            struct path_fit fit = cautious_start(*readings, shared_exponent_at(i));
            errors[i] += fmax(fit_line(*readings, &fit), 0);
        }
    }
    if (degrees < 1)
        return shared_exponent_at(0);
    for (int i = 0; i <= SHARED_STEPS; i++)
        least_error = fmin(least_error, errors[i]);
    double t = gsl_cdf_tdist_Pinv(confidence, degrees);
    while (errors[step] > least_error * (1 + t * t / degrees))
        step++;
    return shared_exponent_at(step);
}

struct path_fit cautious_fit_of(readout_list readings, double shared_exponent)
{
    if (count_times(readings) < 2)
        return (struct path_fit){0};

    struct path_fit fit = cautious_start(readings, fmax(shared_exponent, 1));
    size_t first = 0; /* ends as the last reading up to the middle, so that two times remain */
    while (shared_exponent < 1 && readings.items[first + 1].hours <= fit.hours_unit / 2)
        first++;
    readout_list fitted = {readings.items + first, readings.count - first};
    fit_line(fitted, &fit);
    sum_errors(fitted, &fit);
    return fit;
}

double path_life(const struct path_fit *fit, double threshold)
{
    double direction = threshold < 1 ? 1 : -1;

    if (!fit->path)
        return NAN;
    if (fit->fall * direction <= 1e-14) /* flat to rounding */
        return INFINITY;
    double distance = fit->intercept - (fit->path == PATH_LINEAR ? threshold : log(threshold));
    return distance * direction > 0 ? fit->hours_unit * pow(distance / fit->fall, 1 / fit->exponent) : NAN;
}

bool is_past_threshold(double value, double threshold)
{
    return threshold < 1 ? value <= threshold : value >= threshold;
}

double observed_crossing(readout_list readings, double threshold)
{
    struct readout before = {0, 1};

    LIST_EACH (reading, readings) {
        if (is_past_threshold(reading->value, threshold))
            return before.hours +
                   (reading->hours - before.hours) * (before.value - threshold) / (before.value - reading->value);
        before = *reading;
    }
    return NAN;
}

static int compare_readings(const void *a, const void *b)
{
    const struct readout *first = a;
    const struct readout *second = b;

    return first->hours != second->hours ? COMPARE(first->hours, second->hours) : COMPARE(second->value, first->value);
}

void readings_sort(readout_list *readings)
{
    LIST_SORT(*readings, compare_readings);
}
