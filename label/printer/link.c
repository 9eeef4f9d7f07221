#include "printer/link.h"

#include "printer/status.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define ASK_EVERY_SECONDS 0.05
/* A printer answers ~HS ahead of what it has not yet parsed, so idleness right after a label proves nothing. */
#define SETTLING_SECONDS 0.4

const char *const job_state_names[] = {"queued", "sent", "confirmed", "failed", "unknown", NULL};

static const struct field print_outcome_fields[] = {
    {AS_CHOICE(struct print_outcome, state, job_state_names),
     .doc = "Failed only if no byte was sent; sent if the printer has no status."},
    {AS_TEXT(struct print_outcome, detail), .optional = true, .max = 2000},
    {0},
};

static bool check_outcome(const void *value, struct problem *problem)
{
    return ((const struct print_outcome *)value)->state != JOB_QUEUED ||
           problem_field(problem, "state", "is queued; expected what became of it");
}

const struct shape print_outcome_shape = {SHAPE_OF(print_outcome), .check = check_outcome, .omits_absent = true};

bool printer_await(int file, short events, double deadline)
{
    double seconds = deadline - monotonic_seconds();

    return seconds > 0 && TEMP_FAILURE_RETRY(poll(&(struct pollfd){file, events}, 1, (int)ceil(seconds * 1000))) > 0;
}

static bool refuse(struct problem *problem, const char *cause)
{
    return problem_set(problem, PROBLEM_UNAVAILABLE, "%s", cause);
}

static bool refuse_broken(struct problem *problem, int error)
{
    return problem_set(problem, PROBLEM_UNAVAILABLE, "the connection broke%s%s", error ? ": " : "",
                       error ? strerror(error) : "");
}

static bool put(int file, const char *text, double deadline, size_t *sent, struct problem *problem)
{
    size_t size = strlen(text);

    for (*sent = 0; *sent < size;) {
        if (!printer_await(file, POLLOUT, deadline))
            return refuse(problem, "it takes no data");
        ssize_t count = send(file, text + *sent, size - *sent, MSG_NOSIGNAL);
        if (count < 0 && errno == ENOTSOCK)
            count = write(file, text + *sent, size - *sent);
        if (count < 0 && errno != EAGAIN && errno != EINTR)
            return refuse_broken(problem, errno);
        *sent += count > 0 ? (size_t)count : 0;
    }
    return true;
}

/* Only a socket's empty read is its end; a USB printer gives one when it has nothing to say. */
static bool is_socket(int file)
{
    return getsockopt(file, SOL_SOCKET, SO_TYPE, &(int){0}, &(socklen_t){sizeof(int)}) == 0;
}

static bool ask(int file, double deadline, struct printer_status *status, struct problem *problem)
{
    char answer[1024];
    size_t size = 0, sent;

    for (int i = 0; i < 100 && read(file, answer, sizeof answer) > 0; i++) /* a late answer to an earlier question */
        continue;
    if (!put(file, "~HS", deadline, &sent, problem))
        return false;
    while (!printer_status_parse((struct bytes){answer, size}, status)) {
        if (size == sizeof answer || !printer_await(file, POLLIN, deadline))
            return refuse(problem, size ? "its status cannot be read"
                                        : "it does not answer, as when it is open or out of paper");
        ssize_t count = read(file, answer + size, sizeof answer - size);
        if (count < 0 ? errno != EAGAIN && errno != EINTR : count == 0 && is_socket(file))
            return refuse_broken(problem, count ? errno : 0);
        size += count > 0 ? (size_t)count : 0;
        sleep_seconds(count > 0 ? 0 : ASK_EVERY_SECONDS);
    }
    return true;
}

bool printer_is_ready(const struct printer_link *link, struct problem *problem)
{
    double deadline = monotonic_seconds() + link->patience_seconds;
    struct printer_status status;
    size_t sent;

    if (link->has_no_status)
        return true;
    if ((link->must_cancel && !put(link->file, "~JA", deadline, &sent, problem)) ||
        !ask(link->file, deadline, &status, problem))
        return false;
    /* The next label would complete what is left of one that broke off, so that is cancelled. */
    if (status.has_partial_label && !put(link->file, "~JX", deadline, &sent, problem))
        return false;
    return (!status.fault && !status.has_work) ||
           refuse(problem, status.fault ? status.fault : "it still holds another label");
}

static bool watch(const struct printer_link *link, struct problem *problem)
{
    double sent_at = monotonic_seconds(), deadline = sent_at + link->patience_seconds;
    struct printer_status status = {0};
    bool was_busy = false;

    for (; monotonic_seconds() < deadline; sleep_seconds(ASK_EVERY_SECONDS)) {
        if (!ask(link->file, fmax(deadline, monotonic_seconds() + SETTLING_SECONDS), &status, problem))
            return status.fault && refuse(problem, status.fault);
        was_busy |= status.has_work;
        if (!status.fault && !status.has_work && !status.has_partial_label &&
            (was_busy || monotonic_seconds() >= sent_at + SETTLING_SECONDS))
            return true;
    }
    return refuse(problem, status.fault ? status.fault : "it has not finished");
}

struct print_outcome printer_print(const struct printer_link *link, struct arena *arena, const char *zpl)
{
    struct problem problem;
    size_t sent;

    if (!put(link->file, zpl, monotonic_seconds() + link->patience_seconds, &sent, &problem))
        return (struct print_outcome){sent ? JOB_UNKNOWN : JOB_FAILED, arena_format(arena, "after %zu of %zu bytes, %s",
                                                                                    sent, strlen(zpl), problem.detail)};
    if (link->has_no_status)
        return (struct print_outcome){JOB_SENT, "the printer gives no status; scan the label to confirm it"};
    if (watch(link, &problem))
        return (struct print_outcome){JOB_CONFIRMED};
    return (struct print_outcome){JOB_UNKNOWN, arena_format(arena, "the label was sent, but %s", problem.detail)};
}
