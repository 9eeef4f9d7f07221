#include "support/eeprom_rig.h"

#include "common/file.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

struct edid_image erased(size_t size)
{
    return (struct edid_image){memset(arena_alloc(arena, size), 0xFF, size), size};
}

void put_bytes(const char *path, struct edid_image content)
{
    REQUIRE(file_write(path, content.bytes, content.size, 0600, &problem));
}

const char *hex_in(const char *path)
{
    struct buffer content = {.arena = arena};

    REQUIRE(file_read(path, EDID_MAX_BYTES, &content, &problem));
    return edid_to_hex(arena, (struct edid_image){(const uint8_t *)content.bytes, content.size});
}

/* The extensions have no byte that an erased chip has, and differ from page to page. */
static struct edid_image image_of(size_t size)
{
    uint8_t *bytes = memcpy(arena_alloc(arena, size), sample_edid(1), EDID_BLOCK_BYTES);

    bytes[EDID_EXTENSION_COUNT_OFFSET] = (uint8_t)(size / EDID_BLOCK_BYTES - 1);
    for (size_t i = EDID_BLOCK_BYTES; i < size; i++)
        bytes[i] = (uint8_t)(0x40 + i % EDID_BLOCK_BYTES);
    for (uint8_t *block = bytes; block < bytes + size; block += EDID_BLOCK_BYTES)
        sealed(block);
    return (struct edid_image){bytes, size};
}

const char *fixture_add_adapter(const struct fixture *fixture, const char *place, const char *name)
{
    const char *folder = FORMAT("%s/sys/devices/%s", fixture->root, place), *node = strrchr(place, '/') + 1;
    const char *device = FORMAT("%s/i2c-dev/%s", folder, node), *line = FORMAT("%s\n", name);

    REQUIRE(folder_make(device, 0700, &problem));
    REQUIRE(file_write(FORMAT("%s/name", folder), line, strlen(line), 0600, &problem));
    REQUIRE(file_write(FORMAT("%s/name", device), line, strlen(line), 0600, &problem));
    REQUIRE(symlink(device, FORMAT("%s/sys/class/i2c-dev/%s", fixture->root, node)) == 0);
    REQUIRE(symlink(fixture->memory, FORMAT("%s/dev/%s", fixture->root, node)) == 0);
    return folder;
}

static const char *const *joined(const char *const *first, const char *const *second)
{
    text_list words = {0};

    for (; *first; first++)
        *LIST_ADD(arena, words) = *first;
    for (; *second; second++)
        *LIST_ADD(arena, words) = *second;
    *LIST_ADD(arena, words) = NULL;
    return words.items;
}

const char *const *fixture_command(const struct fixture *fixture, const char *const *arguments)
{
    const char *sanitizer_options = getenv("ASAN_OPTIONS");

    return joined(
        ARGUMENTS("env", FORMAT("LD_PRELOAD=%s/libi2c-model.so", BUILD_DIR),
                  FORMAT("ASAN_OPTIONS=%s:verify_asan_link_order=0", sanitizer_options ? sanitizer_options : ""),
                  FORMAT("I2C_MODEL=%s", fixture->root), FORMAT("I2C_MODEL_SETTINGS=%s", fixture->settings), STATION,
                  "--server", fixture->url, "--token-file", fixture->token_file),
        arguments);
}

struct fixture *fixture_new(size_t image_bytes, size_t chip_bytes, const char *settings)
{
    struct fixture *fixture = arena_alloc(arena, sizeof *fixture);
    const char *root = scratch_folder(arena), *token = new_token("station");

    *fixture = (struct fixture){.root = root,
                                .adapter = "Modelled fixture",
                                .memory = FORMAT("%s/chip", root),
                                .settings = settings,
                                .url = shared_server()->url,
                                .token_file = scratch_file("token", token, strlen(token)),
                                .model = new_model(),
                                .image = image_of(image_bytes)};
    fixture->serial = new_panels(fixture->model, "0A30G", 1).items[0];
    released_golden(fixture->model, fixture->image, "");
    REQUIRE(folder_make(FORMAT("%s/dev", root), 0700, &problem));
    REQUIRE(folder_make(FORMAT("%s/sys/class/i2c-dev", root), 0700, &problem));
    put_bytes(fixture->memory, erased(chip_bytes));
    fixture_add_adapter(fixture, "usb/i2c-7", fixture->adapter);

    /* The loader only warns of a library that it cannot preload. Listing adapters opens no device. */
    const cJSON *seen = process_run("/dev/null", fixture_command(fixture, ARGUMENTS("edid-adapters", "--json"))).json;
    bool is_model_loaded = dig_count(seen, "items") == 1 && dig_item(seen, "items", "name", fixture->adapter);
    REQUIRE(is_model_loaded);
    return fixture;
}

static const char *scan_file(const struct fixture *fixture)
{
    return scratch_file("scans", fixture->serial, strlen(fixture->serial));
}

struct finished fixture_scan(const struct fixture *fixture, const char *const *options)
{
    return process_run(scan_file(fixture), fixture_command(fixture, joined(ARGUMENTS("edid"), options)));
}

pid_t fixture_scan_until_stopped(struct fixture *fixture, const char *const *options)
{
    const char *const *arguments = joined(ARGUMENTS("edid", "--adapter", fixture->adapter), options);
    int status = 0;

    fixture->output_path = scratch_file("output", "", 0);
    pid_t client = process_start(fixture_command(fixture, arguments), scan_file(fixture), fixture->output_path,
                                 fixture->output_path);
    REQUIRE(waitpid(client, &status, WUNTRACED) == client && WIFSTOPPED(status));
    fixture->settings = "";
    return client;
}

const cJSON *fixture_attempts(const struct fixture *fixture)
{
    return EXPECT(200, GET("/v1/edid/attempts?serial=%s", fixture->serial));
}
