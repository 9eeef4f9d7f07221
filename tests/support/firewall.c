#include "support/firewall.h"

#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { MAX_ENDS = 512 };

struct firewall {
    const char *folder;
    struct sockaddr_un target;
    int listener;
    int ends[MAX_ENDS]; /* in pairs; -1 once closed */
    size_t end_count, forgotten_count;
    atomic_bool must_forget, is_stopping;
    pthread_t thread;
};

static struct sockaddr_un socket_in(const char *folder)
{
    struct sockaddr_un address = {AF_UNIX};

    snprintf(address.sun_path, sizeof address.sun_path, "%s/.s.PGSQL.5432", folder);
    return address;
}

static void close_pair(struct firewall *firewall, size_t end)
{
    close(firewall->ends[end]);
    close(firewall->ends[end ^ 1]);
    firewall->ends[end] = firewall->ends[end ^ 1] = -1;
}

static void admit(struct firewall *firewall)
{
    int *pair = &firewall->ends[firewall->end_count];

    pair[0] = accept4(firewall->listener, NULL, NULL, SOCK_CLOEXEC);
    pair[1] = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connect(pair[1], (struct sockaddr *)&firewall->target, sizeof firewall->target) != 0)
        close_pair(firewall, firewall->end_count);
    firewall->end_count += 2;
}

static void pass_on(struct firewall *firewall, size_t end)
{
    char bytes[65536];
    ssize_t size = read(firewall->ends[end], bytes, sizeof bytes);

    if (size <= 0 || send(firewall->ends[end ^ 1], bytes, (size_t)size, MSG_NOSIGNAL) != size)
        close_pair(firewall, end);
}

static void *run(void *context)
{
    struct firewall *firewall = context;
    struct pollfd ready[MAX_ENDS + 1];

    while (!firewall->is_stopping) {
        size_t count = firewall->end_count;
        if (atomic_exchange(&firewall->must_forget, false))
            firewall->forgotten_count = count;
        for (size_t i = 0; i < count; i++)
            ready[i] = (struct pollfd){i < firewall->forgotten_count ? -1 : firewall->ends[i], POLLIN};
        ready[count] = (struct pollfd){count < MAX_ENDS ? firewall->listener : -1, POLLIN};
        poll(ready, count + 1, 20);
        for (size_t i = 0; i < count; i++)
            if (ready[i].revents && firewall->ends[i] >= 0)
                pass_on(firewall, i);
        if (ready[count].revents)
            admit(firewall);
    }
    return NULL;
}

static void stop(void *context)
{
    struct firewall *firewall = context;

    firewall->is_stopping = true;
    pthread_join(firewall->thread, NULL);
    close(firewall->listener);
    for (size_t i = 0; i < firewall->end_count; i += 2)
        close_pair(firewall, i);
}

struct firewall *firewall_new(void)
{
    struct firewall *firewall = arena_alloc(arena, sizeof *firewall);

    firewall->folder = scratch_folder(arena);
    firewall->target = socket_in(FORMAT("%s/postgres", shared_server()->data));
    firewall->listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    struct sockaddr_un address = socket_in(firewall->folder);
    REQUIRE(bind(firewall->listener, (struct sockaddr *)&address, sizeof address) == 0 &&
            listen(firewall->listener, 64) == 0);
    REQUIRE(pthread_create(&firewall->thread, NULL, run, firewall) == 0);
    arena_adopt(arena, firewall, stop);
    return firewall;
}

const char *firewall_conninfo(const struct firewall *firewall, const char *database)
{
    return FORMAT("host=%s port=5432 user=panelproof dbname=%s", firewall->folder, database);
}

void firewall_forget_connections(struct firewall *firewall)
{
    firewall->must_forget = true;
    AWAIT(!firewall->must_forget);
}
