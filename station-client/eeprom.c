#include "station/eeprom.h"

#include "common/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

static void close_chip(void *chip)
{
    close(((struct eeprom *)chip)->file);
}

struct eeprom *eeprom_open_locked(struct arena *arena, const char *path, int flags, struct problem *problem)
{
    struct eeprom *chip = arena_alloc(arena, sizeof *chip);

    chip->file = open(path, flags | O_CLOEXEC);
    if (chip->file < 0) {
        file_problem(problem, "open", path);
        return NULL;
    }
    arena_adopt(arena, chip, close_chip);
    /* No waiting: the next in turn would write its image over the panel that has just passed. */
    if (flock(chip->file, LOCK_EX | LOCK_NB) == 0)
        return chip;
    if (errno == EWOULDBLOCK)
        problem_record(problem, PROBLEM_CONFLICT, NULL, "%.400s is in use by another station", path);
    else
        file_problem(problem, "lock", path);
    return NULL;
}

void eeprom_fault_record(struct eeprom_fault *fault, enum edid_fault kind, const char *format, ...)
{
    va_list arguments;

    fault->kind = kind;
    va_start(arguments, format);
    vsnprintf(fault->detail, sizeof fault->detail, format, arguments);
    va_end(arguments);
}
