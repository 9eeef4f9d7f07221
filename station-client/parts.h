/* The components and aliases that go with each panel of a scan loop. */
#pragma once

#include "common/step_report.h"
#include "station/scan_loop.h"

/* To be flattened into the command's options. */
struct part_options {
    text_list lot, then_scan;
};

extern const struct shape part_options_shape;

/* Adds them to the report, asking the operator where need be. False if that is cancelled. */
bool parts_gather(struct scan_loop *loop, struct arena *arena, const struct part_options *options,
                  struct build_report *report);

#define PARTS_CANCELLED "cancelled before all its parts were scanned; nothing is recorded"

/* Refuses a misspelt option, which offline would spoil every record. */
bool parts_check(struct arena *arena, const struct part_options *options, struct problem *problem);
