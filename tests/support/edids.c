#include "support/edids.h"

uint8_t *sample_edid(unsigned product_code)
{
    static const char hex[] = "00ffffffffffff00 06af 0000 00000000 0111 0103 802115780a 87f594574f8c27275054"
                              "000000 01010101010101010101010101010101"
                              "7c2e 90a060 1a1e40 30203600 4bcf10 0000 18" /* 119 MHz, 1680 + 160, 1050 + 30 */
                              "000000ff00 300a2020202020202020202020"
                              "000000fe00 41554f0a202020202020202020"
                              "0000001000 00000000000000000000000000 0000";
    struct edid_image image = {0};

    REQUIRE(edid_from_hex(arena, "hex", hex, &image, &problem) && image.size == EDID_BLOCK_BYTES);
    uint8_t *bytes = arena_copy(arena, image.bytes, image.size);
    bytes[10] = (uint8_t)product_code;
    bytes[11] = (uint8_t)(product_code >> 8);
    sealed(bytes);
    return bytes;
}

struct edid_image sealed(uint8_t *bytes)
{
    bytes[EDID_CHECKSUM_OFFSET] = edid_checksum(bytes);
    return (struct edid_image){bytes, EDID_BLOCK_BYTES};
}

const char *new_golden(const char *model, struct edid_image image, const char *query)
{
    const cJSON *draft = EXPECT(201, SEND(.method = "POST", .path = FORMAT("/v1/models/%s/edid%s", model, query),
                                          .body = edid_to_hex(arena, image)));

    return FORMAT("/v1/models/%s/edid/%.0f", model, dig_number(draft, "version"));
}

const char *released_golden(const char *model, struct edid_image image, const char *query)
{
    const char *path = new_golden(model, image, query);

    EXPECT(200, POST(FORMAT("%s/release", path), "{'reason':'for a test'}"));
    return path;
}
