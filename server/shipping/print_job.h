/* The print queue. A job is marked as sent, for good, before its first byte leaves, so no crash can send it twice.
 * Results are in the transaction's arena. */
#pragma once

#include "db/chore.h"
#include "printer/link.h"
#include "shipping/printer.h"
#include "shipping/subject.h"

struct print_job {
    int64_t id;
    const char *printer;
    int64_t panel_id, package_id;
    const char *subject, *template, *kind;
    int64_t template_revision;
    const char *values;
    enum job_state state;
    bool is_in_progress;
    const char *detail, *reason;
    timestamp verified_at;
    struct authorship authorship;
};
typedef LIST_OF(struct print_job) print_job_list;

struct print_job_filter {
    const char *printer, *scan;
    enum job_state state;
    struct page page;
};

/* A job on its way to the printer; its id is absent where none was waiting. */
struct print_claim {
    int64_t job;
    const char *zpl;
};

extern const struct shape print_job_shape, print_claim_shape;

/* Draws the label for a locked subject, and queues it. Where one like it may exist already, that takes a reason. */
bool print_job_add(struct transaction *tx, const struct label_subject *subject, const struct filled_label *label,
                   const char *printer, const char *reason, struct print_job *job);

/* Any change needs it locked, after its subject. */
bool print_job_load(struct transaction *tx, int64_t id, bool locks, struct print_job *job);
bool print_job_list_page(struct transaction *tx, struct print_job_filter filter, print_job_list *jobs);

/* The subject's latest job that has left the queue and not failed, of any template if that is NULL. */
bool print_job_latest_sent(struct transaction *tx, const char *subject, const char *template, int64_t *id);

/* Takes the printer's oldest job out of the queue, unless another is being sent. One that may no longer be printed
 * is failed instead. */
bool print_job_claim(struct transaction *tx, const struct printer *printer, struct print_claim *claim);

/* The report of whoever claimed it. It does not overrule a person. */
bool print_job_report(struct transaction *tx, struct print_job *job, struct print_outcome outcome);

/* Stores the state, with a line in the subject's history. */
void print_job_settle(struct transaction *tx, struct print_job *job, enum job_state state, const char *detail);

/* Why the job's label is no longer right for its subject; NULL if it is. */
bool print_job_objection(struct transaction *tx, const struct print_job *job, const char **why);

/* Marks it as confirmed by a scan. */
void print_job_verify(struct transaction *tx, struct print_job *job, const char *by);

/* Calls those jobs unknown whose sender never reported. */
extern const struct chore print_watch;
