#include "lab/run_alerts.h"

#include "alerts/alert.h"

#include <inttypes.h>

/* Excursions closer together than this are one alert. */
#define EPISODE_BREAK MICROSECONDS_PER_HOUR

/* A chamber that was just started may take this long to reach its condition without an alert. */
#define SETTLING (2 * MICROSECONDS_PER_HOUR)

static const char *subject_of(struct arena *arena, const struct run *run)
{
    return arena_format(arena, "run %" PRId64, run->summary.id);
}

static struct alert alert_about(struct arena *arena, const struct run *run, enum alert_kind kind, timestamp at)
{
    struct alert alert = {kind, subject_of(arena, run), at, at, .model = run->summary.model, .run = run->summary.id};

    LIST_EACH (place, run->places)
        if (place->from <= at)
            alert.equipment = place->equipment;
    return alert;
}

void alert_of_event(struct transaction *tx, const struct run *run, const struct run_event *event)
{
    const struct run_summary *summary = &run->summary;
    const char *name = arena_format(tx->arena, "%" PRId64 " (%s, %s)", summary->id, summary->test, summary->model);
    bool ends = (event->type == EVENT_FINISH || event->type == EVENT_ABORT) && summary->started_at != NO_TIME;

    if (ends || event->type == EVENT_PAUSE)
        alert_clear(tx, ALERT_EXCURSION, subject_of(tx->arena, run), event->at);
    if (ends) {
        struct alert alert = alert_about(tx->arena, run, ALERT_RUN_FINISHED, event->at);
        struct buffer text = {.arena = tx->arena};
        buffer_format(&text, "Run %s has ended: %s.", name, choice_name(result_names, summary->result));
        LIST_EACH (shortfall, run->shortfalls)
            buffer_join(&text, " ", *shortfall);
        alert.summary = text.bytes;
        alert_raise(tx, &alert);
    } else if (event->type == EVENT_FAILURE) {
        struct alert alert = alert_about(tx->arena, run, ALERT_FAILURE, event->at);
        alert.subject = arena_format(tx->arena, "event %" PRId64, event->id);
        alert.panel = event->panel;
        alert.summary = arena_format(tx->arena, "%s failed in run %s, cause %s.", event->panel, name,
                                     choice_name(cause_names, event->cause));
        alert_raise(tx, &alert);
    }
}

static bool is_settling(const struct run *run, struct span excursion)
{
    LIST_EACH (span, run->spans)
        if (span->from <= excursion.from && excursion.until - span->from < SETTLING &&
            spans_hours(run->earning, excursion.from) == spans_hours(run->earning, span->from))
            return true;
    return false;
}

struct episode {
    struct span span;
    double minutes; /* out of tolerance */
};

static void raise_episode(struct transaction *tx, const struct run *run, const struct equipment *equipment,
                          struct episode episode, bool lasts)
{
    const struct test *test = &run->conditions;
    struct alert alert = alert_about(tx->arena, run, ALERT_EXCURSION, episode.span.from);

    if (episode.minutes < equipment->alert_after_minutes)
        return;
    alert.cleared_at = lasts ? NO_TIME : episode.span.until;
    alert.summary =
        arena_format(tx->arena, "%s %s out of tolerance for %s min in run %" PRId64 " (%s), which needs %s.",
                     alert.equipment, lasts ? "has been" : "was", text_grouped(episode.minutes, 1).text,
                     run->summary.id, test->test, test_condition(tx->arena, test));
    alert_raise(tx, &alert);
}

void alert_of_excursions(struct transaction *tx, const struct run *run, const struct equipment *equipment,
                         struct span window)
{
    const struct place *place = run_current_place(run);
    LIST_OF(struct episode) episodes = {0};
    struct episode *last = NULL;

    LIST_EACH (excursion, run->excursions) {
        if (is_settling(run, *excursion))
            continue;
        if (!last || excursion->from - last->span.until > EPISODE_BREAK) {
            last = LIST_ADD(tx->arena, episodes);
            last->span.from = excursion->from;
        }
        last->span.until = excursion->until;
        last->minutes += timestamp_hours_between(excursion->from, excursion->until) * 60;
    }
    bool lasts = last && place && run->summary.state == RUN_RUNNING && last->span.until >= place->last_reading_at;
    LIST_EACH (episode, episodes)
        if (episode->span.until >= window.from && episode->span.from <= window.until)
            raise_episode(tx, run, equipment, *episode, lasts && episode == last);
    if (!lasts)
        alert_clear(tx, ALERT_EXCURSION, subject_of(tx->arena, run), last ? last->span.until : timestamp_now());
}
