/* The modes that an EDID names without giving their timing. */
#include "edid/decoder.h"

#include <inttypes.h>

/* Both tables run from the top bit of the first byte. */
static const struct edid_mode_name established[] = {
    {720, 400, 70},  {720, 400, 88},  {640, 480, 60},  {640, 480, 67},
    {640, 480, 72},  {640, 480, 75},  {800, 600, 56},  {800, 600, 60},
    {800, 600, 72},  {800, 600, 75},  {832, 624, 75},  {1024, 768, 87, .interlaced = true},
    {1024, 768, 60}, {1024, 768, 70}, {1024, 768, 75}, {1280, 1024, 75},
    {1152, 870, 75},
};

#define REDUCED .reduced_blanking = true
static const struct edid_mode_name established_3[] = {
    {640, 350, 85},
    {640, 400, 85},
    {720, 400, 85},
    {640, 480, 85},
    {848, 480, 60},
    {800, 600, 85},
    {1024, 768, 85},
    {1152, 864, 75},
    {1280, 768, 60, REDUCED},
    {1280, 768, 60},
    {1280, 768, 75},
    {1280, 768, 85},
    {1280, 960, 60},
    {1280, 960, 85},
    {1280, 1024, 60},
    {1280, 1024, 85},
    {1360, 768, 60},
    {1440, 900, 60, REDUCED},
    {1440, 900, 60},
    {1440, 900, 75},
    {1440, 900, 85},
    {1400, 1050, 60, REDUCED},
    {1400, 1050, 60},
    {1400, 1050, 75},
    {1400, 1050, 85},
    {1680, 1050, 60, REDUCED},
    {1680, 1050, 60},
    {1680, 1050, 75},
    {1680, 1050, 85},
    {1600, 1200, 60},
    {1600, 1200, 65},
    {1600, 1200, 70},
    {1600, 1200, 75},
    {1600, 1200, 85},
    {1792, 1344, 60},
    {1792, 1344, 75},
    {1856, 1392, 60},
    {1856, 1392, 75},
    {1920, 1200, 60, REDUCED},
    {1920, 1200, 60},
    {1920, 1200, 75},
    {1920, 1200, 85},
    {1920, 1440, 60},
    {1920, 1440, 75},
};

struct ratio {
    int64_t width, height;
};

static void add_marked(struct arena *arena, const uint8_t *bits, const struct edid_mode_name *table, size_t count,
                       edid_mode_name_list *modes)
{
    for (size_t i = 0; i < count; i++)
        if (bits[i / 8] & 0x80 >> i % 8)
            *LIST_ADD(arena, *modes) = table[i];
}

void decode_established_timings(struct arena *arena, const uint8_t *bits, edid_mode_name_list *modes)
{
    add_marked(arena, bits, established, COUNT_OF(established), modes);
}

void decode_established_timings_3(struct arena *arena, const uint8_t *bits, edid_mode_name_list *modes)
{
    add_marked(arena, bits, established_3, COUNT_OF(established_3), modes);
}

void decode_standard_timings(const struct decoder *decoder, const uint8_t *pairs, size_t count,
                             edid_mode_name_list *modes)
{
    const struct ratio ratios[] = {{16, decoder->revision >= 3 ? 10 : 16}, {4, 3}, {5, 4}, {16, 9}};

    for (const uint8_t *pair = pairs; pair < pairs + 2 * count; pair += 2) {
        /* An unused slot should be 01 01, but zeros and blanks are shipped too. */
        if (pair[0] <= 1 || (pair[0] == ' ' && pair[1] == ' '))
            continue;
        int64_t width = (pair[0] + 31) * 8;
        struct ratio ratio = ratios[pair[1] >> 6];
        *LIST_ADD(decoder->arena, *modes) =
            (struct edid_mode_name){width, width * ratio.height / ratio.width, 60 + (pair[1] & 63)};
    }
}

void decode_cvt_code(struct arena *arena, const uint8_t *code, edid_mode_name_list *modes)
{
    static const struct ratio ratios[] = {{4, 3}, {16, 9}, {16, 10}, {15, 9}};
    static const int64_t rates_hz[] = {50, 60, 75, 85, 60}; /* the last with reduced blanking */
    struct ratio ratio = ratios[code[1] >> 2 & 3];
    int64_t height = ((code[0] | (code[1] & 0xF0) << 4) + 1) * 2;

    for (size_t i = 0; i < COUNT_OF(rates_hz); i++)
        if (code[2] & 0x10 >> i)
            *LIST_ADD(arena, *modes) = (struct edid_mode_name){
                .width = height * ratio.width / ratio.height / 8 * 8,
                .height = height,
                .rate_hz = rates_hz[i],
                .reduced_blanking = i + 1 == COUNT_OF(rates_hz),
                .preferred_rate = rates_hz[i] == rates_hz[code[2] >> 5 & 3],
            };
}

const char *edid_mode_text(struct arena *arena, const struct edid_mode_name *mode)
{
    return arena_format(arena, "%" PRId64 "x%" PRId64 "%s@%" PRId64 "%s%s", mode->width, mode->height,
                        mode->interlaced ? "i" : "", mode->rate_hz, mode->reduced_blanking ? " reduced" : "",
                        mode->preferred_rate ? " preferred" : "");
}
