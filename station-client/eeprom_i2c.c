/* A 24Cxx at address 0x50, through Linux i2c-dev. */
#include "station/eeprom.h"

#include "common/file.h"
#include "station/i2c_adapter.h"

#include <errno.h>
#include <fcntl.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <string.h>
#include <sys/ioctl.h>

enum { ADDRESS = 0x50, BLOCK_BYTES = I2C_SMBUS_BLOCK_MAX };

static const double PATIENCE_SECONDS = 0.05; /* twice the slowest write cycle */
static const double POLL_SECONDS = 0.0001;

struct transfer {
    bool is_write;
    uint8_t offset, size;
    uint8_t bytes[BLOCK_BYTES];
};

static bool moves_blocks(const struct eeprom *chip, bool is_write)
{
    return chip->functions &
           (I2C_FUNC_I2C | (is_write ? I2C_FUNC_SMBUS_WRITE_I2C_BLOCK : I2C_FUNC_SMBUS_READ_I2C_BLOCK));
}

/* The next three yield 0 or an errno. A read follows its offset with a repeated start, never a stop. */
static int try_i2c(const struct eeprom *chip, struct transfer *transfer)
{
    uint8_t sent[1 + BLOCK_BYTES] = {transfer->offset};
    struct i2c_msg messages[] = {
        {.addr = ADDRESS, .len = transfer->is_write ? 1 + transfer->size : 1, .buf = sent},
        {.addr = ADDRESS, .flags = I2C_M_RD, .len = transfer->size, .buf = transfer->bytes},
    };
    struct i2c_rdwr_ioctl_data request = {messages, transfer->is_write ? 1 : 2};

    memcpy(sent + 1, transfer->bytes, transfer->size);
    int done = ioctl(chip->file, I2C_RDWR, &request);
    return done < 0 ? errno : done == (int)request.nmsgs ? 0 : EIO;
}

static int try_smbus_block(const struct eeprom *chip, struct transfer *transfer)
{
    if (transfer->is_write)
        return -i2c_smbus_write_i2c_block_data(chip->file, transfer->offset, transfer->size, transfer->bytes);
    int size = i2c_smbus_read_i2c_block_data(chip->file, transfer->offset, transfer->size, transfer->bytes);
    return size < 0 ? -size : size == transfer->size ? 0 : EPROTO;
}

static int try_smbus_byte(const struct eeprom *chip, struct transfer *transfer)
{
    if (transfer->is_write)
        return -i2c_smbus_write_byte_data(chip->file, transfer->offset, transfer->bytes[0]);
    int value = i2c_smbus_read_byte_data(chip->file, transfer->offset);
    transfer->bytes[0] = (uint8_t)value;
    return value < 0 ? -value : 0;
}

/* Adapters' drivers do not agree on one code. */
static bool is_unacknowledged(int error)
{
    return error == ENXIO || error == EIO || error == EREMOTEIO;
}

/* Acknowledge polling: a chip ignores its address during a write cycle, so the transfer is repeated until it is heard.
 */
static int poll_transfer(const struct eeprom *chip, struct transfer *transfer)
{
    double deadline = monotonic_seconds() + PATIENCE_SECONDS;

    for (;;) {
        bool is_last = monotonic_seconds() > deadline; /* asked first, so that a stalled process still tries again */
        int error = chip->functions & I2C_FUNC_I2C           ? try_i2c(chip, transfer)
                    : moves_blocks(chip, transfer->is_write) ? try_smbus_block(chip, transfer)
                                                             : try_smbus_byte(chip, transfer);
        if (is_last || !(is_unacknowledged(error) || error == EAGAIN)) /* EAGAIN: another master had the bus */
            return error;
        sleep_seconds(POLL_SECONDS);
    }
}

static struct transfer next_transfer(const struct eeprom *chip, bool is_write, size_t offset, size_t left_bytes)
{
    size_t most_bytes = moves_blocks(chip, is_write) ? BLOCK_BYTES : 1;

    return (struct transfer){is_write, (uint8_t)offset, (uint8_t)(left_bytes < most_bytes ? left_bytes : most_bytes)};
}

