/* A 24Cxx EEPROM at address 0x50, as its data sheets describe it. Its memory is a file, whose length is the chip's
 * size.
 *
 * I2C_MODEL_SETTINGS holds words of the form name=number:
 *   page_bytes (8), cycle_us (5000), bus_hz (0: transfers take no time)
 *   protected_from, protected_to  writes there are acknowledged and discarded, or with refuses_data=1 not acknowledged
 *   absent=1, pulled_after=N      nothing answers, from the start or after N writes
 *   stops_after=N                 the process gets SIGSTOP after N writes, so that a test can act in mid-write
 *   silence_errno (ENXIO)         how the adapter reports a missing acknowledge
 *   functions (all), busy=1       the adapter's I2C_FUNCS; a kernel driver owns the address */
#pragma once

#include <linux/i2c.h>
#include <stddef.h>

long model_setting(const char *name, long fallback);

/* From a start to a stop, with a repeated start between the messages. Yields 0 or an errno. */
int chip_transfer(int memory, const struct i2c_msg *messages, size_t count);
