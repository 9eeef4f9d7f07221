/* `panelproof-station edid` between the real server and the modelled chip of tests/i2c-model/, for the tests to drive.
 */
#pragma once

#include "support/edids.h"

struct fixture {
    const char *root;     /* holds the model's dev/ and sys/ */
    const char *adapter;  /* its name, which no real one has */
    const char *memory;   /* the file with the chip's bytes */
    const char *settings; /* as in i2c-model/chip.h */
    const char *url, *token_file, *model, *serial;
    struct edid_image image;
    const char *output_path; /* both streams of a client in the background */
};

/* A new panel with a released image, and an erased chip. The test ends here unless the client sees only the model. */
struct fixture *fixture_new(size_t image_bytes, size_t chip_bytes, const char *settings);

/* `place` is below sys/devices/, such as "usb/i2c-7". Yields that folder. */
const char *fixture_add_adapter(const struct fixture *fixture, const char *place, const char *name);

struct edid_image erased(size_t size);
void put_bytes(const char *path, struct edid_image content);
const char *hex_in(const char *path);

/* The client's command line under the model. */
const char *const *fixture_command(const struct fixture *fixture, const char *const *arguments);

/* Scans the fixture's panel into `edid`, with these options. */
struct finished fixture_scan(const struct fixture *fixture, const char *const *options);
#define SCAN_WITH(fixture, ...) fixture_scan((fixture), ARGUMENTS(__VA_ARGS__))
#define SCAN(fixture, ...) SCAN_WITH((fixture), "--adapter", (fixture)->adapter, __VA_ARGS__)

/* The same in the background, for settings with stops_after. It returns once the client has stopped in mid-write. */
pid_t fixture_scan_until_stopped(struct fixture *fixture, const char *const *options);

/* The list of the panel's attempts that the server has. */
const cJSON *fixture_attempts(const struct fixture *fixture);
