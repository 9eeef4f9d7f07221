#include "support/receiver.h"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

static void close_receiver(void *receiver)
{
    close(((struct receiver *)receiver)->socket);
}

struct receiver *receiver_new(void)
{
    int port;
    struct receiver *receiver = arena_alloc(arena, sizeof *receiver);

    receiver->socket = listen_on_loopback(&port);
    arena_adopt(arena, receiver, close_receiver);
    receiver->url = FORMAT("http://127.0.0.1:%d/hook", port);
    return receiver;
}

const char *receive(const struct receiver *receiver, int status)
{
    const char *answer = FORMAT("HTTP/1.1 %d X\r\nContent-Length: 0\r\nConnection: close\r\n\r\n", status);
    struct buffer request = {.arena = arena};
    char bytes[4096];
    ssize_t size;

    REQUIRE(poll(&(struct pollfd){receiver->socket, POLLIN}, 1, 60000) == 1);
    int connection = accept(receiver->socket, NULL, NULL);
    while (!strchr(buffer_string(&request), '}') && (size = read(connection, bytes, sizeof bytes)) > 0)
        buffer_add(&request, bytes, (size_t)size);
    CHECK(write(connection, answer, strlen(answer)) > 0);
    close(connection);
    return buffer_string(&request);
}

const char *header_of(const char *request, const char *name)
{
    const char *value = strstr(request, FORMAT("\r\n%s: ", name));

    REQUIRE(value);
    value += strlen(name) + 4;
    return FORMAT("%.*s", (int)strcspn(value, "\r"), value);
}
