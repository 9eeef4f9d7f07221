/* A panel's EEPROM, reached through an I2C adapter (eeprom_i2c.c) or a file (eeprom_file.c). */
#pragma once

#include "edid/exchange.h"
#include "edid/image.h"

/* What one offset byte reaches. */
enum { EEPROM_MAX_BYTES = 256 };

/* Why a transfer failed. */
struct eeprom_fault {
    enum edid_fault kind;
    char detail[400];
};

struct eeprom {
    int file;
    unsigned long functions; /* an adapter's I2C_FUNCS */
    size_t reach_bytes;      /* a chip may be smaller, and does not say so */
    bool (*read)(const struct eeprom *chip, size_t offset, uint8_t *bytes, size_t size, struct eeprom_fault *fault);
    /* Within one page. Only reading back proves that the bytes were stored. */
    bool (*write)(const struct eeprom *chip, size_t offset, const uint8_t *bytes, size_t size,
                  struct eeprom_fault *fault);
};

/* Neither touches the chip. It is open, and locked against other stations, until the arena is freed. */
struct eeprom *eeprom_open_adapter(struct arena *arena, const char *name, bool for_writing, struct problem *problem);
struct eeprom *eeprom_open_file(struct arena *arena, const char *path, bool for_writing, struct problem *problem);

/* For the drivers. */
struct eeprom *eeprom_open_locked(struct arena *arena, const char *path, int flags, struct problem *problem);
void eeprom_fault_record(struct eeprom_fault *fault, enum edid_fault kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define eeprom_fail(...) (eeprom_fault_record(__VA_ARGS__), problem_failed())
