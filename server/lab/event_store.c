#include "lab/event_store.h"

#include "access/audit.h"
#include "common/shape_write.h"
#include "lab/run_store.h"
#include "lab/timeline.h"
#include "line/history.h"

#include <inttypes.h>

static const char *summarise(struct arena *arena, const struct run *run, const struct run_event *event)
{
    static const char *const words[] = {
        [EVENT_START] = "started",
        [EVENT_PAUSE] = "paused",
        [EVENT_RESUME] = "resumed",
        [EVENT_INSPECTION] = "inspected and working",
        [EVENT_READOUT] = "luminance read",
        [EVENT_PROGRESS] = "progress",
        [EVENT_FAILURE] = "failed",
        [EVENT_REMOVE] = "removed, working",
        [EVENT_FINISH] = "finished",
        [EVENT_ABORT] = "aborted",
        [EVENT_VOID] = "voided",
        [EVENT_RETIME] = "corrected the time of",
        [EVENT_RECLASSIFY] = "reclassified",
        [EVENT_REASSIGN] = "reassigned",
    };
    struct buffer text = {.arena = arena};

    buffer_format(&text, "Run %" PRId64 " (%s): %s", run->summary.id, run->summary.test, words[event->type]);
    if (event_is_correction(event->type))
        buffer_format(&text, " %s", timeline_name_event(arena, run_event(run, event->event)));
    if (event->equipment)
        buffer_format(&text, " %s %s", event->type == EVENT_REASSIGN ? "to" : "in", event->equipment);
    if (event->progress)
        buffer_format(&text, ", %s", progress_text(arena, event->progress));
    if (event->type == EVENT_READOUT)
        buffer_format(&text, ", %g cd/m2", event->luminance_cd_m2);
    if (event->cause)
        buffer_format(&text, ", cause %s", choice_name(cause_names, event->cause));
    if (event->type == EVENT_INSPECTION && !event->panel)
        buffer_text(&text, ", as far as still in the run");
    if (event->moment_unknown)
        buffer_text(&text, ", moment unknown");
    if (event->reason)
        buffer_format(&text, ". Reason: %s", event->reason);
    if (event->note)
        buffer_format(&text, ". Note: %s", event->note);
    return text.bytes;
}

/* The panel that it names, else all: a later correction may put back one that has left. */
static struct param concerned_panels(struct arena *arena, const struct run *run, const struct run_event *event)
{
    int64_t named = event_is_correction(event->type) ? run_event(run, event->event)->panel_id : event->panel_id;

    return named == NO_INTEGER ? run_panel_ids(arena, run) : param_text(arena_format(arena, "{%" PRId64 "}", named));
}

bool event_store(struct transaction *tx, const struct run *run, struct run_event *event, bool is_audited)
{
    static const struct statement insert = {
        .name = "run_event_insert",
        .sql = "INSERT INTO run_event AS e (run_id, type, at, panel_id, cause, moment_unknown, target_id, new_at,"
               " reason, note, actor_id, luminance_cd_m2, equipment, progress)"
               " VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)"
               " RETURNING id," AUTHORSHIP_COLUMNS("e"),
    };
    struct run_event stored;

    if (!db_row(
            tx, &insert,
            PARAMS(param_integer(event->run), param_choice(event_type_names, event->type), param_time(event->at),
                   param_integer(event->panel_id), param_choice(cause_names, event->cause),
                   param_boolean(event->moment_unknown), param_integer(event->event), param_time(event->new_at),
                   param_text(event->reason), param_text(event->note), param_integer(tx->actor_id),
                   param_number(event->luminance_cd_m2), param_text(event->equipment),
                   param_text(event->progress ? shape_json(tx->arena, &progress_report_shape, event->progress) : NULL)),
            &run_event_shape, &stored, NULL))
        return false;
    event->id = stored.id;
    event->authorship = stored.authorship;

    if (event->progress && event->progress->cycles != NO_INTEGER && !is_audited)
        return true; /* a rack may report every minute, which would drown each panel's history */
    const char *summary = summarise(tx->arena, run, event);
    history_append_to_all(
        tx, concerned_panels(tx->arena, run, event),
        &(struct history_entry){
            .type = arena_format(tx->arena, "run_%s", choice_name(event_type_names, event->type)),
            .at = event->at,
            .summary = summary,
            .detail = arena_format(tx->arena, "{\"run\":%" PRId64 ",\"event\":%" PRId64 "}", event->run, event->id),
        });
    if (is_audited)
        audit_record(tx, "run_corrected", arena_format(tx->arena, "%" PRId64, event->run), summary);
    return true;
}
