/* A Zebra printer's answer to ~HS. No I/O. */
#pragma once

#include "common/encoding.h"

struct printer_status {
    const char *fault;      /* in words; NULL if it can print */
    bool has_work;          /* a label is waiting or coming out */
    bool has_partial_label; /* one broke off in mid-transfer */
};

/* False until `answer` holds all three strings. */
bool printer_status_parse(struct bytes answer, struct printer_status *status);
