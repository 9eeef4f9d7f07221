/* A place where the station client runs. */
#pragma once

#include "support/line.h"

struct bench {
    const char *url, *token_file, *spool;
};

/* With a new spool. */
struct bench bench_at(const struct server *server, const char *token);

/* The same bench while its network is down. */
struct bench cut_off(struct bench bench);

#define OPTIONS(bench) STATION, "--server", (bench).url, "--token-file", (bench).token_file
#define SPOOLING(bench) OPTIONS(bench), "--spool", (bench).spool
#define REGISTER(model) "register", "--model", (model), "--control-code", "0A30G"

/* The first word of each line, with blanks between them. */
const char *first_words(const char *output);

/* One a line. */
const char *scans_of(text_list serials);
