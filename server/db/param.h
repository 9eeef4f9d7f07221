/* For the db folder only: a parameter as libpq takes it. */
#pragma once

#include "db/db.h"

#include <stdio.h>

/* NULL for SQL's NULL. The text may live in `scratch`. */
const char *param_value(const struct param *param, struct short_text *scratch);
