/* A file in place of the chip, such as the `eeprom` that the kernel's at24 driver offers. It is written in place. */
#include "station/eeprom.h"

#include "common/file.h"
#include "station/i2c_adapter.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool explain(const char *doing, size_t offset, ssize_t result, struct eeprom_fault *fault)
{
    if (result == 0)
        return eeprom_fail(fault, EDID_FAULT_TOO_SMALL, "the file ends at byte %zu", offset);
    /* at24 reports a chip that never acknowledges as a time-out. */
    bool is_absent = errno == ETIMEDOUT || errno == ENXIO || errno == EREMOTEIO;
    return eeprom_fail(fault, is_absent ? EDID_FAULT_NO_CHIP : EDID_FAULT_BUS_ERROR, "%s byte %zu of the file: %s",
                       doing, offset, strerror(errno));
}

static bool read_file(const struct eeprom *chip, size_t offset, uint8_t *bytes, size_t size, struct eeprom_fault *fault)
{
    for (size_t done = 0; done < size;) {
        ssize_t moved = TEMP_FAILURE_RETRY(pread(chip->file, bytes + done, size - done, (off_t)(offset + done)));
        if (moved <= 0)
            return explain("reading", offset + done, moved, fault);
        done += (size_t)moved;
    }
    return true;
}

static bool write_file(const struct eeprom *chip, size_t offset, const uint8_t *bytes, size_t size,
                       struct eeprom_fault *fault)
{
    for (size_t done = 0; done < size;) {
        ssize_t moved = TEMP_FAILURE_RETRY(pwrite(chip->file, bytes + done, size - done, (off_t)(offset + done)));
        if (moved <= 0)
            return explain("writing", offset + done, moved, fault);
        done += (size_t)moved;
    }
    return true;
}

/* Before opening, because merely opening a device or a pipe can act or block. */
static bool check_file(struct arena *arena, const char *path, struct stat *status, struct problem *problem)
{
    if (stat(path, status) != 0)
        return file_problem(problem, "open", path);
    if (!S_ISREG(status->st_mode))
        return problem_set(problem, PROBLEM_INVALID, "%.400s is not a plain file", path);
    if (status->st_size > EDID_MAX_BYTES)
        return problem_set(problem, PROBLEM_INVALID, "%.400s has more than the %d bytes of the largest EDID", path,
                           EDID_MAX_BYTES);
    if (i2c_path_is_on_smbus(arena, path))
        return problem_set(problem, PROBLEM_INVALID,
                           "%.400s is on this computer's own SMBus, where an EEPROM is a memory module", path);
    return true;
}

struct eeprom *eeprom_open_file(struct arena *arena, const char *path, bool for_writing, struct problem *problem)
{
    struct stat status;

    if (!check_file(arena, path, &status, problem))
        return NULL;
    struct eeprom *chip = eeprom_open_locked(arena, path, for_writing ? O_RDWR : O_RDONLY, problem);
    if (!chip)
        return NULL;
    chip->reach_bytes = (size_t)status.st_size;
    chip->read = read_file;
    chip->write = write_file;
    return chip;
}
