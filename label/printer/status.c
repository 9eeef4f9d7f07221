#include "printer/status.h"

enum { STX = 0x02, ETX = 0x03, STRINGS = 3, FIELDS = 12 };

/* Fields count from 1, as in Zebra's manual. */
enum { PAPER_OUT = 2, PAUSED = 3, FORMATS_QUEUED = 5, BUFFER_FULL = 6, PARTIAL_FORMAT = 8 };
enum { HEAD_OPEN = 3, RIBBON_OUT = 4, LABELS_REMAINING = 9 };

bool printer_status_parse(struct bytes answer, struct printer_status *status)
{
    bool is_set[STRINGS][FIELDS + 1] = {0};
    size_t counts[STRINGS] = {0}, string = 0;

    for (const char *c = answer.start; c < answer.start + answer.size && string < STRINGS; c++) {
        if (*c == STX)
            counts[string] = 1;
        else if (*c == ETX && counts[string])
            string++;
        else if (*c == ',' && counts[string] && counts[string] < FIELDS)
            counts[string]++;
        else if (*c != '0' && *c != ' ')
            is_set[string][counts[string]] = true;
    }
    if (string < STRINGS || counts[0] < PARTIAL_FORMAT || counts[1] < LABELS_REMAINING)
        return false;
    const bool *first = is_set[0], *second = is_set[1];
    *status = (struct printer_status){
        .fault = first[PAPER_OUT]     ? "it is out of paper"
                 : second[HEAD_OPEN]  ? "its head is open"
                 : second[RIBBON_OUT] ? "it is out of ribbon"
                 : first[PAUSED]      ? "it is paused"
                 : first[BUFFER_FULL] ? "its buffer is full"
                                      : NULL,
        .has_work = first[FORMATS_QUEUED] || second[LABELS_REMAINING],
        .has_partial_label = first[PARTIAL_FORMAT],
    };
    return true;
}
