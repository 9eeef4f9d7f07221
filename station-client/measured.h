/* One panel's measurements, as a fixture writes them: JSON, CSV or an OpenHTF record, told apart by their content.
 * No I/O; results are in the arena. docs/fixtures.md has the forms. */
#pragma once

#include "common/step_report.h"
#include "common/table.h"

enum { MEASURED_MAX_BYTES = 16 << 20 };

/* What the file does not give is absent. */
struct measured {
    const char *serial;
    const char *values; /* a JSON object */
    enum pass_or_fail result;
    const char *defect, *incomplete, *note;
    timestamp at;
    const char *identity; /* what tells this record from any other of its panel */
};

bool measured_read(struct arena *arena, struct bytes content, struct table_options options, struct measured *measured,
                   struct problem *problem);
