/* Splits UTF-8 text into rows of cells. */
#pragma once

#include "common/buffer.h"
#include "common/encoding.h"
#include "common/list.h"
#include "common/table_cell.h"

enum row_fault { ROW_SOUND, ROW_OPEN_QUOTE, ROW_TOO_WIDE, ROW_CELL_TOO_LONG };

struct row {
    LIST_OF(struct cell) cells; /* trimmed */
    size_t width;               /* up to the last cell that is not empty */
    uint32_t line;
    bool follows_empty_row;
    enum row_fault fault;
};

/* What is still to be read. */
struct row_position {
    struct bytes rest;
    uint32_t line;
};

struct row_scanner {
    struct arena *arena;
    struct row_position position; /* may be set, to go back or ahead */
    struct row row;
    char delimiter;
    struct csv_parser *quoted_parser;
    struct buffer unquoted; /* the content of the row's quoted cells */
    bool has_quoted_cell_ended;
};

struct row_scanner *row_scanner_new(struct arena *arena, struct row_position position, char delimiter);

/* The next row that is not empty, valid until the next call; NULL at the end. */
const struct row *row_next(struct row_scanner *scanner);

/* Empty where the row is too short. */
static inline struct cell row_cell(const struct row *row, size_t index)
{
    return index < row->cells.count ? row->cells.items[index] : (struct cell){"", 0};
}

/* A copy that lasts as long as the arena. */
struct row row_keep(struct arena *arena, const struct row *row);
