#include "support/zebra.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static bool answer_status(struct zebra *zebra, int file)
{
    char answer[200];
    int held = zebra->received - zebra->printed;
    int size = snprintf(
        answer, sizeof answer,
        "\002030,%d,0,1245,%03d,0,0,%d,000,0,0,0\003\r\n\002000,0,0,0,0,2,4,0,%08d,1,000\003\r\n\0021234,0\003\r\n",
        zebra->mishap == OUT_OF_PAPER, held, zebra->is_within_label, held);

    return (zebra->device ? write(file, answer, (size_t)size) : send(file, answer, (size_t)size, MSG_NOSIGNAL)) == size;
}

/* False hangs up. */
static bool take_byte(struct zebra *zebra, int file, char byte)
{
    memmove(zebra->recent, zebra->recent + 1, 2);
    zebra->recent[2] = byte;
    if (text_equal(zebra->recent, "~HS") && zebra->mishap != SILENT)
        return answer_status(zebra, file);
    if (text_equal(zebra->recent, "^GF") && zebra->mishap == DROPS_IN_MID_JOB) {
        zebra->mishap = WORKS;
        return false;
    }
    if (text_equal(zebra->recent, "~JA")) {
        zebra->cancelled += zebra->received - zebra->printed;
        zebra->received = zebra->printed;
    }
    if (text_equal(zebra->recent, "^XA")) {
        zebra->received += zebra->is_within_label; /* the rest of one that broke off would be printed with it */
        zebra->is_within_label = true;
    }
    if (text_equal(zebra->recent, "^XZ")) {
        zebra->received++;
        zebra->mishap = zebra->mishap == RUNS_OUT_AT_NEXT_LABEL       ? OUT_OF_PAPER
                        : zebra->mishap == FALLS_SILENT_AT_NEXT_LABEL ? SILENT
                                                                      : zebra->mishap;
    }
    zebra->is_within_label &= !text_equal(zebra->recent, "^XZ") && !text_equal(zebra->recent, "~JX");
    return true;
}

static bool await_input(struct zebra *zebra, int file)
{
    while (!zebra->is_stopping) {
        if (poll(&(struct pollfd){file, POLLIN}, 1, 20) > 0)
            return true;
        if (zebra->mishap != OUT_OF_PAPER)
            zebra->printed = zebra->received;
    }
    return false;
}

static void converse(struct zebra *zebra, int file)
{
    char bytes[4096];

    for (ssize_t size; await_input(zebra, file) && (size = read(file, bytes, sizeof bytes)) > 0;)
        for (ssize_t i = 0; i < size; i++)
            if (!take_byte(zebra, file, bytes[i]))
                return;
}

static void *run(void *context)
{
    struct zebra *zebra = context;

    if (zebra->device)
        converse(zebra, zebra->terminal);
    while (!zebra->device && await_input(zebra, zebra->listener)) {
        int client = accept4(zebra->listener, NULL, NULL, SOCK_CLOEXEC);
        converse(zebra, client);
        close(client);
    }
    return NULL;
}

static void stop(void *context)
{
    struct zebra *zebra = context;

    zebra->is_stopping = true;
    pthread_join(zebra->thread, NULL);
    close(zebra->device ? zebra->terminal : zebra->listener);
    if (zebra->device)
        close(zebra->held_open);
}

static struct zebra *start(struct zebra *zebra)
{
    REQUIRE(pthread_create(&zebra->thread, NULL, run, zebra) == 0);
    arena_adopt(arena, zebra, stop);
    return zebra;
}

struct zebra *zebra_on_network(void)
{
    struct zebra *zebra = arena_alloc(arena, sizeof *zebra);

    zebra->listener = listen_on_loopback(&zebra->port);
    return start(zebra);
}

struct zebra *zebra_on_device(void)
{
    struct zebra *zebra = arena_alloc(arena, sizeof *zebra);

    zebra->terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    REQUIRE(zebra->terminal >= 0 && unlockpt(zebra->terminal) == 0);
    zebra->device = arena_text(arena, ptsname(zebra->terminal));
    zebra->held_open = open(zebra->device, O_RDWR | O_NOCTTY | O_CLOEXEC);
    return start(zebra);
}
