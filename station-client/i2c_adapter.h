/* The I2C adapters that sysfs lists. They are chosen by name, because their numbers change between boots. */
#pragma once

#include "common/shape.h"

struct i2c_adapter {
    const char *name, *device;
    bool is_smbus; /* the PC's own management bus, or a branch of it: memory modules live there */
};

typedef LIST_OF(struct i2c_adapter) i2c_adapter_list;

i2c_adapter_list i2c_adapters(struct arena *arena);

/* The one with this whole name, or else the only one whose name starts so. A problem lists the candidates. */
bool i2c_adapter_find(struct arena *arena, const char *name, struct i2c_adapter *found, struct problem *problem);

/* Whether a path in sysfs is, or lies below, an adapter named SMBus... */
bool i2c_path_is_on_smbus(struct arena *arena, const char *path);
