/* Runs in the database. A run that is loaded has been replayed; it lives in the transaction's arena. */
#pragma once

#include "http/page.h"
#include "lab/run.h"

struct run_request {
    const char *model, *test, *note;
    text_list panels;
};

struct run_filter {
    const char *model, *test;
    enum run_state state;
    struct page page;
};

typedef LIST_OF(struct run_summary) run_summary_list;

bool run_create(struct transaction *tx, const struct run_request *request, int64_t *id);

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
