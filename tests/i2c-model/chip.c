#include "chip.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { ADDRESS = 0x50, CLOCKS_PER_BYTE = 9 };

static int64_t busy_until_us;
static long write_count, pointer;

long model_setting(const char *name, long fallback)
{
    size_t length = strlen(name);

    for (const char *word = getenv("I2C_MODEL_SETTINGS"); word; word = strchr(word, ' ')) {
        word += strspn(word, " ");
        if (strncmp(word, name, length) == 0 && word[length] == '=')
            return strtol(word + length + 1, NULL, 0);
    }
    return fallback;
}

static int64_t now_us(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

/* It spins, because a sleep overshoots by more than a byte takes. */
static void clock_out(long byte_count)
{
    long bus_hz = model_setting("bus_hz", 0);
    int64_t until_us = bus_hz ? now_us() + byte_count * CLOCKS_PER_BYTE * 1000000 / bus_hz : 0;

    while (now_us() < until_us)
        continue;
}

static bool answers(void)
{
    long pulled_after = model_setting("pulled_after", 0);

    return !model_setting("absent", 0) && !(pulled_after && write_count >= pulled_after) && now_us() >= busy_until_us;
}

static int store(int memory, const uint8_t *bytes, long count)
{
    long page_bytes = model_setting("page_bytes", 8), page = pointer - pointer % page_bytes;
    bool is_protected = page >= model_setting("protected_from", 0) && page < model_setting("protected_to", 0);

    if (is_protected && model_setting("refuses_data", 0))
        return EREMOTEIO;
    for (long i = 0; i < count; i++, pointer = page + (pointer + 1) % page_bytes)
        if (!is_protected && pwrite(memory, bytes + i, 1, pointer) != 1)
            abort();
    busy_until_us = now_us() + model_setting("cycle_us", 5000);
    if (++write_count == model_setting("stops_after", 0))
        raise(SIGSTOP);
    return 0;
}

int chip_transfer(int memory, const struct i2c_msg *messages, size_t count)
{
    long size = lseek(memory, 0, SEEK_END);

    pointer = 0; /* like those displays that forget the offset at a stop */
    for (const struct i2c_msg *message = messages; message < messages + count; message++) {
        clock_out(1);
        if (message->addr != ADDRESS || !answers())
            return (int)model_setting("silence_errno", ENXIO);
        clock_out(message->len);
        if (message->flags & I2C_M_RD) {
            for (size_t i = 0; i < message->len; i++, pointer = (pointer + 1) % size)
                if (pread(memory, message->buf + i, 1, pointer) != 1)
                    abort();
        } else if (message->len) {
            pointer = message->buf[0] % size;
            if (message->len > 1 && message == messages + count - 1) /* only a stop begins the write cycle */
                return store(memory, message->buf + 1, message->len - 1);
        }
    }
    return 0;
}
