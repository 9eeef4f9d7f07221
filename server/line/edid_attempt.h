/* Every attempt to program or verify a panel's EDID. Results are in the transaction's arena. */
#pragma once

#include "common/step_report.h"
#include "line/edid_verdict.h"
#include "line/panel.h"

struct edid_attempt {
    int64_t id;
    const char *serial, *model, *control_code;
    int64_t version, issue;
    enum edid_mode mode;
    enum pass_or_fail result;
    enum edid_cause cause;
    int64_t first_difference;
    const char *summary, *issued, *before, *after, *station, *reason;
    const char *operator;
    timestamp at;
    struct authorship authorship;
};
typedef LIST_OF(struct edid_attempt) edid_attempt_list;

struct edid_attempt_filter {
    const char *serial, *model;
    int64_t version;
    enum pass_or_fail result;
    const char *station;
    struct page page;
};

extern const struct shape edid_attempt_shape;

/* When the panel last passed; NO_TIME if it never has. */
bool edid_last_pass(struct transaction *tx, const struct panel *panel, timestamp *at);

/* Judges and stores the report on a locked panel. What happened to a chip is kept even where it should not have. */
bool edid_attempt_record(struct transaction *tx, const struct panel *panel, struct edid_report report,
                         struct edid_attempt *attempt);

bool edid_attempt_list_page(struct transaction *tx, struct edid_attempt_filter filter, edid_attempt_list *attempts);
