/* Runs in the database. A run that is loaded has been replayed; it lives in the transaction's arena. */
#pragma once

#include "catalog/catalog.h"
#include "http/page.h"
#include "lab/run.h"

struct run_request {
    const char *model, *test, *note;
    text_list panels;
    struct run_terms terms;
};

struct run_filter {
    const char *model, *test;
    enum run_state state;
    enum result result;
    const char *equipment;
    int64_t request;
    struct page page;
};

typedef LIST_OF(struct run_summary) run_summary_list;

bool run_create(struct transaction *tx, const struct run_request *request, int64_t *id);

/* A run with no panels yet, from all of `summary` but its id, state and times. */
bool run_insert(struct transaction *tx, const struct run_summary *summary, int64_t plan_revision,
                const struct test *conditions, int64_t *id);

/* The plan in force, without which a model can have no runs: a conflict. */
bool run_load_plan(struct transaction *tx, const char *model, struct plan_revision *plan);

/* Stores the state, times and result of a locked, replayed run, for lists. */
void run_store_summary(struct transaction *tx, const struct run *run);

void run_store_terms(struct transaction *tx, int64_t id, const struct run_terms *terms);

/* `ids` is an SQL array. The runs are by id. */
bool run_load_all(struct transaction *tx, struct param ids, run_list *runs);

/* An unknown id is not found. */
bool run_load(struct transaction *tx, int64_t id, struct run *run);

/* The same, holding the run and its panels against other writers until the transaction ends. */
bool run_load_locked(struct transaction *tx, int64_t id, struct run *run);

/* By id, every run that was created for the model or has a panel that now is of it. */
bool run_load_for_model(struct transaction *tx, const char *model, run_list *runs);

/* Up to `page.limit + 1` runs, by id. */
bool run_list_page(struct transaction *tx, struct run_filter filter, run_summary_list *runs);

/* The ids of the run's panels, as an SQL array. */
struct param run_panel_ids(struct arena *arena, const struct run *run);
