/* Which hours and failures of a model's runs count towards its MTBF, and why the rest do not. No database or clock. */
#pragma once

#include "lab/run.h"
#include "stats/mtbf.h"

/* What one panel earned in one run. */
struct credit {
    const struct run *run;
    const struct stay *stay;
    struct exposure exposure;
    double doubtful_hours; /* left out, but perhaps worked */
    bool is_room_temperature;
};

typedef LIST_OF(struct credit) credit_list;

struct tally {
    struct exposure all, room_temperature;
};

void tally_add(struct tally *tally, const struct credit *credit);

struct counted_run {
    int64_t run;
    const char *test;
    enum run_state state;
    int64_t panels;
    double unit_hours;
    int64_t failures;
    bool room_temperature;
};

struct counted_failure {
    int64_t run, event;
    const char *test, *panel, *control_code;
    enum cause cause;
    timestamp at;
    double hours;
};

enum exclusion {
    EXCLUDED_NOT_STARTED = 1,
    EXCLUDED_UNPOWERED,
    EXCLUDED_COLD,
    EXCLUDED_NO_TEMPERATURE,
    EXCLUDED_PAUSED,
    EXCLUDED_SWITCHED_OFF,
    EXCLUDED_NO_EVIDENCE,
    EXCLUDED_MOMENT_UNKNOWN,
    EXCLUDED_BACKLIGHT,
    EXCLUDED_ESD,
    EXCLUDED_VOIDED,
    EXCLUDED_FAILED_EARLIER,
    EXCLUDED_OTHER_MODEL,
    EXCLUDED_OUT_OF_TOLERANCE,
    EXCLUDED_NO_READINGS,
};

struct left_out {
    int64_t run;
    const char *test, *panel;
    enum exclusion reason;
    double unit_hours;
    int64_t failures;
    const char *detail;
};

struct evidence {
    struct tally tally;
    credit_list credits; /* one for every stay of a started run, even if it earned nothing */
    LIST_OF(struct counted_run) counted;
    LIST_OF(struct counted_failure) counted_failures;
    LIST_OF(struct left_out) left_out;
    text_list warnings;
};

extern const struct shape evidence_shape;

/* `runs` are replayed, and must outlive the result, which is in the arena. */
struct evidence evidence_gather(struct arena *arena, const char *model, run_list runs);
