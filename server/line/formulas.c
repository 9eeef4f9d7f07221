#include "line/formulas.h"

#include <math.h>

#define VIEWING_CONTRAST 10.0
/* The triangle of (0.67, 0.33), (0.21, 0.71) and (0.14, 0.08). */
#define NTSC_AREA 0.1582

#define FORMULA(name)                                                                                                  \
    static struct derived name(__attribute__((unused)) const struct model *model, const struct input *in)
#define FIRST(index) (in[index].numbers[0])
#define VALUE(number) ((struct derived){(number)})
#define FAULT(text) ((struct derived){NAN, (text)})

FORMULA(mean)
{
    double sum = 0;

    for (size_t i = 0; i < in->count; i++)
        sum += in->numbers[i];
    return VALUE(sum / (double)in->count);
}

FORMULA(uniformity)
{
    double highest = FIRST(0);
    double lowest = FIRST(0);

    for (size_t i = 0; i < in->count; i++) {
        highest = fmax(highest, in->numbers[i]);
        lowest = fmin(lowest, in->numbers[i]);
    }
    return lowest > 0 ? VALUE(highest / lowest) : (struct derived){INFINITY, .note = "a point is dark"};
}

FORMULA(contrast)
{
    if (FIRST(1) > 0)
        return VALUE(FIRST(0) / FIRST(1));
    return FIRST(0) > 0 ? (struct derived){INFINITY, .note = "black is below what the meter can tell"}
                        : (struct derived){0, .note = "white is dark too"};
}

/* The worst of the places that were measured. */
FORMULA(crosstalk)
{
    double worst = 0;

    if (in[0].count != in[1].count)
        return FAULT("its two lists differ in length");
    for (size_t i = 0; i < in->count; i++) {
        if (in[0].numbers[i] == 0)
            return FAULT("the luminance without the pattern is 0");
        worst = fmax(worst, fabs(in[1].numbers[i] - in[0].numbers[i]) / in[0].numbers[i] * 100);
    }
    return VALUE(worst);
}

/* Where a curve first passes the level, going up for a direction of 1 and down for -1; NAN if it never does. */
static double crossing(struct input curve, double level, double direction)
{
    for (size_t i = 2; i < curve.count; i += 2) {
        const double *from = curve.numbers + i - 2;
        const double *to = curve.numbers + i;
        if ((to[1] - level) * direction > 0)
            return from[0] + (to[0] - from[0]) * (level - from[1]) / (to[1] - from[1]);
    }
    return NAN;
}

static struct derived transition(struct input curve, double direction)
{
    double first = curve.numbers[1];
    double swing = curve.numbers[curve.count - 1] - first;

    if (swing * direction <= 0)
        return FAULT("the waveform goes the other way");
    /* It ends when it passes 90 % for good, so that a glitch cannot shorten it. */
    size_t last_short = curve.count - 2;
    while (last_short && (curve.numbers[last_short + 1] - first - 0.9 * swing) * direction > 0)
        last_short -= 2;
    struct input end = {curve.numbers + last_short, curve.count - last_short};
    return VALUE(crossing(end, first + 0.9 * swing, direction) - crossing(curve, first + 0.1 * swing, direction));
}

FORMULA(darkening)
{
    return transition(*in, -1);
}

FORMULA(brightening)
{
    return transition(*in, 1);
}

FORMULA(viewing_angle)
{
    if (in->numbers[1] < VIEWING_CONTRAST)
        return (struct derived){0, .note = "the contrast is under 10 from the start"};
    double angle = crossing(*in, VIEWING_CONTRAST, -1);
    return isnan(angle) ? (struct derived){in->numbers[in->count - 2], .note = "at least; the sweep ends there"}
                        : VALUE(angle);
}

static struct derived share_of_xyz(const double *xyz, size_t index)
{
    double sum = xyz[0] + xyz[1] + xyz[2];

    return sum > 0 ? VALUE(xyz[index] / sum) : FAULT("X, Y and Z are all 0");
}

FORMULA(x_of)
{
    return share_of_xyz(in->numbers, 0);
}

FORMULA(y_of)
{
    return share_of_xyz(in->numbers, 1);
}

FORMULA(gamut)
{
    return VALUE(fabs((FIRST(2) - FIRST(0)) * (FIRST(5) - FIRST(1)) - (FIRST(4) - FIRST(0)) * (FIRST(3) - FIRST(1))) /
                 2 / NTSC_AREA * 100);
}

