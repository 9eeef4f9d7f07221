/* A simulated chamber controller: a libmodbus server on a free loopback port, which misbehaves to a script. */
#pragma once

#include "support/test.h"

/* It starts as a Watlow F4 in Celsius, with one decimal and 80.0 %RH. Its temperature is 20.1 at the first poll, 20.2
 * at the second and so on, so that a value tells which question it answers. */
struct modbus_server;

/* A script has a letter for each reading of the F4's temperature; after its end, all is well.
 *   .  answers              s  stalls             d  drops the connection       x  gives exception 4
 *   l  answers late: with the next question on that connection, and under that question's id
 *   i  answers under a wrong transaction id       n  answers with two registers for one
 *   h  sends half an answer                       t  answers twice
 *   e  has an input error on the temperature      u  has one on the humidity
 * It refuses connections until it listens, and ends with the test. */
struct modbus_server *modbus_server_new(const char *script);
struct modbus_server *modbus_server_listen(struct modbus_server *server);

/* HOST:PORT */
const char *modbus_server_address(const struct modbus_server *server);

void modbus_server_set(struct modbus_server *server, int address, uint16_t word);

/* Closes the connection, as a controller does with one that is idle. */
void modbus_server_hang_up(struct modbus_server *server);

struct modbus_traffic {
    int connections;
    int holding_reads, input_reads, other_requests;
    int unit_id; /* of the last request */
};

struct modbus_traffic modbus_server_traffic(struct modbus_server *server);
