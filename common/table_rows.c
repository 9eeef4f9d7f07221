/* libcsv reads the quoted cells, in its strict mode. The others are split here: that copies nothing, and lets an inch
 * mark stand in a cell, which libcsv allows only in a mode where one stray quote swallows the rows after it. */
#include "common/table_rows.h"

#include "common/table.h"

#include <csv.h>
#include <endian.h>
#include <string.h>

static void release_parser(void *parser)
{
    csv_free(parser);
}

/* Asked only about what follows a closing quote. The last two are the bytes of a no-break space. */
static int is_padding(unsigned char byte)
{
    return byte == ' ' || byte == '\t' || byte == 0xC2 || byte == 0xA0;
}

struct row_scanner *row_scanner_new(struct arena *arena, struct row_position position, char delimiter)
{
    struct row_scanner *scanner = arena_alloc(arena, sizeof *scanner);

    *scanner = (struct row_scanner){.arena = arena, .position = position, .delimiter = delimiter, .unquoted = {arena}};
    scanner->quoted_parser = arena_alloc(arena, sizeof *scanner->quoted_parser);
    csv_init(scanner->quoted_parser, CSV_STRICT);
    csv_set_delim(scanner->quoted_parser, (unsigned char)delimiter);
    csv_set_space_func(scanner->quoted_parser, is_padding);
    csv_set_blk_size(scanner->quoted_parser, 16 * 1024);
    arena_adopt(arena, scanner->quoted_parser, release_parser);
    return scanner;
}

/* Sixteen bytes at a time, since a loop over single bytes ends where the processor does not expect it. */
static inline const char *find_cell_end(char delimiter, const char *at, const char *end)
{
    typedef char block __attribute__((vector_size(16)));

    for (block bytes; end - at >= (ptrdiff_t)sizeof bytes; at += sizeof bytes) {
        uint64_t halves[2];
        memcpy(&bytes, at, sizeof bytes);
        bytes = (block)((bytes == delimiter) | (bytes == '\n') | (bytes == '\r'));
        memcpy(halves, &bytes, sizeof bytes);
        if (halves[0])
            return at + __builtin_ctzll(le64toh(halves[0])) / 8;
        if (halves[1])
            return at + 8 + __builtin_ctzll(le64toh(halves[1])) / 8;
    }
    while (at < end && *at != delimiter && *at != '\n' && *at != '\r')
        at++;
    return at;
}

static void keep_unquoted(void *bytes, size_t size, void *context)
{
    struct row_scanner *scanner = context;

    buffer_add(&scanner->unquoted, bytes, size);
    scanner->has_quoted_cell_ended = true;
}

/* Adds the cell's content to `unquoted` and yields its end; NULL where the quotes are not in order. */
static const char *read_quoted(struct row_scanner *scanner, const char *quote, const char *end)
{
    uint32_t line_breaks = 0;

    scanner->has_quoted_cell_ended = false;
    for (const char *at = quote;;) {
        const char *stop = find_cell_end(scanner->delimiter, at, end);
        size_t size = (size_t)(stop - at);
        if (stop - quote > TABLE_MAX_CELL_BYTES ||
            csv_parse(scanner->quoted_parser, at, size, keep_unquoted, NULL, scanner) != size ||
            csv_parse(scanner->quoted_parser, stop < end ? stop : "\n", 1, keep_unquoted, NULL, scanner) != 1)
            break;
        if (scanner->has_quoted_cell_ended) {
            scanner->position.line += line_breaks;
            return stop;
        }
        if (stop == end)
            break;
        line_breaks += *stop == '\r' || (*stop == '\n' && stop[-1] != '\r');
        at = stop + 1;
    }
    csv_fini(scanner->quoted_parser, NULL, NULL, NULL);
    return NULL;
}

static bool has_paired_quotes(struct cell cell)
{
    bool is_paired = true;

    for (uint32_t i = 0; i < cell.size; i++)
        is_paired ^= cell.start[i] == '"';
    return is_paired;
}

