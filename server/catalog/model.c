#include "catalog/model.h"

#include "catalog/ours.h"

#include <ctype.h>

#define LENGTH_MM .min = 0.001, .max = 10000
#define CONFIDENCE .min = 0.5, .max = 0.9999

static const struct field datasheet_fields[] = {
    {AS_TEXT(struct datasheet, maker)},
    {AS_TEXT(struct datasheet, status), .optional = true, .doc = "Such as preliminary or final."},
    {AS_TEXT(struct datasheet, version), .optional = true},
    {AS_TEXT(struct datasheet, date), .optional = true},
    {0},
};
static const struct shape datasheet_shape = {SHAPE_OF(datasheet), .omits_absent = true};

static const char *const backlight_names[] = {"ccfl", "led", NULL};

static const struct field display_fields[] = {
    {AS_INTEGER(struct display, width_px), .min = 1, .max = 32768},
    {AS_INTEGER(struct display, height_px), .min = 1, .max = 32768},
    {AS_NUMBER(struct display, diagonal_mm), .optional = true, LENGTH_MM},
    {AS_NUMBER(struct display, active_width_mm), .optional = true, LENGTH_MM},
    {AS_NUMBER(struct display, active_height_mm), .optional = true, LENGTH_MM},
    {AS_NUMBER(struct display, pixel_pitch_mm), .optional = true, LENGTH_MM},
    {AS_TEXT(struct display, subpixel_order), .optional = true},
    {AS_TEXT(struct display, mode), .optional = true},
    {AS_TEXT(struct display, surface), .optional = true},
    {AS_INTEGER(struct display, bits_per_color), .optional = true, .min = 1, .max = 16},
    {AS_CHOICE(struct display, backlight, backlight_names)},
    {AS_INTEGER(struct display, lvds_channels), .fallback = "1", .min = 1, .max = 16},
    {AS_BOOLEAN(struct display, clock_is_per_channel), .fallback = "false",
     .doc = "Whether the limit clock_mhz is for one LVDS channel and not for all together."},
    {0},
};
static const struct shape display_shape = {SHAPE_OF(display), .omits_absent = true};

static const struct field optical_conditions_fields[] = {
    {AS_NUMBER(struct optical_conditions, temperature_c), .optional = true, .min = -100, .max = 200},
    {AS_NUMBER(struct optical_conditions, warm_up_minutes), .optional = true, .max = 1440},
    {AS_NUMBER(struct optical_conditions, backlight_current_ma), .optional = true, .max = 100000},
    {0},
};
static const struct shape optical_conditions_shape = {SHAPE_OF(optical_conditions), .omits_absent = true};

static const struct field packing_fields[] = {
    {AS_NUMBER(struct packing, carton_length_mm), .optional = true, LENGTH_MM},
    {AS_NUMBER(struct packing, carton_width_mm), .optional = true, LENGTH_MM},
    {AS_NUMBER(struct packing, carton_height_mm), .optional = true, LENGTH_MM},
    {AS_INTEGER(struct packing, pallet_layers), .fallback = "3", .min = 1, .max = 100},
    {OURS_FIELD(struct packing)},
    {0},
};

static bool check_packing(const void *value, struct problem *problem)
{
    return ours_check(((const struct packing *)value)->ours, packing_fields, problem);
}

static const struct shape packing_shape = {SHAPE_OF(packing), .check = check_packing, .omits_absent = true};

static const struct field mtbf_claim_fields[] = {
    {AS_NUMBER(struct mtbf_claim, hours), .min = 1, .max = 1e9, .doc = "Without failures of the lamp or LEDs."},
    {AS_NUMBER(struct mtbf_claim, confidence), .fallback = "0.9", CONFIDENCE},
    {0},
};
static const struct shape mtbf_claim_shape = {SHAPE_OF(mtbf_claim)};

static const struct field lamp_life_claim_fields[] = {
    {AS_NUMBER(struct lamp_life_claim, hours), .min = 1, .max = 1e9},
    {AS_NUMBER(struct lamp_life_claim, threshold), .fallback = "0.5", .min = 0.01, .max = 0.99,
     .doc = "Life ends at this share of the first luminance."},
    {AS_NUMBER(struct lamp_life_claim, percentile), .fallback = "10", .min = 0.01, .max = 99,
     .doc = "The per cent of lamps that may end before the claim: 10 is B10."},
    {AS_NUMBER(struct lamp_life_claim, confidence), .fallback = "0.9", CONFIDENCE},
    {AS_NUMBER(struct lamp_life_claim, temperature_c), .fallback = "25", .min = -100, .max = 200,
     .doc = "The ambient temperature that the claim is for."},
    {OURS_FIELD(struct lamp_life_claim)},
    {0},
};

