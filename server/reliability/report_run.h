/* One run as a qualification report shows it. Results are in the transaction's arena. */
#pragma once

#include "lab/reading_chart.h"

/* A run's time in one piece of equipment. */
struct equipment_use {
    const char *equipment, *name;
    timestamp from, until;
    LIST_OF(struct calibration) calibrations;
    bool calibrated;
    int64_t readings;
    double min_temperature_c, max_temperature_c, min_humidity_pct, max_humidity_pct;
};

struct report_run {
    struct run run;
    LIST_OF(struct equipment_use) equipment;
    LIST_OF(struct run_event) failures;
    struct run_chart trace;
    text_list reservations;
};

extern const struct shape report_run_shape;

/* Keeps only the run's panels that are of the model, and the events that concern them. */
bool report_run_of(struct transaction *tx, const char *model, const struct run *run, struct report_run *shown);
