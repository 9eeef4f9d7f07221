#include "station/measured_sheet.h"

#include <string.h>

#define YEAR_9999_MILLISECONDS 253370764800000.0 /* its start, from which on the server takes no time */

/* A value with dimensions is a list of rows, the coordinates first. Our points and tristimulus values are lists without
 * them; a curve keeps its rows. */
static bool add_value(struct sheet *sheet, const char *name, const cJSON *value, const char *unit)
{
    const cJSON *row;

    if (!cJSON_IsArray(value) || !cJSON_IsArray(value->child) || !(strstr(name, "_cd_m2") || strstr(name, "_xyz")))
        return sheet_add(sheet, name, json_print(sheet->arena, value), unit);
    cJSON_ArrayForEach (row, value) {
        const cJSON *last = cJSON_GetArrayItem(row, cJSON_GetArraySize(row) - 1);
        if (!sheet_add(sheet, name, last ? json_print(sheet->arena, last) : "null", unit))
            return false;
    }
    return true;
}

static bool read_phase(struct sheet *sheet, const cJSON *phase, struct buffer *failures)
{
    const cJSON *measurement;

    if (text_equal(json_member_text(phase, "outcome"), "SKIP")) /* also a try that was repeated */
        return true;
    cJSON_ArrayForEach (measurement, json_member(phase, "measurements")) {
        if (!measurement->string)
            return problem_set(sheet->problem, PROBLEM_INVALID,
                               "a phase's measurements are a list; expected an object");
        const char *name = sheet_name(sheet->arena, measurement->string);
        const cJSON *value = json_member(measurement, "measured_value");
        value = value ? value : json_member(json_member(phase, "measured_values"), measurement->string);
        if (text_equal(json_member_text(measurement, "outcome"), "FAIL"))
            buffer_join(failures, ", ", name);
        if (value && !add_value(sheet, name, value, json_member_text(json_member(measurement, "units"), "suffix")))
            return false;
    }
    return true;
}

static bool read_time(struct sheet *sheet, const cJSON *record, const char *name, timestamp *at)
{
    double milliseconds = cJSON_GetNumberValue(json_member(record, name));

    if (!(milliseconds > 0 && milliseconds < YEAR_9999_MILLISECONDS))
        return problem_field(sheet->problem, name, "is missing or no time; expected milliseconds since 1970");
    *at = (timestamp)milliseconds * 1000;
    return true;
}

bool sheet_read_openhtf(struct sheet *sheet, const cJSON *record)
{
    struct measured *measured = sheet->measured;
    const char *outcome = json_member_text(record, "outcome"), *station = json_member_text(record, "station_id");
    const char *detail = json_member_text(cJSON_GetArrayItem(json_member(record, "outcome_details"), 0), "description");
    struct buffer failures = {.arena = sheet->arena};
    const cJSON *phase;
    timestamp started_at;

    measured->serial = json_member_text(record, "dut_id");
    if (!measured->serial || !outcome)
        return problem_field(sheet->problem, outcome ? "dut_id" : "outcome",
                             "is missing; expected it in an OpenHTF record");
    if (!read_time(sheet, record, "start_time_millis", &started_at) ||
        !read_time(sheet, record, "end_time_millis", &measured->at))
        return false;
    cJSON_ArrayForEach (phase, json_member(record, "phases"))
        if (!read_phase(sheet, phase, &failures))
            return false;

    const char *account =
        arena_format(sheet->arena, "OpenHTF outcome %.20s%s%.500s%s%.1000s", outcome, detail ? ": " : "",
                     detail ? detail : "", failures.size ? "; failed: " : "", buffer_string(&failures));
    text_make_printable((char *)account);
    measured->result = failures.size || text_equal(outcome, "FAIL") ? FAILED : text_equal(outcome, "PASS") ? PASSED : 0;
    *(measured->result ? &measured->note : &measured->incomplete) = account;
    measured->identity =
        arena_format(sheet->arena, "OpenHTF %.100s %s", station ? station : "", timestamp_text(started_at).text);
    return true;
}
