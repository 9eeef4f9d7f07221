/* Brings a database's schema up to this program's, from the compiled-in files of migrations/. */
#pragma once

#include "common/problem.h"

/* Applies what is missing in one transaction, under a lock that other servers wait for. Refuses a database that is
 * newer than the program, or whose applied migrations are not this program's. */
bool migrate(const char *conninfo, struct problem *problem);
