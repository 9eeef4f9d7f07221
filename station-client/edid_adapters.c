#include "station/commands.h"

#include "station/i2c_adapter.h"

#include <stdio.h>

static const struct field i2c_adapter_fields[] = {
    {AS_TEXT(struct i2c_adapter, name)},
    {AS_TEXT(struct i2c_adapter, device)},
    {AS_BOOLEAN(struct i2c_adapter, is_smbus)},
    {0},
};
static const struct shape i2c_adapter_shape = {SHAPE_OF(i2c_adapter)};

struct adapter_listing {
    i2c_adapter_list items;
};

static const struct field adapter_listing_fields[] = {{AS_LIST(struct adapter_listing, items, i2c_adapter)}, {0}};
static const struct shape adapter_listing_shape = {SHAPE_OF(adapter_listing)};

static bool list_adapters(const struct invocation *invocation)
{
    struct adapter_listing listing = {i2c_adapters(invocation->arena)};

    if (invocation->wants_json) {
        invocation_print_json(invocation, &adapter_listing_shape, &listing);
        return true;
    }
    if (!listing.items.count)
        puts("There is no I2C adapter. Is one plugged in, and the module i2c-dev loaded?");
    LIST_EACH (adapter, listing.items)
        printf("%-12s %s%s\n", adapter->device, adapter->name,
               adapter->is_smbus ? "  (refused: this computer's own SMBus)" : "");
    return true;
}

const struct command edid_adapters_command = {
    .name = "edid-adapters",
    .summary = "List the I2C adapters by the names that `edid --adapter` takes. No bus is touched.",
    .example = "panelproof-station edid-adapters",
    .run = list_adapters,
};
