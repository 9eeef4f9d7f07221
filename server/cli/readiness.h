/* Telling systemd that the server answers, so that `systemctl start` returns only then. */
#pragma once

/* Does nothing unless a service manager has set NOTIFY_SOCKET. */
void readiness_notify(void);
