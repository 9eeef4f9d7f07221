#include "edid/exchange.h"

#include <string.h>

const uint8_t EDID_UNFINISHED[EDID_HEADER_BYTES] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};

bool edid_is_unfinished(struct edid_image content)
{
    return content.size >= EDID_HEADER_BYTES && memcmp(content.bytes, EDID_UNFINISHED, EDID_HEADER_BYTES) == 0;
}

#include "edid/image.h"

#define HEX .optional = true, .max = 3 * EDID_MAX_BYTES

const char *const edid_mode_names[] = {"program", "verify", NULL};
const char *const edid_fault_names[] = {"no_chip", "foreign_content", "write_refused", "too_small", "bus_error", NULL};

static const struct field edid_issue_request_fields[] = {
    {AS_TEXT(struct edid_issue_request, serial), .doc = "As scanned."},
    {AS_CHOICE(struct edid_issue_request, mode, edid_mode_names), .fallback = "program"},
    {AS_TEXT(struct edid_issue_request, reason), .optional = true, .max = 2000,
     .doc = "Needed to program a panel that has passed before."},
    {AS_BOOLEAN(struct edid_issue_request, dry_run), .optional = true, .doc = "Store nothing."},
    {AS_TEXT(struct edid_issue_request, operator), .optional = true, .doc = "The badge, where the station needs one."},
    {0},
};
const struct shape edid_issue_request_shape = {SHAPE_OF(edid_issue_request), .omits_absent = true};

static const struct field edid_report_fields[] = {
    {AS_TEXT(struct edid_report, serial), .doc = "As scanned."},
    {AS_INTEGER(struct edid_report, issue), .optional = true,
     .doc = "The id of what was issued for it. Without one, it is compared with what would be issued now."},
    {AS_CHOICE(struct edid_report, mode, edid_mode_names), .fallback = "program"},
    {AS_TEXT(struct edid_report, before), HEX, .doc = "What the chip held, in hex."},
    {AS_TEXT(struct edid_report, after), HEX, .doc = "What was read back, in hex."},
    {AS_CHOICE(struct edid_report, fault, edid_fault_names), .optional = true, .doc = "What kept it from finishing."},
    {AS_TEXT(struct edid_report, fault_detail), .optional = true, .max = 1000},
    {AS_TEXT(struct edid_report, station), .optional = true, .doc = "The token's name by default."},
    {AS_TEXT(struct edid_report, operator), .optional = true},
    {AS_TEXT(struct edid_report, reason), .optional = true, .max = 2000,
     .doc = "For reprogramming, unless the issue had one."},
    {AS_TIME(struct edid_report, at), .optional = true, .doc = "Now by default."},
    {0},
};

static bool check_report(const void *value, struct problem *problem)
{
    const struct edid_report *report = value;

    return report->after || report->fault ||
           problem_field(problem, "after", "is missing; expected the bytes that were read back, or a fault");
}

const struct shape edid_report_shape = {SHAPE_OF(edid_report), .check = check_report, .omits_absent = true};
