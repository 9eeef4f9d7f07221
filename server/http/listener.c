#include "http/listener.h"

#include "common/file.h"
#include "common/text.h"

#include <errno.h>
#include <gnutls/gnutls.h>
#include <netdb.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MAX_PEM_BYTES = 256 * 1024 };

static void close_socket(void *socket)
{
    close(*(int *)socket);
}

static void free_addresses(void *addresses)
{
    freeaddrinfo(addresses);
}

static const struct addrinfo *resolve(struct arena *arena, const char *address)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    const char *colon = strrchr(address, ':');
    const char *port_text = colon ? colon + 1 : address;
    size_t bracket = colon && address[0] == '[' && colon[-1] == ']';
    const char *host = colon ? arena_copy(arena, address + bracket, (size_t)(colon - address) - 2 * bracket) : "";
    struct addrinfo *found;
    int64_t port;

    if (!text_to_integer(port_text, &port) || port < 0 || port > 65535 ||
        getaddrinfo(*host && !text_equal(host, "localhost") ? host : "127.0.0.1", port_text, &hints, &found) != 0)
        return NULL;
    arena_adopt(arena, found, free_addresses);
    return found;
}

bool listener_open(struct arena *arena, const char *address, struct listener *listener, struct problem *problem)
{
    const struct addrinfo *wanted = resolve(arena, address);
    struct sockaddr_storage bound;
    socklen_t bound_size = sizeof bound;
    char host[NI_MAXHOST];
    char port[NI_MAXSERV];

    if (!wanted)
        return problem_field(problem, "listen", "is %s; expected HOST:PORT, such as 127.0.0.1:8470",
                             text_quote(address).text);
    listener->socket = socket(wanted->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener->socket >= 0)
        arena_adopt(arena, arena_copy(arena, &listener->socket, sizeof listener->socket), close_socket);
    if (listener->socket < 0 || setsockopt(listener->socket, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(listener->socket, wanted->ai_addr, wanted->ai_addrlen) != 0 ||
        getsockname(listener->socket, (struct sockaddr *)&bound, &bound_size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, bound_size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return problem_set(problem, PROBLEM_INVALID, "cannot listen on %s: %s; choose another address with --listen",
                           address, strerror(errno));
    listener->url = arena_format(arena, wanted->ai_family == AF_INET6 ? "http://[%s]:%s" : "http://%s:%s", host, port);
    listener->is_loopback = text_starts_with(host, "127.") || text_equal(host, "::1");
    return true;
}

static gnutls_datum_t datum_of(const struct buffer *pem)
{
    return (gnutls_datum_t){(unsigned char *)pem->bytes, (unsigned)pem->size};
}

/* libmicrohttpd would not say why it refuses them. */
static int try_pair(gnutls_datum_t certificate, gnutls_datum_t key)
{
    gnutls_certificate_credentials_t credentials;
    int status = gnutls_certificate_allocate_credentials(&credentials);

    if (status < 0)
        return status;
    status = gnutls_certificate_set_x509_key_mem(credentials, &certificate, &key, GNUTLS_X509_FMT_PEM);
    gnutls_certificate_free_credentials(credentials);
    return status;
}

bool listener_use_tls(struct arena *arena, struct listener *listener, const char *certificate_path,
                      const char *key_path, struct problem *problem)
{
    struct buffer certificate = {.arena = arena};
    struct buffer key = {.arena = arena};

    if (!file_read(certificate_path, MAX_PEM_BYTES, &certificate, problem) ||
        !file_read(key_path, MAX_PEM_BYTES, &key, problem))
        return false;
    listener->certificate = buffer_string(&certificate);
    listener->key = buffer_string(&key);
    listener->url = arena_format(arena, "https%s", listener->url + strlen("http"));

    int status = try_pair(datum_of(&certificate), datum_of(&key));
    return status >= 0 ||
           problem_set(
               problem, PROBLEM_INVALID,
               "%.200s and %.200s cannot be used: %s Expected a PEM certificate, and its key without a passphrase",
               certificate_path, key_path, gnutls_strerror(status));
}
