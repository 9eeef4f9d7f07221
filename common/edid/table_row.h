/* One row of a table pasted from a datasheet: its cells, and the numbers in them. */
#pragma once

#include "edid/reader.h"

enum { ROW_MAX_CELLS = 48 };

struct row_cell {
    const char *text;
    size_t length;
};

struct row_cells {
    struct row_cell items[ROW_MAX_CELLS];
    size_t count;
};

/* A blank as `delimiter` stands for any run of blanks and tabs. Cells come without padding and quotes. */
void cells_split(const char *line, char delimiter, struct row_cells *cells);

/* The number in a cell, in base 2, 10 or 16 and with that base's usual marks; -1 for anything else or no such cell. */
int64_t cells_number(const struct row_cells *cells, size_t column, int base);
