#include "station/controller.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <modbus.h>
#include <poll.h>
#include <string.h>

enum { MAX_UNIT_ID = 247 };

struct controller {
    modbus_t *modbus;
    struct register_map map;
    const char *address;
    double timeout_seconds;
};

static const struct field controller_options_fields[] = {
    {AS_TEXT(struct controller_options, controller), .doc = "The controller, as HOST or HOST:PORT; the port is 502."},
    {AS_TEXT(struct controller_options, map), .max = 4000, .doc = "watlow-f4t, watlow-f4, or a register map's file."},
    {AS_INTEGER(struct controller_options, unit_id), .fallback = "1", .max = MODBUS_TCP_SLAVE,
     .doc = "The Modbus unit id."},
    {AS_NUMBER(struct controller_options, timeout_seconds), .fallback = "3", .min = 0.01, .max = 60,
     .doc = "How long to wait for a connection or an answer."},
    {AS_CHOICE(struct controller_options, word_order, word_order_names), .optional = true,
     .doc = "The order of a float32's words, if not the map's."},
    {AS_BOOLEAN(struct controller_options, no_humidity), .optional = true,
     .doc = "The chamber has no humidity sensor."},
    {0},
};

static bool check_options(const void *value, struct problem *problem)
{
    int64_t unit_id = ((const struct controller_options *)value)->unit_id;

    return unit_id <= MAX_UNIT_ID || unit_id == MODBUS_TCP_SLAVE ||
           problem_field(problem, "unit_id", "is %" PRId64 ", which is reserved; expected 0 to 247, or 255", unit_id);
}

const struct shape controller_options_shape = {SHAPE_OF(controller_options), .check = check_options};

static bool split_address(struct arena *arena, const char *address, const char **host, int64_t *port)
{
    bool is_bracketed = *address == '[';
    size_t host_size = strcspn(address + is_bracketed, is_bracketed ? "]" : ":");
    const char *rest = address + is_bracketed + host_size;

    *host = arena_copy(arena, address + is_bracketed, host_size);
    *port = MODBUS_TCP_DEFAULT_PORT;
    if (!host_size || !text_has_only(*host, CAPITALS SMALL_LETTERS DIGITS ".-_:%") || (is_bracketed && *rest++ != ']'))
        return false;
    return !*rest || (*rest == ':' && text_to_integer(rest + 1, port) && *port >= 1 && *port <= UINT16_MAX);
}

static void release(void *modbus)
{
    modbus_close(modbus);
    modbus_free(modbus);
}

struct controller *controller_open(struct arena *arena, const struct controller_options *options,
                                   struct problem *problem)
{
    struct controller *controller = arena_alloc(arena, sizeof *controller);
    int64_t timeout_microseconds = llround(options->timeout_seconds * MICROSECONDS_PER_SECOND);
    const char *host;
    int64_t port;

    if (!split_address(arena, options->controller, &host, &port)) {
        problem_record(problem, PROBLEM_INVALID, "controller",
                       "is %s; expected HOST, HOST:PORT or [IPV6]:PORT, with a port from 1 to 65535",
                       text_quote(options->controller).text);
        return NULL;
    }
    if (!register_map_load(arena, options->map, &controller->map, problem))
        return NULL;
    if (options->word_order)
        controller->map.word_order = options->word_order;
    if (options->no_humidity)
        controller->map.humidity = NULL;
    controller->address = options->controller;
    controller->timeout_seconds = options->timeout_seconds;

    controller->modbus = modbus_new_tcp_pi(host, arena_format(arena, "%" PRId64, port));
    if (!controller->modbus) {
        problem_record(problem, PROBLEM_INTERNAL, NULL, "libmodbus cannot start: %s", modbus_strerror(errno));
        return NULL;
    }
    arena_adopt(arena, controller->modbus, release);
    modbus_set_slave(controller->modbus, (int)options->unit_id);
    modbus_set_response_timeout(controller->modbus, (uint32_t)(timeout_microseconds / MICROSECONDS_PER_SECOND),
                                (uint32_t)(timeout_microseconds % MICROSECONDS_PER_SECOND));
    modbus_set_byte_timeout(controller->modbus, 0, 0); /* the time-out then covers the whole answer */
    return controller;
}

static bool connect_if_needed(struct controller *controller, struct problem *problem)
{
    struct pollfd link = {modbus_get_socket(controller->modbus), POLLIN};

    /* Anything to read before a question is a stray answer, or the end of a connection that lay idle too long. */
    if (link.fd >= 0 && poll(&link, 1, 0) == 0)
        return true;
    modbus_close(controller->modbus);
    if (modbus_connect(controller->modbus) == 0)
        return true;
    /* libmodbus leaves EINPROGRESS after a time-out, and ECONNREFUSED for an unknown name or route as well. */
    bool timed_out = errno == EINPROGRESS || errno == ETIMEDOUT;
    return problem_set(problem, PROBLEM_UNAVAILABLE, "cannot connect to %s: %s", controller->address,
                       timed_out               ? "no answer"
                       : errno == ECONNREFUSED ? "refused, unreachable or unknown"
                                               : modbus_strerror(errno));
}

static bool read_registers(void *context, enum register_table table, int address, int count, uint16_t *words,
                           struct problem *problem)
{
    struct controller *controller = context;

    if (!connect_if_needed(controller, problem))
        return false;
    int received = table == TABLE_INPUT ? modbus_read_input_registers(controller->modbus, address, count, words)
                                        : modbus_read_registers(controller->modbus, address, count, words);
    if (received == count)
        return true;

    /* The answer may yet come, and a gateway may even give it the next question's id. It dies with the connection. */
    int cause = received < 0 ? errno : EMBBADDATA;
    modbus_close(controller->modbus);
    if (cause == ETIMEDOUT)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "no answer from %s within %g s", controller->address,
                           controller->timeout_seconds);
    if (cause >= EMBXILFUN && cause <= EMBXGTAR)
        return problem_set(problem, cause >= EMBXGPATH ? PROBLEM_UNAVAILABLE : PROBLEM_INVALID,
                           "register %d gives Modbus exception %d (%s)", address, cause - MODBUS_ENOBASE,
                           modbus_strerror(cause));
    return problem_set(problem, PROBLEM_UNAVAILABLE, "%s %s (%s)", controller->address,
                       cause > MODBUS_ENOBASE ? "gave an answer that does not fit the question"
                                              : "dropped the connection",
                       modbus_strerror(cause));
}

struct sample controller_poll(struct controller *controller, struct arena *arena)
{
    timestamp whole_milliseconds = timestamp_now() / 1000 * 1000;

    return sample_take(arena, &controller->map, (struct register_source){read_registers, controller},
                       whole_milliseconds);
}
