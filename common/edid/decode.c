/* The base block's fixed fields, and the extension blocks. */
#include "edid/decoder.h"

#include <math.h>

text_list decode_flags(struct arena *arena, unsigned byte, int top_bit, const char *const *names)
{
    text_list set = {0};

    for (int i = 0; names[i]; i++)
        if (byte >> (top_bit - i) & 1)
            *LIST_ADD(arena, set) = names[i];
    return set;
}

double decode_gamma(uint8_t byte)
{
    return byte == 0xFF ? NAN : (byte + 100) / 100.0;
}

double decode_coordinate(uint8_t high, uint8_t low, int shift)
{
    return (high << 2 | (low >> shift & 3)) / 1024.0;
}

static void decode_identity(const struct decoder *decoder)
{
    const uint8_t *block = decoder->block, *serial = block + EDID_SERIAL_OFFSET;
    int letters = block[EDID_VENDOR_OFFSET] << 8 | block[EDID_VENDOR_OFFSET + 1];
    struct edid *edid = decoder->edid;

    edid->vendor = arena_format(decoder->arena, "%c%c%c", '@' + (letters >> 10 & 31), '@' + (letters >> 5 & 31),
                                '@' + (letters & 31));
    edid->product_code = block[EDID_PRODUCT_OFFSET] | block[EDID_PRODUCT_OFFSET + 1] << 8;
    edid->serial = serial[0] | serial[1] << 8 | serial[2] << 16 | (int64_t)serial[3] << 24;
    edid->week = block[EDID_WEEK_OFFSET];
    edid->year = 1990 + block[EDID_YEAR_OFFSET];
    edid->version = arena_format(decoder->arena, "%d.%d", block[EDID_VERSION_OFFSET], decoder->revision);
}

static struct edid_input decode_input(const struct decoder *decoder)
{
    static const char *const levels[] = {"0.700/0.300 V", "0.714/0.286 V", "1.000/0.400 V", "0.700/0.000 V"};
    static const char *const options[] = {"blank-to-black setup", "separate sync", "composite sync",
                                          "sync on green",        "serration",     NULL};
    static const char *const interfaces[] = {NULL, "DVI", "HDMI-a", "HDMI-b", "MDDI", "DisplayPort"};
    unsigned byte = decoder->block[EDID_INPUT_OFFSET], depth = byte >> 4 & 7, interface = byte & 15;
    struct edid_input input = {.digital = byte & 0x80, .bits_per_colour = NO_INTEGER};

    if (!input.digital) {
        input.signal_level = levels[byte >> 5 & 3];
        input.options = decode_flags(decoder->arena, byte, 4, options);
    } else if (decoder->revision >= 4) {
        input.bits_per_colour = depth >= 1 && depth <= 6 ? 4 + 2 * (int64_t)depth : NO_INTEGER;
        input.interface = interface < COUNT_OF(interfaces) ? interfaces[interface] : "reserved";
    } else if (byte & 1) {
        input.interface = "DFP 1.x";
    }
    return input;
}

static void decode_size(const struct decoder *decoder)
{
    uint8_t width = decoder->block[EDID_SIZE_OFFSET], height = decoder->block[EDID_SIZE_OFFSET + 1];
    struct edid *edid = decoder->edid;

    edid->width_cm = width && height ? width : NO_INTEGER;
    edid->height_cm = width && height ? height : NO_INTEGER;
    edid->aspect_ratio = NAN;
    if (decoder->revision >= 4 && !width != !height)
        edid->aspect_ratio = width ? (width + 99) / 100.0 : 100.0 / (height + 99);
}

static struct edid_features decode_features(const struct decoder *decoder)
{
    static const char *const power_states[] = {"standby", "suspend", "off", NULL};
    static const char *const displays[] = {"monochrome", "RGB", "non-RGB", "undefined"};
    static const char *const encodings[] = {"RGB 4:4:4", "RGB 4:4:4, YCrCb 4:4:4", "RGB 4:4:4, YCrCb 4:2:2",
                                            "RGB 4:4:4, YCrCb 4:4:4, YCrCb 4:2:2"};
    unsigned byte = decoder->block[EDID_FEATURES_OFFSET];

