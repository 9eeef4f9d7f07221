/* The ioctls of i2c-dev, on the file that paths.c opened in place of the device. */
#include "chip.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static uint16_t selected_address;

static unsigned long functions(void)
{
    return (unsigned long)model_setting("functions", I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL);
}

static int smbus_transfer(int memory, const struct i2c_smbus_ioctl_data *request)
{
    bool is_read = request->read_write == I2C_SMBUS_READ;
    bool is_block = request->size == I2C_SMBUS_I2C_BLOCK_DATA || request->size == I2C_SMBUS_I2C_BLOCK_BROKEN;
    unsigned long needed = (is_block ? I2C_FUNC_SMBUS_I2C_BLOCK : I2C_FUNC_SMBUS_BYTE_DATA) &
                           (is_read ? I2C_FUNC_SMBUS_READ_I2C_BLOCK | I2C_FUNC_SMBUS_READ_BYTE_DATA
                                    : I2C_FUNC_SMBUS_WRITE_I2C_BLOCK | I2C_FUNC_SMBUS_WRITE_BYTE_DATA);

    if ((!is_block && request->size != I2C_SMBUS_BYTE_DATA) || !(functions() & needed))
        return EOPNOTSUPP;
    if (is_read && request->size == I2C_SMBUS_I2C_BLOCK_BROKEN)
        request->data->block[0] = I2C_SMBUS_BLOCK_MAX;
    uint8_t size = is_block ? request->data->block[0] : 1;
    uint8_t *data = is_block ? request->data->block + 1 : &request->data->byte;
    if (size > I2C_SMBUS_BLOCK_MAX)
        return EINVAL;

    uint8_t sent[1 + I2C_SMBUS_BLOCK_MAX] = {request->command};
    const struct i2c_msg messages[] = {{selected_address, 0, is_read ? 1 : 1 + size, sent},
                                       {selected_address, I2C_M_RD, size, data}};
    memcpy(sent + 1, data, size);
    return chip_transfer(memory, messages, is_read ? 2 : 1);
}

static int serve(int memory, unsigned long request, void *argument)
{
    const struct i2c_rdwr_ioctl_data *combined = argument;

    switch (request) {
    case I2C_FUNCS:
        *(unsigned long *)argument = functions();
        return 0;
    case I2C_SLAVE:
        selected_address = (uint16_t)(uintptr_t)argument;
        return model_setting("busy", 0) ? EBUSY : 0;
    case I2C_SLAVE_FORCE:
        abort(); /* nothing of ours may ever ask this */
    case I2C_RDWR:
        return functions() & I2C_FUNC_I2C ? chip_transfer(memory, combined->msgs, combined->nmsgs) : EOPNOTSUPP;
    case I2C_SMBUS:
        return smbus_transfer(memory, argument);
    default:
        return ENOTTY;
    }
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's names are reserved
int ioctl(int file, unsigned long request, ...)
{
    va_list arguments;

    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request >> 8 != I2C_SLAVE >> 8) /* no request of i2c-dev's reaches the kernel, whatever the file */
        return (int)syscall(SYS_ioctl, file, request, argument);

    int error = serve(file, request, argument);
    if (error) {
        errno = error;
        return -1;
    }
    return request == I2C_RDWR ? (int)((const struct i2c_rdwr_ioctl_data *)argument)->nmsgs : 0;
}
