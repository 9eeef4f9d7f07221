#include "support/test.h"

#include "catalog/catalog.h"
#include "line/measurement.h"

static measurement_list judged_as(const char *model_id, const char *values, const char *required)
{
    const char *json = double_quoted(FORMAT("{%s}", values));
    struct model model;

    REQUIRE(catalog_built_in_model(arena, model_id, &model, &problem));
    return measurements_judge(arena, &model, json_parse(arena, json, strlen(json), &problem),
                              (text_list){&required, required != NULL});
}

static struct measurement one_of(measurement_list all, const char *quantity)
{
    LIST_EACH (measurement, all)
        if (text_equal(measurement->quantity, quantity))
            return *measurement;
    return (struct measurement){quantity, NAN};
}

/* B154EW02-V3 unless another is named. The values were worked out by hand. */
static const struct {
    const char *values, *quantity;
    double value;
    enum judgement verdict;
    const char *model;
} cases[] = {
    {"'luminance_5_cd_m2':[199.9,200.1,199.7,200.3,200]", "luminance_cd_m2", 200, JUDGED_PASS},
    {"'luminance_5_cd_m2':[199.9,200.1,199.7,200.2,200]", "luminance_cd_m2", 199.98, JUDGED_FAIL},
    {"'luminance_5_cd_m2':[180.4,200,225.5,200,200]", "uniformity_5_point", 1.25, JUDGED_PASS},
    {"'luminance_5_cd_m2':[180.4,200,225.6,200,200]", "uniformity_5_point", 1.250554, JUDGED_FAIL},
    {"'luminance_5_cd_m2':[0,300,300,300,300]", "uniformity_5_point", INFINITY, JUDGED_FAIL},
    {"'luminance_13_cd_m2':[150.2,200,200,200,200,200,225.3,200,200,200,200,200,200]", "uniformity_13_point", 1.5,
     JUDGED_PASS},
    {"'luminance_5_cd_m2':[100,200,300,200,200]", "uniformity_5_point", 3, JUDGED_RECORDED, "B154SW01-VB"},
    {"'white_cd_m2':210,'black_cd_m2':0.7", "contrast_ratio", 300, JUDGED_PASS},
    {"'white_cd_m2':210,'black_cd_m2':0", "contrast_ratio", INFINITY, JUDGED_PASS},
    {"'white_cd_m2':0,'black_cd_m2':0", "contrast_ratio", 0, JUDGED_FAIL},
    {"'crosstalk_a_cd_m2':[30.5,40],'crosstalk_b_cd_m2':[29.28,40.4]", "crosstalk_pct", 4, JUDGED_PASS},
    {"'crosstalk_a_cd_m2':40,'crosstalk_b_cd_m2':41.7", "crosstalk_pct", 4.25, JUDGED_FAIL},
    {"'white_to_black_waveform':[[0,200],[2,200],[7,0],[9,0]]", "rise_time_ms", 4, JUDGED_PASS},
    {"'black_to_white_waveform':[[0,0],[20,150],[30,200]]", "fall_time_ms", 26 - 8 / 3.0, JUDGED_FAIL},
    {"'white_to_black_waveform':[[0,100],[1,0],[2,100],[30,50],[60,0]]", "rise_time_ms", 54 - 0.1, JUDGED_FAIL},
    {"'rise_time_ms':7.9,'fall_time_ms':17", "response_time_ms", 24.9, JUDGED_PASS},
    {"'rise_time_ms':4,'fall_time_ms':12,'response_time_ms':26", "response_time_ms", 26, JUDGED_FAIL},
    {"'contrast_sweep_up':[[0,700],[20,30],[30,5]]", "viewing_angle_up_deg", 28, JUDGED_PASS, "B154SW02-V3"},
    {"'contrast_sweep_up':[[0,700],[20,30]]", "viewing_angle_up_deg", 20, JUDGED_FAIL, "B154SW02-V3"},
    {"'white_xyz':[95.047,100,108.883]", "white_x", 0.312727, JUDGED_PASS},
    {"'red_x':0.64,'red_y':0.33,'green_x':0.3,'green_y':0.6,'blue_x':0.15,'blue_y':0.06", "ntsc_gamut_pct", 70.8281,
     JUDGED_PASS, "B154SW02-V3"},
    {"'supply_voltage_v':3.2,'supply_current_ma':375", "supply_power_w", 1.2, JUDGED_PASS, "B154SW02-V3"},
    {"'supply_voltage_v':3.3,'supply_current_ma':400,'lamp_voltage_v':750,'lamp_current_ma':6.5", "total_power_w",
     6.195, JUDGED_FAIL},
    {"'lamp_current_ma':6.8", "lamp_current_ma", 6.8, JUDGED_WARNING},
    {"'lamp_positive_peak_ma':8.8,'lamp_negative_peak_ma':-8.2,'lamp_current_ma':6", "inverter_asymmetry_pct", 10,
     JUDGED_PASS},
    {"'lamp_positive_peak_ma':8.4,'lamp_negative_peak_ma':7.5,'lamp_current_ma':6", "inverter_distortion", 1.25,
     JUDGED_FAIL},
    {"'clock_mhz':59.5,'h_active_clocks':1680,'h_blank_clocks':160,'v_total_lines':1080", "frame_rate_hz", 59.88325,
     JUDGED_PASS, "B154SW01-V1"},
    {"'lvds_low_threshold_mv':-100", "lvds_low_threshold_mv", -100, JUDGED_PASS},
    {"'t4_ms':399.9", "t4_ms", 399.9, JUDGED_FAIL},
    {"'humidity':40", "humidity", 40, JUDGED_RECORDED},
};

