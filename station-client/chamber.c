#include "station/commands.h"

#include "station/batch.h"
#include "station/chamber_line.h"
#include "station/controller.h"
#include "station/courier.h"
#include "station/outage.h"

#include <errno.h>
#include <math.h>
#include <signal.h>

struct chamber_options {
    const char *equipment;
    struct controller_options link;
    double poll_seconds, batch_seconds;
    int64_t fault_after, polls;
    bool probe;
};

static const struct field chamber_options_fields[] = {
    {AS_TEXT(struct chamber_options, equipment), .optional = true,
     .doc = "The chamber's id on the server. Needed, as is --spool, except for a probe."},
    {AS_FLATTENED(struct chamber_options, link, controller_options)},
    {AS_NUMBER(struct chamber_options, poll_seconds), .fallback = "10", .min = 0.01, .max = 3600,
     .doc = "From one poll to the next."},
    {AS_NUMBER(struct chamber_options, batch_seconds), .fallback = "60", .max = 3600,
     .doc = "How long readings are held in memory before they are spooled and sent."},
    {AS_INTEGER(struct chamber_options, fault_after), .fallback = "3", .min = 1, .max = 1000,
     .doc = "Report a fault after so many failed polls in a row."},
    {AS_INTEGER(struct chamber_options, polls), .optional = true, .min = 1, .max = 1e9,
     .doc = "Stop after so many polls."},
    {AS_BOOLEAN(struct chamber_options, probe), .optional = true,
     .doc = "Read once and print the values, with no server."},
    {0},
};
static const struct shape chamber_options_shape = {SHAPE_OF(chamber_options)};

struct watch {
    const struct chamber_options *options;
    bool as_json;
    struct controller *controller;
    struct courier *courier;
    struct batch batch;
    struct outage outage;
    sigset_t stop_signals;
    bool has_read_a_value;
};

/* Blocked in every thread and taken between polls, so that a stop interrupts no question and no write. */
static void defer_stop_signals(sigset_t *signals)
{
    struct sigaction hangup;

    sigemptyset(signals);
    sigaddset(signals, SIGTERM);
    sigaddset(signals, SIGINT);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as it is under nohup */
        sigaddset(signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, signals, NULL);
    signal(SIGPIPE, SIG_IGN); /* the recording outlives whoever reads its lines */
}

static bool is_stopped_before(const sigset_t *signals, double monotonic_moment)
{
    int taken;

    do {
        double whole;
        double fraction = modf(fmax(monotonic_moment - monotonic_seconds(), 0), &whole);
        taken = sigtimedwait(signals, NULL, &(struct timespec){(time_t)whole, (long)(fraction * 1e9)});
    } while (taken < 0 && errno == EINTR);
    return taken > 0;
}

/* Yields whether it reported a fault. */
static bool poll_once(struct watch *watch)
{
    struct arena *arena = arena_new();
    struct sample sample = controller_poll(watch->controller, arena);
    timestamp fault_at = outage_follow(&watch->outage, &sample, watch->options->fault_after);

    chamber_line_sample(watch->as_json, &sample);
    if (sample_has_value(&sample)) {
        batch_add_reading(&watch->batch, sample.reading);
        watch->has_read_a_value = true;
    }
    if (fault_at != NO_TIME) {
        batch_add_fault(&watch->batch, &sample, fault_at);
        chamber_line(watch->as_json, EVENT_FAULT, "since %.19sZ: %s", timestamp_text(fault_at).text, sample.cause);
    }
    arena_free(arena);
    return fault_at != NO_TIME;
}

static void hand_over(struct watch *watch)
{
    struct problem problem;

    if (!batch_spool(&watch->batch, &problem))
        chamber_line(watch->as_json, EVENT_ERROR, "readings are held in memory only: %s", problem.detail);
    courier_wake(watch->courier);
}

static void poll_until_stopped(struct watch *watch)
{
    const struct chamber_options *options = watch->options;
    double due = monotonic_seconds();

    for (int64_t count = 1; !is_stopped_before(&watch->stop_signals, due); count++) {
        bool is_urgent = poll_once(watch);
        if (count == options->polls)
            return;
        /* Polls that a stall has used up are left out, not made up in a burst. */
        due += options->poll_seconds * fmax(ceil((monotonic_seconds() - due) / options->poll_seconds), 1);
        if (!batch_is_empty(&watch->batch) && (is_urgent || due >= watch->batch.held_since + options->batch_seconds))
            hand_over(watch);
    }
}

static bool finish(struct watch *watch, struct problem *problem)
{
    struct problem spool_problem;
    bool is_spooled = batch_spool(&watch->batch, &spool_problem);
    bool is_accepted = courier_finish(watch->courier, problem);

    batch_discard(&watch->batch);
    if (!is_spooled)
        return problem_set(problem, PROBLEM_INTERNAL, "the last readings are lost: %s", spool_problem.detail);
    return is_accepted && (watch->has_read_a_value || problem_set(problem, PROBLEM_INVALID, "no poll gave a value"));
}

static bool record(const struct invocation *invocation, struct controller *controller)
{
    const struct chamber_options *options = invocation->options;
    struct watch watch = {options, invocation->wants_json, controller};

    if (!options->equipment)
        return problem_set(invocation->problem, PROBLEM_USAGE, "--equipment is missing");
    struct station *station = station_open_with_spool(invocation);
    if (!station)
        return false;
    defer_stop_signals(&watch.stop_signals);
    watch.courier = courier_start(invocation, station, options->equipment);
    if (!watch.courier)
        return false;
    watch.batch = (struct batch){station, options->equipment, courier_readings_path(watch.courier)};
    poll_until_stopped(&watch);
    return finish(&watch, invocation->problem);
}

static bool probe(const struct invocation *invocation, struct controller *controller)
{
    struct sample sample = controller_poll(controller, invocation->arena);
    bool misses_only_humidity = sample.misses == MISSES_HUMIDITY;

    chamber_line_sample(invocation->wants_json, &sample);
    return !sample.misses || problem_set(invocation->problem, PROBLEM_INVALID, "%s%s", sample.cause,
                                         misses_only_humidity ? "; if there is no such sensor, use --no-humidity" : "");
}

static bool run_chamber(const struct invocation *invocation)
{
    const struct chamber_options *options = invocation->options;
    struct controller *controller = controller_open(invocation->arena, &options->link, invocation->problem);

    return controller && (options->probe ? probe : record)(invocation, controller);
}

const struct command chamber_command = {
    .name = "chamber",
    .summary = "Poll a chamber's controller over Modbus TCP and send its readings.\n"
               "It only reads registers. A failed poll leaves a gap, and an outage is reported as a fault.",
    .example =
        STATION_EXAMPLE "--spool spool \\\n    chamber --equipment TH-1 --controller 192.0.2.10 --map watlow-f4t",
    .options = &chamber_options_shape,
    .run = run_chamber,
};
