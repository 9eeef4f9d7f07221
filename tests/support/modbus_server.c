#include "support/modbus_server.h"

#include <arpa/inet.h>
#include <modbus.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <unistd.h>

enum { REGISTER_COUNT = 30000, TEMPERATURE = 100, TEMPERATURE_ERROR = 101, HUMIDITY_ERROR = 105 };

/* Places in a Modbus TCP request. */
enum { AT_ID_LOW = 1, AT_UNIT = 6, AT_FUNCTION = 7, AT_ADDRESS = 8, AT_COUNT_LOW = 11 };

struct modbus_server {
    const char *address;
    int listener;
    pthread_t thread;
    bool is_listening;

    pthread_mutex_t mutex; /* for all below */
    modbus_t *modbus;
    modbus_mapping_t *registers;
    int connection;
    const char *script;
    bool owes_answer;
    struct modbus_traffic traffic;
};

static char next_act(struct modbus_server *server)
{
    uint16_t *words = server->registers->tab_registers;
    char act = *server->script;

    server->script += act != '\0';
    words[TEMPERATURE]++;
    words[TEMPERATURE_ERROR] = act == 'e';
    words[HUMIDITY_ERROR] = act == 'u';
    return act;
}

static void act_out(struct modbus_server *server, char act, uint8_t *request, int size)
{
    switch (act) {
    case 's':
        return;
    case 'l':
        server->owes_answer = true;
        return;
    case 'd':
        shutdown(server->connection, SHUT_RDWR);
        return;
    case 'x':
        modbus_reply_exception(server->modbus, request, MODBUS_EXCEPTION_SLAVE_OR_SERVER_FAILURE);
        return;
    case 'h':
        send(server->connection, request, AT_UNIT, MSG_NOSIGNAL);
        return;
    case 'i':
        request[AT_ID_LOW] ^= 0x80;
        break;
    case 'n':
        request[AT_COUNT_LOW]++;
        break;
    case 't': /* in one segment, so that the client always finds the second before its next question */
        setsockopt(server->connection, IPPROTO_TCP, TCP_CORK, &(int){1}, sizeof(int));
        modbus_reply(server->modbus, request, size, server->registers);
        modbus_reply(server->modbus, request, size, server->registers);
        setsockopt(server->connection, IPPROTO_TCP, TCP_CORK, &(int){0}, sizeof(int));
        return;
    default:
        break;
    }
    modbus_reply(server->modbus, request, size, server->registers);
}

static void answer(struct modbus_server *server, uint8_t *request, int size)
{
    struct modbus_traffic *traffic = &server->traffic;
    char act = '.';

    traffic->unit_id = request[AT_UNIT];
    if (request[AT_FUNCTION] == MODBUS_FC_READ_HOLDING_REGISTERS)
        traffic->holding_reads++;
    else if (request[AT_FUNCTION] == MODBUS_FC_READ_INPUT_REGISTERS)
        traffic->input_reads++;
    else
        traffic->other_requests++;

    if (server->owes_answer) /* the old temperature, whatever is asked now */
        MODBUS_SET_INT16_TO_INT8(request, AT_ADDRESS, TEMPERATURE);
    else if (MODBUS_GET_INT16_FROM_INT8(request, AT_ADDRESS) == TEMPERATURE)
        act = next_act(server);
    server->owes_answer = false;
    act_out(server, act, request, size);
}

static void take_connection(struct modbus_server *server, int connection)
{
    pthread_mutex_lock(&server->mutex);
    server->connection = connection;
    server->traffic.connections += connection >= 0;
    server->owes_answer = false;
    modbus_set_socket(server->modbus, connection);
    pthread_mutex_unlock(&server->mutex);
}

static void *serve(void *context)
{
    struct modbus_server *server = context;
    uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];

    for (int connection; (connection = accept4(server->listener, NULL, NULL, SOCK_CLOEXEC)) >= 0; close(connection)) {
        take_connection(server, connection);
        for (int size; (size = modbus_receive(server->modbus, request)) > 0;) {
            pthread_mutex_lock(&server->mutex);
            answer(server, request, size);
            pthread_mutex_unlock(&server->mutex);
        }
        take_connection(server, -1);
    }
    return NULL;
}

static void end(void *context)
{
    struct modbus_server *server = context;

    shutdown(server->listener, SHUT_RDWR);
    modbus_server_hang_up(server);
    if (server->is_listening)
        pthread_join(server->thread, NULL);
    close(server->listener);
    modbus_mapping_free(server->registers);
    modbus_free(server->modbus);
}

struct modbus_server *modbus_server_new(const char *script)
{
    struct modbus_server *server = arena_alloc(arena, sizeof *server);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;

    *server = (struct modbus_server){
        .listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0),
        .mutex = PTHREAD_MUTEX_INITIALIZER,
        .modbus = modbus_new_tcp("127.0.0.1", 0),
        .registers = modbus_mapping_new(0, 0, REGISTER_COUNT, REGISTER_COUNT),
        .connection = -1,
        .script = script,
    };
    arena_adopt(arena, server, end);
    REQUIRE(bind(server->listener, (struct sockaddr *)&address, size) == 0 &&
            getsockname(server->listener, (struct sockaddr *)&address, &size) == 0);
    server->address = FORMAT("127.0.0.1:%d", ntohs(address.sin_port));

    static const uint16_t f4[][2] = {{TEMPERATURE, 200}, {104, 800}, {606, 1}, {616, 1}, {901, 1}};
    for (size_t i = 0; i < COUNT_OF(f4); i++)
        modbus_server_set(server, f4[i][0], f4[i][1]);
    return server;
}

struct modbus_server *modbus_server_listen(struct modbus_server *server)
{
    REQUIRE(listen(server->listener, 8) == 0 && pthread_create(&server->thread, NULL, serve, server) == 0);
    server->is_listening = true;
    return server;
}

const char *modbus_server_address(const struct modbus_server *server)
{
    return server->address;
}

void modbus_server_set(struct modbus_server *server, int address, uint16_t word)
{
    pthread_mutex_lock(&server->mutex);
    server->registers->tab_registers[address] = server->registers->tab_input_registers[address] = word;
    pthread_mutex_unlock(&server->mutex);
}

void modbus_server_hang_up(struct modbus_server *server)
{
    pthread_mutex_lock(&server->mutex);
    if (server->connection >= 0)
        shutdown(server->connection, SHUT_RDWR);
    pthread_mutex_unlock(&server->mutex);
}

struct modbus_traffic modbus_server_traffic(struct modbus_server *server)
{
    pthread_mutex_lock(&server->mutex);
    struct modbus_traffic traffic = server->traffic;
    pthread_mutex_unlock(&server->mutex);
    return traffic;
}
