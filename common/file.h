/* Whole files in and out. A path of "-" is standard input or output. Problems name the path and the cause. */
#pragma once

#include "common/buffer.h"
#include "common/problem.h"

#include <sys/types.h>

/* Appends the file to `content`; one larger than `max_bytes` is refused. */
bool file_read(const char *path, size_t max_bytes, struct buffer *content, struct problem *problem);

/* Afterwards the path holds either its old content or all of the new, flushed to disk. */
bool file_write(const char *path, const void *bytes, size_t size, mode_t mode, struct problem *problem);

/* Makes the creation, renaming or removal of `path` last. Sets errno on failure. */
bool file_flush_parent(const char *path);

/* Makes the folder and its parents; only the last gets `mode`. */
bool folder_make(const char *path, mode_t mode, struct problem *problem);

/* Removes a folder with all that it holds, following no links. A missing folder is no failure. */
bool folder_remove(const char *path);

/* Sets "cannot VERB PATH: strerror(errno)" and yields false. */
bool file_problem(struct problem *problem, const char *verb, const char *path);
