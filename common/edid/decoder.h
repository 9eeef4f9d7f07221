/* The parts of the decoder, for each other. */
#pragma once

#include "edid/edid.h"

enum {
    EDID_VENDOR_OFFSET = 8,
    EDID_PRODUCT_OFFSET = 10,
    EDID_VERSION_OFFSET = 18,
    EDID_REVISION_OFFSET = 19,
    EDID_INPUT_OFFSET = 20,
    EDID_GAMMA_OFFSET = 23,
    EDID_FEATURES_OFFSET = 24,
    EDID_ESTABLISHED_OFFSET = 35,
    EDID_STANDARD_OFFSET = 38,
    EDID_DESCRIPTOR_DATA = 5, /* within a descriptor that is no timing */
};

struct decoder {
    struct arena *arena;
    const uint8_t *block;
    int revision;
    struct edid *edid;
};

void decode_descriptor(const struct decoder *decoder, size_t offset);

/* Each adds to `modes`. */
void decode_established_timings(struct arena *arena, const uint8_t *bits, edid_mode_name_list *modes);
void decode_established_timings_3(struct arena *arena, const uint8_t *bits, edid_mode_name_list *modes);
void decode_standard_timings(const struct decoder *decoder, const uint8_t *pairs, size_t count,
                             edid_mode_name_list *modes);
void decode_cvt_code(struct arena *arena, const uint8_t *code, edid_mode_name_list *modes);

/* The names of the bits that are set, `names` running down from `top_bit` and ending with NULL. */
text_list decode_flags(struct arena *arena, unsigned byte, int top_bit, const char *const *names);
double decode_gamma(uint8_t byte);

/* A chromaticity coordinate, from its upper eight bits and the byte that holds the other two at `shift`. */
double decode_coordinate(uint8_t high, uint8_t low, int shift);

/* Adds the findings on a decoded image. */
void judge_image(const struct decoder *decoder, struct edid_image image);
