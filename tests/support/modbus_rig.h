/* `panelproof-station chamber` between a simulated controller and a spool, for the tests to drive. */
#pragma once

#include "support/modbus_server.h"
#include "support/process.h"

struct rig {
    struct modbus_server *controller;
    const char *url, *token_file, *spool, *equipment;
    const char *output_path; /* both streams of the running client */
    pid_t pid;
};

/* The controller listens unless `script` is NULL. With no `url`, the server is a port that refuses connections. */
struct rig *rig_new(const char *script, const char *url, const char *token, const char *equipment);

#define RIG_STATION(rig) STATION, "--server", (rig)->url, "--token-file", (rig)->token_file, "--spool", (rig)->spool
#define RIG_CHAMBER(rig)                                                                                               \
    RIG_STATION(rig), "chamber", "--equipment", (rig)->equipment, "--controller",                                      \
        modbus_server_address((rig)->controller), "--map", "watlow-f4", "--poll-seconds", "0.02"

/* In the background, until it is stopped or the test ends. `rig_stop` yields the exit status. */
void rig_start(struct rig *rig, const char *batch_seconds);
int rig_stop(struct rig *rig, int signal_number);

/* How often the running client has printed this; and waiting until that is so often. */
int rig_printed(const struct rig *rig, const char *part);
void rig_await(const struct rig *rig, const char *part, int count);

/* The request bodies in a folder of the spool, oldest first, as a JSON list. */
const cJSON *rig_spooled(const struct rig *rig, const char *folder);

/* What is waiting, as "20.1 20.2 | - fault": a word for each reading's temperature, and a bar between records. */
const char *rig_trace(const struct rig *rig);
