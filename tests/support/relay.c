#include "support/relay.h"

#include <arpa/inet.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

struct relay {
    int listener, cuts_left;
    struct sockaddr_in target;
    const char *cut_at;
    pthread_t thread;
};

static void pass_on(struct relay *relay, int client, int server)
{
    struct pollfd ends[] = {{client, POLLIN}, {server, POLLIN}};
    bool is_doomed = false;
    char bytes[65536];

    while (poll(ends, 2, -1) > 0) {
        bool is_request = ends[0].revents != 0;
        ssize_t size = read(is_request ? client : server, bytes, sizeof bytes);
        if (size <= 0 || (!is_request && is_doomed && relay->cuts_left-- > 0))
            return;
        is_doomed |= is_request && memmem(bytes, (size_t)size, relay->cut_at, strlen(relay->cut_at));
        if (send(is_request ? server : client, bytes, (size_t)size, MSG_NOSIGNAL) != size)
            return;
    }
}

static void *serve(void *context)
{
    struct relay *relay = context;

    for (int client; (client = accept4(relay->listener, NULL, NULL, SOCK_CLOEXEC)) >= 0; close(client)) {
        int server = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
        if (connect(server, (struct sockaddr *)&relay->target, sizeof relay->target) == 0)
            pass_on(relay, client, server);
        close(server);
    }
    return NULL;
}

static void stop(void *context)
{
    struct relay *relay = context;

    shutdown(relay->listener, SHUT_RDWR);
    pthread_join(relay->thread, NULL);
    close(relay->listener);
}

const char *relay_that_loses_replies(const struct server *server, const char *cut_at, int count)
{
    struct relay *relay = arena_alloc(arena, sizeof *relay);
    int port, target_port = (int)strtol(strrchr(server->url, ':') + 1, NULL, 10);

    *relay = (struct relay){
        listen_on_loopback(&port), count, {AF_INET, htons((uint16_t)target_port), {htonl(INADDR_LOOPBACK)}}, cut_at};
    REQUIRE(pthread_create(&relay->thread, NULL, serve, relay) == 0);
    arena_adopt(arena, relay, stop);
    return FORMAT("http://127.0.0.1:%d", port);
}
