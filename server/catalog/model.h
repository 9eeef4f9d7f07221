/* A panel model: what its datasheet says. This is the format of models/ and of the API. */
#pragma once

#include "catalog/identity.h"
#include "catalog/limits.h"

enum backlight { BACKLIGHT_CCFL = 1, BACKLIGHT_LED };

struct datasheet {
    const char *maker, *status, *version, *date;
};

struct display {
    int64_t width_px, height_px;
    double diagonal_mm, active_width_mm, active_height_mm, pixel_pitch_mm;
    const char *subpixel_order, *mode, *surface;
    int64_t bits_per_color;
    enum backlight backlight;
    int64_t lvds_channels;
    bool clock_is_per_channel;
};

struct optical_conditions {
    double temperature_c, warm_up_minutes, backlight_current_ma;
};

struct packing {
    double carton_length_mm, carton_width_mm, carton_height_mm;
    int64_t pallet_layers;
    text_list ours;
};

struct mtbf_claim {
    double hours, confidence;
};

struct lamp_life_claim {
    double hours, threshold, percentile, confidence, temperature_c;
    text_list ours;
};

struct claims {
    struct mtbf_claim mtbf;
    struct lamp_life_claim *lamp_life;
};

/* An engineer's assumption, which no datasheet gives. */
struct ageing {
    double activation_energy_ev, use_temperature_c;
    double humidity_exponent, use_humidity_pct;
};

enum stamp { STAMP_SERIAL_NUMBER = 1, STAMP_SERIAL_TEXT, STAMP_WEEK, STAMP_YEAR };

struct edid_terms {
    const char *vendor;
    text_list names;
    LIST_OF(enum stamp) stamps;
};

struct model_note {
    const char *about, *text;
};

struct model {
    const char *id, *name, *description;
    struct datasheet *datasheet;
    struct display display;
    struct identity identity;
    struct optical_conditions *optical_conditions;
    struct limits limits;
    limit_list ratings;
    struct edid_terms edid;
    struct packing *packing;
    struct claims claims;
    struct ageing *acceleration;
    LIST_OF(struct model_note) notes;
};

extern const struct shape model_shape, claims_shape, ageing_shape;

bool model_stamps(const struct model *model, enum stamp stamp);