static bool check_lamp_life_claim(const void *value, struct problem *problem)
{
    return ours_check(((const struct lamp_life_claim *)value)->ours, lamp_life_claim_fields, problem);
}

static const struct shape lamp_life_claim_shape = {SHAPE_OF(lamp_life_claim), .check = check_lamp_life_claim,
                                                   .omits_absent = true};

static const struct field claims_fields[] = {
    {AS_STRUCT(struct claims, mtbf, mtbf_claim)},
    {AS_POINTER(struct claims, lamp_life, lamp_life_claim)},
    {0},
};
const struct shape claims_shape = {SHAPE_OF(claims), .omits_absent = true};

static const struct field ageing_fields[] = {
    {AS_NUMBER(struct ageing, activation_energy_ev), .max = 2},
    {AS_NUMBER(struct ageing, use_temperature_c), .fallback = "25", .min = -50, .max = 100},
    {AS_NUMBER(struct ageing, humidity_exponent), .optional = true, .max = 10,
     .doc = "Peck's; without it humidity earns nothing."},
    {AS_NUMBER(struct ageing, use_humidity_pct), .fallback = "50", .min = 1, .max = 100},
    {0},
};
const struct shape ageing_shape = {SHAPE_OF(ageing), .omits_absent = true};

static const char *const stamp_names[] = {"serial_number", "serial_text", "week", "year", NULL};

static const struct field edid_terms_fields[] = {
    {AS_TEXT(struct edid_terms, vendor), .optional = true, .min = 3, .max = 3,
     .alphabet = &(const struct alphabet){CAPITALS, "capitals"}, .doc = "Another is a warning."},
    {AS_TEXTS(struct edid_terms, names), .optional = true, .doc = "That its images may have, besides the model's id."},
    {AS_CHOICES(struct edid_terms, stamps, stamp_names), .optional = true, .doc = "What differs from panel to panel."},
    {0},
};
static const struct shape edid_terms_shape = {SHAPE_OF(edid_terms), .omits_absent = true};

bool model_stamps(const struct model *model, enum stamp stamp)
{
    LIST_EACH (stamped, model->edid.stamps)
        if (*stamped == stamp)
            return true;
    return false;
}

static const struct field model_note_fields[] = {
    {AS_TEXT(struct model_note, about), .doc = "The quantity, test or topic."},
    {AS_TEXT(struct model_note, text), .max = 2000},
    {0},
};
static const struct shape model_note_shape = {SHAPE_OF(model_note)};

static const struct alphabet model_id_characters = {CAPITALS SMALL_LETTERS DIGITS "-._",
                                                    "letters, digits, hyphens, dots and underscores"};

static const struct field model_fields[] = {
    {AS_TEXT(struct model, id), .max = 40, .alphabet = &model_id_characters},
    {AS_TEXT(struct model, name), .optional = true},
    {AS_TEXT(struct model, description), .optional = true, .max = 2000},
    {AS_POINTER(struct model, datasheet, datasheet)},
    {AS_STRUCT(struct model, display, display)},
    {AS_STRUCT(struct model, identity, identity)},
    {AS_POINTER(struct model, optical_conditions, optical_conditions), .doc = "What optical readings are taken under."},
    {AS_STRUCT(struct model, limits, limits), .optional = true},
    {AS_LIST(struct model, ratings, limit), .optional = true, .doc = "The absolute maximum ratings."},
    {AS_STRUCT(struct model, edid, edid_terms), .optional = true},
    {AS_POINTER(struct model, packing, packing)},
    {AS_STRUCT(struct model, claims, claims)},
    {AS_POINTER(struct model, acceleration, ageing),
     .doc = "With it, the MTBF shows an accelerated figure beside the plain one."},
    {AS_LIST(struct model, notes, model_note), .optional = true,
     .doc = "Where the datasheet contradicts itself, and which figure is used."},
    {0},
};

static bool check_model(const void *value, struct problem *problem)
{
    const struct model *model = value;

    return isalnum((unsigned char)model->id[0]) || /* ".." could never be named in a URL */
           problem_field(problem, "id", "is %s; expected a letter or digit at its start", text_quote(model->id).text);
}

const struct shape model_shape = {SHAPE_OF(model), .check = check_model, .omits_absent = true};
