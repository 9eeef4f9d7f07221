#include "http/server.h"

#include "common/log.h"
#include "http/problem_reply.h"
#include "http/seats.h"

#include <errno.h>
#include <microhttpd.h>
#include <netdb.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>

enum {
    SEATS = 900,
    MAX_CONNECTIONS = 1200, /* with those that have been told to make way, and have not yet gone */
    OPEN_FILES = 2048,
    SMALL_BODY_BYTES = 64 * 1024,
    LARGE_BODIES_BYTES = 96 * 1024 * 1024, /* of all requests together, or stalled uploads could take all memory */
    IDLE_TIMEOUT_SECONDS = 30,
    STOP_GRACE_SECONDS = 15,
    STREAM_BLOCK_BYTES = 32 * 1024,
    THREAD_STACK_BYTES = 1024 * 1024,
};

struct http_server {
    struct MHD_Daemon *daemon;
    struct http_application application;
    bool has_tls;
    atomic_bool is_stopping;
    atomic_int answering_count;
    atomic_size_t large_bodies_bytes;
    struct seats *seats;
};

/* One request, from its first line to its reply's last byte. */
struct exchange {
    struct http_request request;
    struct buffer body;
    size_t max_body_bytes, large_body_bytes;
    double began_seconds;
    struct seat *seat;
    bool is_too_large, lacks_room, is_answering;
    struct http_reply reply; /* the body of one that streams is what is left of its latest piece */
};

/* The path must be split before it is decoded, or an encoded slash or NUL would change what it names. */
static size_t leave_encoded(void *unused, struct MHD_Connection *connection, char *text) // NOLINT: the callback's type
{
    (void)unused, (void)connection;
    return strlen(text);
}

static enum MHD_Result keep_value(void *context, enum MHD_ValueKind kind, const char *name, const char *value)
{
    struct http_request *request = context;
    named_text_list *list = kind == MHD_HEADER_KIND ? &request->headers : &request->raw_query;

    *LIST_ADD(request->arena, *list) = (struct named_text){name, value ? value : ""};
    return MHD_YES;
}

static struct exchange *begin(const struct http_server *server, struct MHD_Connection *connection, const char *method,
                              const char *path)
{
    struct arena *arena = arena_new();
    struct exchange *exchange = arena_alloc(arena, sizeof *exchange);
    int64_t declared_bytes;

    exchange->request =
        (struct http_request){.arena = arena, .method = method, .raw_path = path, .has_tls = server->has_tls};
    exchange->body.arena = arena;
    exchange->seat = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    exchange->began_seconds = monotonic_seconds();
    MHD_get_connection_values(connection, MHD_HEADER_KIND | MHD_GET_ARGUMENT_KIND, keep_value, &exchange->request);
    exchange->max_body_bytes = server->application.max_body_bytes(&exchange->request);

    const char *length = http_header(&exchange->request, "Content-Length");
    exchange->is_too_large =
        length && (!text_to_integer(length, &declared_bytes) || (size_t)declared_bytes > exchange->max_body_bytes);
    return exchange;
}

/* A client that waits for "100 Continue" can be refused before it sends. One that is already sending would see a
 * broken connection instead of the refusal, so its body is read and dropped, unless that would take long. */
static bool can_refuse_early(const struct exchange *exchange)
{
    int64_t declared_bytes;

    return exchange->is_too_large &&
           (http_header(&exchange->request, "Expect") ||
            !text_to_integer(http_header(&exchange->request, "Content-Length"), &declared_bytes) ||
            (size_t)declared_bytes > 64 * exchange->max_body_bytes);
}

static void log_exchange(struct MHD_Connection *connection, const struct exchange *exchange,
                         const struct http_reply *reply)
{
    const union MHD_ConnectionInfo *info = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS);
    char client[64] = "-";

    if (info)
        getnameinfo(info->client_addr, sizeof(struct sockaddr_storage), client, sizeof client, NULL, 0, NI_NUMERICHOST);
    log_line("%s %.16s %.300s %d %.1fms %s", client, exchange->request.method, exchange->request.raw_path,
             reply->status, (monotonic_seconds() - exchange->began_seconds) * 1000,
             reply->log_note ? reply->log_note : "-");
}

static ssize_t read_stream(void *context, uint64_t position, char *bytes, size_t most)
{
    struct exchange *exchange = context;
    struct http_reply *reply = &exchange->reply;

    (void)position;
    seat_await_client(exchange->seat);
    if (!reply->body.size && !reply->rest.next(reply->rest.context, &reply->body))
        return MHD_CONTENT_READER_END_WITH_ERROR;
    size_t size = reply->body.size < most ? reply->body.size : most;
    if (!size)
        return MHD_CONTENT_READER_END_OF_STREAM;
    memcpy(bytes, reply->body.start, size);
    reply->body = (struct bytes){reply->body.start + size, reply->body.size - size};
    return (ssize_t)size;
}

static enum MHD_Result send_reply(struct MHD_Connection *connection, struct exchange *exchange)
{
    const struct http_reply *reply = &exchange->reply;
    struct MHD_Response *response =
        reply->rest.next
            ? MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK_BYTES, read_stream, exchange, NULL)
            : MHD_create_response_from_buffer(reply->body.size, (void *)reply->body.start, MHD_RESPMEM_PERSISTENT);

    if (!response)
        return MHD_NO;
    MHD_add_response_header(response, "Content-Type", reply->media_type);
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    MHD_add_response_header(response, "Cache-Control", "no-store");
    LIST_EACH (header, reply->headers)
        MHD_add_response_header(response, header->name, header->text);
    enum MHD_Result queued = MHD_queue_response(connection, (unsigned)reply->status, response);
    MHD_destroy_response(response);
    return queued;
}