static bool explain(const struct eeprom *chip, const struct transfer *failed, int error, struct eeprom_fault *fault)
{
    const char *doing = failed->is_write ? "writing" : "reading";
    struct transfer probe = {.size = 1};

    if (!is_unacknowledged(error))
        return eeprom_fail(fault, EDID_FAULT_BUS_ERROR, "%s byte %d: %s", doing, failed->offset, strerror(error));
    if (poll_transfer(chip, &probe) != 0)
        return eeprom_fail(fault, EDID_FAULT_NO_CHIP, "no answer at address 0x50 when %s byte %d", doing,
                           failed->offset);
    if (failed->is_write)
        return eeprom_fail(fault, EDID_FAULT_WRITE_REFUSED, "the chip answers, but takes no data at byte %d",
                           failed->offset);
    return eeprom_fail(fault, failed->offset == EDID_BLOCK_BYTES ? EDID_FAULT_TOO_SMALL : EDID_FAULT_BUS_ERROR,
                       "the chip answers, but gives nothing at byte %d", failed->offset);
}

static bool read_chip(const struct eeprom *chip, size_t offset, uint8_t *bytes, size_t size, struct eeprom_fault *fault)
{
    for (size_t done = 0; done < size;) {
        struct transfer transfer = next_transfer(chip, false, offset + done, size - done);
        int error = poll_transfer(chip, &transfer);
        if (error)
            return explain(chip, &transfer, error, fault);
        memcpy(bytes + done, transfer.bytes, transfer.size);
        done += transfer.size;
    }
    return true;
}

static bool write_chip(const struct eeprom *chip, size_t offset, const uint8_t *bytes, size_t size,
                       struct eeprom_fault *fault)
{
    for (size_t done = 0; done < size;) {
        struct transfer transfer = next_transfer(chip, true, offset + done, size - done);
        memcpy(transfer.bytes, bytes + done, transfer.size);
        int error = poll_transfer(chip, &transfer);
        if (error)
            return explain(chip, &transfer, error, fault);
        done += transfer.size;
    }
    return true;
}

static bool claim(struct eeprom *chip, const char *name, bool for_writing, struct problem *problem)
{
    if (ioctl(chip->file, I2C_FUNCS, &chip->functions) < 0)
        return file_problem(problem, "ask the functions of", name);
    if (!moves_blocks(chip, false) && !(chip->functions & I2C_FUNC_SMBUS_READ_BYTE_DATA))
        return problem_set(problem, PROBLEM_INVALID, "adapter \"%s\" cannot read from an offset", name);
    if (for_writing && !moves_blocks(chip, true) && !(chip->functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA))
        return problem_set(problem, PROBLEM_INVALID, "adapter \"%s\" cannot write to an offset", name);
    /* I2C_RDWR does not look whether a driver owns the address, so this is asked on every kind of adapter. */
    if (ioctl(chip->file, I2C_SLAVE, (unsigned long)ADDRESS) == 0)
        return true;
    if (errno != EBUSY)
        return file_problem(problem, "select address 0x50 on", name);
    return problem_set(problem, PROBLEM_CONFLICT,
                       "a kernel driver owns address 0x50 on \"%s\", and it is never forced; "
                       "if that chip is the panel's, give its eeprom file to --file",
                       name);
}

struct eeprom *eeprom_open_adapter(struct arena *arena, const char *name, bool for_writing, struct problem *problem)
{
    struct i2c_adapter adapter;

    if (!i2c_adapter_find(arena, name, &adapter, problem))
        return NULL;
    if (adapter.is_smbus) {
        problem_record(problem, PROBLEM_INVALID, NULL,
                       "adapter \"%s\" is on this computer's own SMBus, where address 0x50 is a memory module",
                       adapter.name);
        return NULL;
    }
    struct eeprom *chip = eeprom_open_locked(arena, adapter.device, O_RDWR, problem);
    if (!chip || !claim(chip, adapter.name, for_writing, problem))
        return NULL;
    chip->reach_bytes = EEPROM_MAX_BYTES;
    chip->read = read_chip;
    chip->write = write_chip;
    return chip;
}