    return (struct edid_features){
        .power_states = decode_flags(decoder->arena, byte, 7, power_states),
        .colour = (decoder->edid->input.digital && decoder->revision >= 4 ? encodings : displays)[byte >> 3 & 3],
        .srgb = byte & 4,
        .preferred_is_native = byte & 2,
        .continuous_frequency = byte & 1,
    };
}

static struct edid_chromaticity decode_chromaticity(const uint8_t *bytes)
{
    double values[8];

    for (int i = 0; i < 8; i++)
        values[i] = decode_coordinate(bytes[2 + i], bytes[i / 4], 6 - 2 * (i % 4));
    return (struct edid_chromaticity){values[0], values[1], values[2], values[3],
                                      values[4], values[5], values[6], values[7]};
}

static const char *extension_name(uint8_t tag)
{
    static const struct {
        uint8_t tag;
        const char *name;
    } names[] = {
        {0x02, "CTA-861"},
        {0x10, "video timing block"},
        {0x20, "EDID 2.0"},
        {0x40, "display information"},
        {0x50, "localized strings"},
        {0x60, "packet video link"},
        {0x70, "DisplayID"},
        {0xF0, "block map"},
        {0xFF, "manufacturer's own"},
    };

    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i].tag == tag)
            return names[i].name;
    return "unknown";
}

static void decode_extensions(const struct decoder *decoder, struct edid_image image)
{
    size_t declared = edid_declared_size(image.bytes);

    for (size_t offset = EDID_BLOCK_BYTES; offset < declared && offset + EDID_BLOCK_BYTES <= image.size;
         offset += EDID_BLOCK_BYTES) {
        const uint8_t *block = image.bytes + offset;
        *LIST_ADD(decoder->arena, decoder->edid->extensions) = (struct edid_extension){
            .offset = (int64_t)offset,
            .tag = block[0],
            .name = extension_name(block[0]),
            .checksum_ok = block[EDID_CHECKSUM_OFFSET] == edid_checksum(block),
            .hex = edid_to_hex(decoder->arena, (struct edid_image){block, EDID_BLOCK_BYTES}),
        };
    }
}

bool edid_decode(struct arena *arena, struct edid_image image, struct edid *edid, struct problem *problem)
{
    if (!edid_check_base_block(image, problem))
        return false;

    const uint8_t *block = image.bytes;
    const struct decoder decoder = {arena, block, block[EDID_REVISION_OFFSET], edid};
    *edid = (struct edid){
        .input = decode_input(&decoder),
        .gamma = decode_gamma(block[EDID_GAMMA_OFFSET]),
        .chromaticity = decode_chromaticity(block + EDID_CHROMATICITY_OFFSET),
        .manufacturer_timings = block[EDID_ESTABLISHED_OFFSET + 2] & 0x7F,
        .extension_count = block[EDID_EXTENSION_COUNT_OFFSET],
        .checksum = block[EDID_CHECKSUM_OFFSET],
    };
    decode_identity(&decoder);
    decode_size(&decoder);
    edid->features = decode_features(&decoder);
    decode_established_timings(arena, block + EDID_ESTABLISHED_OFFSET, &edid->established_timings);
    decode_standard_timings(&decoder, block + EDID_STANDARD_OFFSET, 8, &edid->standard_timings);
    for (size_t offset = EDID_DESCRIPTORS_OFFSET; offset < EDID_EXTENSION_COUNT_OFFSET; offset += EDID_DESCRIPTOR_BYTES)
        decode_descriptor(&decoder, offset);
    decode_extensions(&decoder, image);
    judge_image(&decoder, image);
    return true;
}