static enum MHD_Result answer(struct http_server *server, struct MHD_Connection *connection, struct exchange *exchange)
{
    struct http_reply *reply = &exchange->reply;
    struct problem problem = {0};

    exchange->is_answering = true;
    server->answering_count++;
    seat_begin_answer(exchange->seat);
    exchange->request.body = (struct bytes){buffer_string(&exchange->body), exchange->body.size};
    if (exchange->is_too_large)
        problem_set(&problem, PROBLEM_TOO_LARGE, "the body is larger than this route's limit of %s bytes",
                    text_grouped((double)exchange->max_body_bytes, 0).text);
    else if (exchange->lacks_room)
        problem_set(&problem, PROBLEM_UNAVAILABLE, "too many large requests are under way; try again");
    else if (server->is_stopping)
        problem_set(&problem, PROBLEM_UNAVAILABLE, "the server is stopping");
    else
        server->application.answer(server->application.context, &exchange->request, reply);
    if (problem.kind)
        problem_reply(exchange->request.arena, &problem, reply);
    log_exchange(connection, exchange, reply);
    seat_await_client(exchange->seat);
    return send_reply(connection, exchange);
}

static void keep_piece(struct http_server *server, struct exchange *exchange, const char *piece, size_t size)
{
    exchange->is_too_large |= exchange->body.size + size > exchange->max_body_bytes;
    if (exchange->is_too_large || exchange->lacks_room)
        return;
    if (exchange->body.size + size > SMALL_BODY_BYTES) {
        exchange->large_body_bytes += size;
        exchange->lacks_room = atomic_fetch_add(&server->large_bodies_bytes, size) + size > LARGE_BODIES_BYTES;
    }
    if (!exchange->lacks_room)
        buffer_add(&exchange->body, piece, size);
}

static enum MHD_Result on_progress(void *context, struct MHD_Connection *connection, const char *path,
                                   const char *method, const char *version, const char *piece, size_t *piece_size,
                                   void **state)
{
    struct exchange *exchange = *state;

    (void)version;
    if (!exchange) {
        *state = exchange = begin(context, connection, method, path);
        return can_refuse_early(exchange) ? answer(context, connection, exchange) : MHD_YES;
    }
    if (!*piece_size)
        return answer(context, connection, exchange);
    keep_piece(context, exchange, piece, *piece_size);
    *piece_size = 0;
    return MHD_YES;
}

static void on_completion(void *context, struct MHD_Connection *connection, void **state,
                          enum MHD_RequestTerminationCode cause)
{
    struct http_server *server = context;
    struct exchange *exchange = *state;

    (void)connection, (void)cause;
    if (!exchange)
        return;
    server->answering_count -= exchange->is_answering;
    server->large_bodies_bytes -= exchange->large_body_bytes;
    arena_free(exchange->request.arena);
    *state = NULL;
}

/* Always on the thread that accepts, or on the one that stops the daemon once that has ended. */
static void on_connection(void *context, struct MHD_Connection *connection, void **seat,
                          enum MHD_ConnectionNotificationCode event)
{
    const struct http_server *server = context;

    if (event == MHD_CONNECTION_NOTIFY_STARTED)
        *seat = seat_take(server->seats,
                          MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    else
        seat_leave(server->seats, *seat);
}

/* Under the usual limit of 1,024, clients could leave no file for a connection to the database. */
static void allow_more_files(void)
{
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= OPEN_FILES)
        return;
    limit.rlim_cur = limit.rlim_max < OPEN_FILES ? limit.rlim_max : OPEN_FILES;
    setrlimit(RLIMIT_NOFILE, &limit);
}

struct http_server *http_server_start(struct arena *arena, const struct listener *listener,
                                      struct http_application application, struct problem *problem)
{
    struct http_server *server = arena_alloc(arena, sizeof *server);
    struct MHD_OptionItem tls[] = {
        {listener->certificate ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END,
         .ptr_value = (char *)listener->certificate},
        {MHD_OPTION_HTTPS_MEM_KEY, .ptr_value = (char *)listener->key},
        {MHD_OPTION_HTTPS_PRIORITIES, .ptr_value = "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"},
        {MHD_OPTION_END},
    };

    allow_more_files();
    server->application = application;
    server->seats = seats_new(arena, SEATS, MAX_CONNECTIONS);
    server->has_tls = listener->certificate != NULL;
    if (listen(listener->socket, SOMAXCONN) == 0)
        // clang-format off
        server->daemon = MHD_start_daemon(
            MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
                (server->has_tls ? MHD_USE_TLS : 0),
            0, NULL, NULL, on_progress, server,
            MHD_OPTION_LISTEN_SOCKET, listener->socket,
            MHD_OPTION_NOTIFY_COMPLETED, on_completion, server,
            MHD_OPTION_NOTIFY_CONNECTION, on_connection, server,
            MHD_OPTION_UNESCAPE_CALLBACK, leave_encoded, NULL,
            MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_CONNECTIONS,
            MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_TIMEOUT_SECONDS,
            MHD_OPTION_THREAD_STACK_SIZE, (size_t)THREAD_STACK_BYTES,
            MHD_OPTION_ARRAY, tls,
            MHD_OPTION_END);
    // clang-format on
    if (server->daemon)
        return server;
    problem_set(problem, PROBLEM_INTERNAL, "cannot serve on %s: %s", listener->url, strerror(errno));
    return NULL;
}

void http_server_stop(struct http_server *server)
{
    double deadline = monotonic_seconds() + STOP_GRACE_SECONDS;

    server->is_stopping = true;
    MHD_quiesce_daemon(server->daemon); /* which also leaves the socket to its owner */
    while (server->answering_count > 0 && monotonic_seconds() < deadline)
        sleep_seconds(0.005);
    MHD_stop_daemon(server->daemon);
}
