/* Stands between a server and the shared server's cluster, on a Unix socket. It ends with the test. */
#pragma once

#include "support/server.h"

struct firewall;

struct firewall *firewall_new(void);
const char *firewall_conninfo(const struct firewall *firewall, const char *database);

/* From now on it passes nothing on the connections that it has, and tells neither end. New ones work. */
void firewall_forget_connections(struct firewall *firewall);
