/* The content of a qualification report. Results are in the transaction's arena. */
#pragma once

#include "reliability/assessment.h"
#include "reliability/model_qualification.h"
#include "reliability/report_run.h"

/* Raise it when a field is removed or changes its meaning. An issued report is never written again. */
enum { REPORT_FORMAT_VERSION = 1 };

struct report_test {
    struct test required;
    struct test_standing standing;
    LIST_OF(struct report_run) runs;
    bool is_dropped;
};

struct report_method {
    const char *topic, *text;
};

struct report_content {
    int64_t format_version;
    timestamp as_of;
    const char *time_zone, *control_code, *note;
    bool demo_data;
    struct model_revision model;
    enum qualification_status verdict;
    text_list reservations;
    struct qualification qualification;
    LIST_OF(struct report_test) tests;
    struct model_mtbf mtbf;
    trend_list mtbf_history;
    struct model_life life;
    struct model_lamp_life *lamp_life;
    LIST_OF(struct report_method) methods;
};

extern const struct shape report_content_shape;

/* It is one snapshot only in a read transaction. */
bool report_compile(struct transaction *tx, const char *model, struct subject_query query,
                    struct report_content *content);
