#include "common/table_text.h"

#include <glib.h>
#include <string.h>

struct kept_text {
    const char *text;
    uint32_t size, hash;
};

/* FNV-1a from a random seed, so that no file is slow every time. */
static uint32_t hash_of(uint64_t seed, struct cell cell)
{
    for (uint32_t i = 0; i < cell.size; i++)
        seed = (seed ^ (unsigned char)cell.start[i]) * UINT64_C(0x100000001B3);
    return (uint32_t)((seed ^ seed >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 32);
}

static struct kept_text *find_slot(const struct text_reader *reader, struct kept_text wanted)
{
    for (size_t i = wanted.hash;; i++) {
        struct kept_text *slot = &reader->slots[i & (reader->capacity - 1)];
        if (!slot->text || (slot->hash == wanted.hash && slot->size == wanted.size &&
                            memcmp(slot->text, wanted.text, slot->size) == 0))
            return slot;
    }
}

static void grow(struct reading *reading, struct text_reader *reader)
{
    struct text_reader old = *reader;

    if (!old.capacity)
        reader->seed = (uint64_t)g_random_int() << 32 | g_random_int();
    reader->capacity = old.capacity ? 2 * old.capacity : 64;
    size_t size = reader->capacity * sizeof *reader->slots;
    reader->slots = memset(arena_resize(reading->scratch, NULL, size), 0, size);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].text)
            *find_slot(reader, old.slots[i]) = old.slots[i];
    arena_resize(reading->scratch, old.slots, 0);
}

static const char *keep(struct reading *reading, struct text_reader *reader, struct cell cell)
{
    if (reader->count >= reader->capacity / 4 * 3)
        grow(reading, reader);

    struct kept_text wanted = {cell.start, cell.size, hash_of(reader->seed, cell)};
    struct kept_text *slot = find_slot(reader, wanted);
    if (!slot->text) {
        wanted.text = arena_copy(reading->arena, cell.start, cell.size);
        *slot = wanted;
        reader->count++;
    }
    return slot->text;
}

/* A line break in a cell is the same whichever system saved the file. */
static struct cell with_line_feeds(struct reading *reading, struct text_reader *reader, struct cell cell)
{
    reader->tidied.arena = reading->scratch;
    reader->tidied.size = 0;
    for (uint32_t i = 0; i < cell.size; i++)
        if (cell.start[i] != '\n' || !i || cell.start[i - 1] != '\r')
            buffer_add(&reader->tidied, cell.start[i] == '\r' ? "\n" : cell.start + i, 1);
    return (struct cell){buffer_string(&reader->tidied), (uint32_t)reader->tidied.size};
}

bool text_read(struct reading *reading, struct text_reader *reader, const struct source *source, uint32_t line,
               struct cell cell, const char **text)
{
    bool is_r_missing = !cell.is_quoted && cell.size == 2 && memcmp(cell.start, "NA", 2) == 0;

    *text = NULL;
    if (source->column->may_be_empty && (!cell.size || is_r_missing))
        return true;
    if (!cell.size)
        return refuse_cell(reading, line, source, cell, "; expected text");
    if (reading->guessed_encoding && !cell_is_ascii(cell)) {
        if (reading->is_encoding_doubtful)
            return refuse_cell(reading, line, source, cell, " if read as %s, but %s", reading->guessed_encoding,
                               reading_encoding_advice(reading));
        reader->rests_on_guess = true;
    }
    if (*cell.start == '\'' && cell_needs_guard(cell))
        cell = (struct cell){cell.start + 1, cell.size - 1};
    else if (cell.is_quoted && memchr(cell.start, '\r', cell.size))
        cell = with_line_feeds(reading, reader, cell);
    *text = keep(reading, reader, cell);
    return true;
}
