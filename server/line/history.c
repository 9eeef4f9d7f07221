#include "line/history.h"

enum { CLOCK_DRIFT_SECONDS = 120 };
#define START_OF_1990 (INT64_C(631152000) * MICROSECONDS_PER_SECOND)

static const struct field history_entry_fields[] = {
    {AS_TEXT(struct history_entry, type), .doc = "Such as registered, corrected, run_start or run_failure."},
    {AS_TIME(struct history_entry, at), .doc = "When it happened."},
    {AS_TEXT(struct history_entry, summary), .doc = "The event in words."},
    {AS_JSON(struct history_entry, detail), .doc = "An object whose fields depend on the type."},
    {AS_FLATTENED(struct history_entry, authorship, authorship)},
    {0},
};
const struct shape history_entry_shape = {SHAPE_OF(history_entry)};

bool history_settle_time(timestamp *at, const char *field, struct problem *problem)
{
    timestamp now = timestamp_now();

    if (*at == NO_TIME)
        *at = now;
    if (*at > now + CLOCK_DRIFT_SECONDS * MICROSECONDS_PER_SECOND)
        return problem_field(problem, field, "is %s, in the future; expected no later than the server's time, %s",
                             timestamp_text(*at).text, timestamp_text(now - now % MICROSECONDS_PER_SECOND).text);
    return *at >= START_OF_1990 ||
           problem_field(problem, field, "is %s; expected 1990 or later", timestamp_text(*at).text);
}

void history_append_to_all(struct transaction *tx, struct param panel_ids, const struct history_entry *entry)
{
    static const struct statement insert = {
        .name = "history_insert",
        .sql = "INSERT INTO panel_event (panel_id, type, at, summary, detail, actor_id)"
               " SELECT unnest($1::bigint[]), $2, $3, $4, $5, $6",
    };

    db_defer(tx, &insert,
             PARAMS(panel_ids, param_text(entry->type), param_time(entry->at), param_text(entry->summary),
                    param_text(entry->detail), param_integer(tx->actor_id)));
}

void history_append(struct transaction *tx, int64_t panel_id, const struct history_entry *entry)
{
    struct buffer ids = {.arena = tx->arena};

    array_add(&ids, param_integer(panel_id));
    history_append_to_all(tx, param_array(&ids), entry);
}

bool history_of_panel(struct transaction *tx, int64_t panel_id, history *entries)
{
    static const struct statement select = {
        .name = "history_of_panel",
        .sql = "SELECT type, at, summary, detail," AUTHORSHIP_COLUMNS("e") "FROM panel_event e"
                                                                           " WHERE panel_id = $1 ORDER BY id",
    };

    return db_rows(tx, &select, PARAMS(param_integer(panel_id)), &history_entry_shape, entries);
}