TEST(quantities_follow_the_datasheets_formulas_and_a_limit_itself_passes)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct measurement found = one_of(
            judged_as(cases[i].model ? cases[i].model : "B154EW02-V3", cases[i].values, NULL), cases[i].quantity);
        CHECK_THAT(found.verdict == cases[i].verdict &&
                       (found.value == cases[i].value || fabs(found.value / cases[i].value - 1) < 2e-6),
                   "%s gives %s %.9g, verdict %d", cases[i].values, cases[i].quantity, found.value, found.verdict);
    }
}

TEST(what_is_no_measurement_never_passes)
{
    static const char *const faults[][3] = {
        {"'weight_g':'NaN'", "weight_g", "expected a finite number"},
        {"'weight_g':1e999", "weight_g", "expected a finite number"},
        {"'weight_g':null", "weight_g", "expected a finite number"},
        {"'weight_g':true", "weight_g", "expected a finite number"},
        {"'weight_g':-999", "weight_g", "none below 0"},
        {"'other':'-inf'", "other", "expected a finite number"},
        {"'luminance_5_cd_m2':[220,220,220,220]", "luminance_cd_m2", "has 4 points; expected 5"},
        {"'luminance_5_cd_m2':[220,220,null,220,220]", "uniformity_5_point", "a point of luminance_5_cd_m2 is null"},
        {"'luminance_5_cd_m2':[1e308,1e308,1e308,1e308,1e308]", "luminance_cd_m2", "finite"},
        {"'white_cd_m2':1e20,'black_cd_m2':1e-20", "contrast_ratio", "out of all range"},
        {"'uniformity_5_point':0.8", "uniformity_5_point", "send luminance_5_cd_m2"},
        {"'white_cd_m2':210", "contrast_ratio", "needs black_cd_m2"},
        {"'white_cd_m2':210,'black_cd_m2':-0.1", "contrast_ratio", "none below 0"},
        {"'crosstalk_a_cd_m2':0,'crosstalk_b_cd_m2':0", "crosstalk_pct", "is 0"},
        {"'white_to_black_waveform':[[0,0],[5,200]]", "rise_time_ms", "the other way"},
        {"'contrast_sweep_up':[[20,30],[10,90]]", "viewing_angle_up_deg", "ascending"},
        {"'warm_up_minutes':29", "warm_up_minutes", "need 30"},
        {"'weight_g':500", "t1_ms", "missing"},
        {"'luminance_5_cd_m2':[9.9e37,200,200,200,200]", "luminance_cd_m2", "finite"},
        {"'T2_ms':99", "T2_ms", "send t2_ms"},
        {"'warm_up_min':2", "warm_up_min", "send warm_up_minutes"},
        {"'inrush_current':5000", "inrush_current", "send inrush_current_ma"},
        {"'sequence':{'t2_ms':99}", "sequence", "send t2_ms"},
        {"'other':[1,'NaN']", "other", "finite"},
    };

    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        struct measurement found = one_of(judged_as("B154EW02-V3", faults[i][0], "t1_ms"), faults[i][1]);
        CHECK_THAT(found.verdict == JUDGED_INVALID, "%s gives the verdict %d", faults[i][0], found.verdict);
        CHECK_CONTAINS(found.note, faults[i][2]);
    }
}

TEST(a_cold_backlight_fails_no_panel)
{
    measurement_list cold =
        judged_as("B154EW02-V3", "'warm_up_minutes':5,'luminance_5_cd_m2':[90,90,90,90,90],'weight_g':600", NULL);

    CHECK_EQUAL(one_of(cold, "luminance_cd_m2").verdict, JUDGED_RECORDED);
    CHECK_EQUAL(one_of(cold, "weight_g").verdict, JUDGED_FAIL);
    CHECK_EQUAL(one_of(judged_as("B154EW02-V3", "'warm_up_minutes':30", NULL), "warm_up_minutes").verdict, JUDGED_PASS);
}

TEST(a_limit_that_is_misspelt_or_in_another_unit_lets_nothing_pass)
{
    struct limit limits[] = {{"supply_current_a", NAN, NAN, 0.4, NAN},
                             {"luminence_cd_m2", 255, NAN, NAN, NAN},
                             {"white_x", NAN, NAN, NAN, NAN}};
    struct model model = {.limits.electrical = {limits, COUNT_OF(limits)}};
    static const struct {
        const char *values, *quantity;
        bool is_required;
        enum judgement verdict;
    } trials[] = {
        {"{'supply_current_ma':900}", "supply_current_ma", false, JUDGED_INVALID},
        {"{'supply_current_ma':900,'supply_current_a':0.9}", "supply_current_a", false, JUDGED_FAIL},
        {"{'supply_current_ma':300,'supply_current_a':0.3}", "supply_current_ma", false, JUDGED_RECORDED},
        {"{'luminance_5_cd_m2':[20,20,20,20,20]}", "luminance_cd_m2", true, JUDGED_INVALID},
        {"{'white_x':0.3}", "white_x", true, JUDGED_RECORDED},
    };

    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        const char *json = double_quoted(trials[i].values), *quantity = trials[i].quantity;
        measurement_list all = measurements_judge(arena, &model, json_parse(arena, json, strlen(json), &problem),
                                                  (text_list){&quantity, trials[i].is_required});
        CHECK_THAT(one_of(all, quantity).verdict == trials[i].verdict, "%s gives the verdict %d", json,
                   one_of(all, quantity).verdict);
    }
}