FORMULA(sum)
{
    return VALUE(FIRST(0) + FIRST(1));
}

FORMULA(watts)
{
    return VALUE(FIRST(0) * FIRST(1) / 1000);
}

FORMULA(product)
{
    return VALUE(FIRST(0) * FIRST(1));
}

FORMULA(efficiency)
{
    return FIRST(1) > 0 ? VALUE(FIRST(0) / FIRST(1) * 100) : FAULT("the input power is 0");
}

FORMULA(asymmetry)
{
    return FIRST(2) > 0 ? VALUE(fabs(FIRST(0) - fabs(FIRST(1))) / FIRST(2) * 100) : FAULT("the rms current is 0");
}

/* Of the peak that is further from a sine's. */
FORMULA(distortion)
{
    if (FIRST(2) == 0)
        return FAULT("the rms current is 0");
    double positive = FIRST(0) / FIRST(2);
    double negative = fabs(FIRST(1)) / FIRST(2);
    return VALUE(fabs(positive - M_SQRT2) > fabs(negative - M_SQRT2) ? positive : negative);
}

FORMULA(frame_rate)
{
    double channels = model->display.clock_is_per_channel ? (double)model->display.lvds_channels : 1;

    return FIRST(1) * FIRST(2) > 0 ? VALUE(FIRST(0) * 1e6 * channels / (FIRST(1) * FIRST(2))) : FAULT("a total is 0");
}

#define RAW_ONLY .has_own_inputs = true, .is_only_derived = true
#define ANGLE(side) "viewing_angle_" side "_deg", viewing_angle, {"contrast_sweep_" side}, INPUT_CURVE, true
#define COLOUR(name)                                                                                                   \
    {name "_x", x_of, {name "_xyz"}, INPUT_THREE, true},                                                               \
    {                                                                                                                  \
        name "_y", y_of, {name "_xyz"}, INPUT_THREE, true                                                              \
    }
#define PEAKS {"lamp_positive_peak_ma", "lamp_negative_peak_ma", "lamp_current_ma"}, RAW_ONLY

const struct formula formulas[] = {
    {"luminance_cd_m2", mean, {"luminance_5_cd_m2"}, INPUT_FIVE, RAW_ONLY},
    {"uniformity_5_point", uniformity, {"luminance_5_cd_m2"}, INPUT_FIVE, RAW_ONLY},
    {"uniformity_13_point", uniformity, {"luminance_13_cd_m2"}, INPUT_THIRTEEN, RAW_ONLY},
    {"contrast_ratio", contrast, {"white_cd_m2", "black_cd_m2"}, RAW_ONLY},
    {"crosstalk_pct", crosstalk, {"crosstalk_a_cd_m2", "crosstalk_b_cd_m2"}, INPUT_LIST, RAW_ONLY},
    {"rise_time_ms", darkening, {"white_to_black_waveform"}, INPUT_CURVE, true},
    {"fall_time_ms", brightening, {"black_to_white_waveform"}, INPUT_CURVE, true},
    {"response_time_ms", sum, {"rise_time_ms", "fall_time_ms"}},
    {ANGLE("right")},
    {ANGLE("left")},
    {ANGLE("up")},
    {ANGLE("down")},
    COLOUR("red"),
    COLOUR("green"),
    COLOUR("blue"),
    COLOUR("white"),
    {"ntsc_gamut_pct", gamut, {"red_x", "red_y", "green_x", "green_y", "blue_x", "blue_y"}, .is_only_derived = true},
    {"supply_power_w", watts, {"supply_voltage_v", "supply_current_ma"}},
    {"lamp_power_w", watts, {"lamp_voltage_v", "lamp_current_ma"}},
    {"total_power_w", sum, {"supply_power_w", "lamp_power_w"}},
    {"total_power_w", sum, {"supply_power_w", "led_power_w"}},
    {"inverter_asymmetry_pct", asymmetry, PEAKS},
    {"inverter_distortion", distortion, PEAKS},
    {"inverter_input_power_w", product, {"inverter_input_voltage_v", "inverter_input_current_a"}},
    {"inverter_efficiency_pct", efficiency, {"inverter_output_power_w", "inverter_input_power_w"}},
    {"h_total_clocks", sum, {"h_active_clocks", "h_blank_clocks"}},
    {"v_total_lines", sum, {"v_active_lines", "v_blank_lines"}},
    {"frame_rate_hz", frame_rate, {"clock_mhz", "h_total_clocks", "v_total_lines"}},
    {0},
};
