#include "line/station.h"

#include "catalog/line_route.h"
#include "common/scan.h"

#include <math.h>

static const struct alphabet id_characters = {CAPITALS SMALL_LETTERS DIGITS "-_", "letters, digits, - and _"};

static const struct field line_station_fields[] = {
    {AS_TEXT(struct line_station, id), .max = 40, .alphabet = &id_characters, .doc = "Its token has the same name."},
    {AS_TEXT(struct line_station, name), .optional = true},
    {AS_TEXTS(struct line_station, steps), .optional = true, .max = 40, .alphabet = &name_with_hyphens,
     .doc = "Those of a route that it may record, or repair."},
    {AS_BOOLEAN(struct line_station, needs_operator), .optional = true, .doc = "Nothing is taken without a badge."},
    {AS_BOOLEAN(struct line_station, retired), .optional = true},
    {0},
};
const struct shape line_station_shape = {SHAPE_OF(line_station)};

static const struct field line_operator_fields[] = {
    {AS_TEXT(struct line_operator, badge), .max = 40, .alphabet = &id_characters, .doc = "The text of its barcode."},
    {AS_TEXT(struct line_operator, name), .optional = true},
    {AS_BOOLEAN(struct line_operator, retired), .optional = true, .doc = "The badge no longer signs on."},
    {0},
};
const struct shape line_operator_shape = {SHAPE_OF(line_operator)};

const struct document_kind station_kind = {"station", &line_station_shape, .is_shared = true};
const struct document_kind operator_kind = {"operator", &line_operator_shape};

static bool check_badge(struct transaction *tx, const char *badge, timestamp at, struct workplace *workplace)
{
    struct line_operator known;
    struct revision revision;

    if (!document_read(tx, &operator_kind, scan_normalise(tx->arena, badge), NO_INTEGER, &known, &revision))
        return tx->problem->kind == PROBLEM_NOT_FOUND &&
               problem_field(tx->problem, "operator", "is %s; expected a badge of /v1/operators",
                             text_quote(badge).text);
    workplace->badge = known.badge;
    return !known.retired || at < revision.authorship.recorded_at ||
           problem_field(tx->problem, "operator", "is %s, a badge that was retired", known.badge);
}

bool workplace_of(const struct request *request, const char *badge, timestamp at, struct workplace *workplace)
{
    struct line_station *station = arena_alloc(request->arena, sizeof *station);
    struct transaction *tx = request->tx;
    struct revision revision = {0};

    *workplace = (struct workplace){request->actor_name, .is_engineer = request->role >= ROLE_ENGINEER};
    if (!workplace->is_engineer) {
        if (document_read(tx, &station_kind, request->actor_name, NO_INTEGER, station, &revision))
            *workplace = (struct workplace){station->id, .record = station};
        else if (tx->problem->kind != PROBLEM_NOT_FOUND)
            return false;
    }
    if (workplace->record && station->retired && at >= revision.authorship.recorded_at)
        return problem_set(tx->problem, PROBLEM_CONFLICT, "the station %s is retired", station->id);
    return !badge || check_badge(tx, badge, at, workplace);
}

bool workplace_check_step(const struct workplace *workplace, const char *step, struct problem *problem)
{
    const struct line_station *station = workplace->record;

    if (workplace->is_engineer)
        return true;
    if (!station)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "the token %s is no station's; an admin adds one with POST /v1/stations",
                           text_quote(workplace->station).text);
    if (station->needs_operator && !workplace->badge)
        return problem_field(problem, "operator", "is missing; at %s an operator must sign on by badge", station->id);
    LIST_EACH (own, station->steps)
        if (text_equal(*own, step))
            return true;
    return problem_set(problem, PROBLEM_CONFLICT, "%s is not among the steps of the station %s", text_quote(step).text,
                       station->id);
}

/* Not on every request, and not while another holds the row: that would make a station's requests take turns. */
void station_mark_seen(struct transaction *tx, const char *name, timestamp sent_at)
{
    static const struct statement update = {
        .name = "station_seen",
        .sql = "UPDATE station SET last_seen_at = now(), clock_offset_seconds = coalesce($2, clock_offset_seconds)"
               " WHERE id = (SELECT id FROM station WHERE id = $1 AND ($2::float8 IS NOT NULL"
               "  OR coalesce(last_seen_at < now() - interval '5 s', true)) FOR NO KEY UPDATE SKIP LOCKED)",
    };

    db_defer(tx, &update,
             PARAMS(param_text(name),
                    param_number(
                        sent_at == NO_TIME ? NAN : round(timestamp_hours_between(timestamp_now(), sent_at) * 3600))));
}