/* For a cell that may have blanks or quotes around it. Yields its end, which is later if it quotes a delimiter. */
static const char *unwrap(struct row_scanner *scanner, struct cell *cell, const char *end)
{
    const char *plain_end = cell->start + cell->size;

    *cell = cell_trim(*cell);
    if (!cell->size || *cell->start != '"')
        return plain_end;

    size_t used = scanner->unquoted.size;
    const char *quoted_end = read_quoted(scanner, cell->start, end);
    if (quoted_end)
        *cell = (struct cell){.size = (uint32_t)(scanner->unquoted.size - used), .is_quoted = true};
    else if (!has_paired_quotes(*cell))
        scanner->row.fault = ROW_OPEN_QUOTE;
    return quoted_end ? quoted_end : plain_end;
}

/* Waits for the end of the row, since `unquoted` moves as it grows. */
static void tidy_cells(struct row_scanner *scanner)
{
    const char *next = buffer_string(&scanner->unquoted);

    LIST_EACH (cell, scanner->row.cells) {
        if (cell->is_quoted) {
            cell->start = next;
            next += cell->size;
            if (cell->size && *cell->start != '\'')
                *cell = cell_trim(*cell);
        }
        /* ="007" is how exports keep a spreadsheet from making a number of text */
        if (cell->size >= 3 && memcmp(cell->start, "=\"", 2) == 0 &&
            memchr(cell->start + 2, '"', cell->size - 2) == cell->start + cell->size - 1)
            *cell = cell_trim((struct cell){cell->start + 2, cell->size - 3, true});
    }
}

static inline bool is_bare(char edge)
{
    return (signed char)edge > '"' && edge != '=';
}

static void split_row(struct row_scanner *scanner)
{
    struct row *row = &scanner->row;
    const char *at = scanner->position.rest.start;
    const char *end = at + scanner->position.rest.size;
    bool needs_tidying = false;

    row->cells.count = scanner->unquoted.size = 0;
    row->line = scanner->position.line++;
    row->fault = ROW_SOUND;
    for (;; at++) {
        struct cell cell = {at};
        at = find_cell_end(scanner->delimiter, at, end);
        cell.size = (uint32_t)(at - cell.start);
        if (cell.size > TABLE_MAX_CELL_BYTES) {
            row->fault = ROW_CELL_TOO_LONG;
        } else if (cell.size && !(is_bare(*cell.start) && is_bare(at[-1]))) {
            at = unwrap(scanner, &cell, end);
            needs_tidying = true;
        }
        if (row->cells.count == TABLE_MAX_COLUMNS) {
            row->fault = ROW_TOO_WIDE;
            at = end;
        } else if (row->cells.count < row->cells.capacity) {
            row->cells.items[row->cells.count++] = cell;
        } else {
            *LIST_ADD(scanner->arena, row->cells) = cell;
        }
        if (at == end || *at != scanner->delimiter)
            break;
    }
    if (at < end && *at++ == '\r' && at < end && *at == '\n')
        at++;
    scanner->position.rest = (struct bytes){at, (size_t)(end - at)};
    if (needs_tidying)
        tidy_cells(scanner);
}

const struct row *row_next(struct row_scanner *scanner)
{
    struct row *row = &scanner->row;

    for (row->follows_empty_row = false; scanner->position.rest.size; row->follows_empty_row = true) {
        split_row(scanner);
        row->width = row->cells.count;
        while (row->width && !row->cells.items[row->width - 1].size)
            row->width--;
        if (row->width || row->fault)
            return row;
    }
    return NULL;
}

struct row row_keep(struct arena *arena, const struct row *row)
{
    struct row copy = {.width = row->width, .line = row->line, .fault = row->fault};

    LIST_EACH (cell, row->cells)
        *LIST_ADD(arena, copy.cells) =
            (struct cell){arena_copy(arena, cell->start, cell->size), cell->size, cell->is_quoted};
    return copy;
}
