/* Rows of hex, bare or with addresses, alone or among other text: plain hex, Phoenix, i2cdump, xxd, hexdump, xrandr,
 * Xorg logs and edid-decode. The first row of a dump shows how to read the others. */
#include "edid/hex_row.h"

#include "edid/forms.h"

#include <ctype.h>
#include <string.h>

enum { MAX_ADDRESSED_ROW_BYTES = 64, MIN_HEADERLESS_BYTES = 16, MAX_LINES_BETWEEN_BLOCKS = 6 };

static const int address_bases[] = {16, 10, 8};

struct dump {
    struct extract *extract;
    struct buffer *row; /* scratch */
    size_t row_bytes;   /* of the first row */
    bool swapped;
    bool named_rows; /* "header: 00 ff ...", from an old edid-decode */
    bool addressed;
    bool repeats; /* hexdump's * stands for rows like the last */
    struct hex_word first_address;
    bool base_ruled_out[COUNT_OF(address_bases)];
};

static const char *form_of(const struct reader *reader, const struct dump *dump, size_t index)
{
    const char *line = reader->lines.items[index];

    if (dump->addressed && *skip_blanks(dump->first_address.end) == '|')
        return "Phoenix .dat";
    if (dump->addressed && *dump->first_address.end == ':')
        return dump->first_address.length == 2 ? "i2cdump" : "xxd";
    if (dump->addressed)
        return "hex dump";
    if (row_after_log_prefix(line) != line && strstr(line, "):"))
        return "Xorg log";
    for (size_t back = 1; back <= 2 && back <= index; back++) {
        const char *before = reader->lines.items[index - back];
        if (after_prefix(before, "edid-decode") || after_prefix(before, "EDID (hex)") || dump->named_rows)
            return "edid-decode output";
        if (text_equal(before, "EDID:") || text_equal(before, "EDID_DATA:"))
            return "xrandr output";
    }
    return "plain hex";
}

/* Reads into the scratch row, and yields the rest of the line. */
static const char *scan_row(struct dump *dump, const char *text, size_t limit)
{
    dump->row->size = 0;
    return row_bytes(text, limit, dump->swapped, dump->row);
}

/* Whether the address is that of the next byte, in a base that has fitted every row so far. */
static bool follow_address(struct dump *dump, struct hex_word address)
{
    struct buffer *bytes = &dump->extract->bytes;
    bool fits = false;

    for (size_t i = 0; i < COUNT_OF(address_bases); i++) {
        int64_t origin = digits_value(dump->first_address.digits, dump->first_address.length, address_bases[i]);
        int64_t value = digits_value(address.digits, address.length, address_bases[i]);
        if (dump->base_ruled_out[i] || origin < 0 || value < 0)
            continue;
        while (dump->repeats && value - origin <= 2 * EDID_MAX_BYTES && (int64_t)bytes->size < value - origin) {
            char last_row[MAX_ADDRESSED_ROW_BYTES];
            memcpy(last_row, bytes->bytes + bytes->size - dump->row_bytes, dump->row_bytes);
            buffer_add(bytes, last_row, dump->row_bytes);
        }
        dump->repeats = false;
        /* Some tools number each block, or each pair of blocks, from 0. */
        int64_t size = (int64_t)bytes->size, offset = value - origin;
        dump->base_ruled_out[i] =
            offset != size && offset != size % EDID_BLOCK_BYTES && offset != size % (2 * EDID_BLOCK_BYTES);
        fits |= !dump->base_ruled_out[i];
    }
    return fits;
}

/* These two yield false for a line that is not a row. */
static bool read_addressed_row(struct dump *dump, const char *text, size_t index)
{
    struct extract *extract = dump->extract;
    struct hex_word address;

    if (text_equal(text, "*"))
        return dump->repeats = true;
    if (!row_word(row_skip_separators(text), &address))
        return false;
    const char *rest = scan_row(dump, address.end, dump->row_bytes);
    if (!dump->row->size && !dump->repeats)
        return false;
    if (!follow_address(dump, address))
        return extract_fault(extract, index, "the row's address is %.*s; expected that of byte %zu (0x%zX)",
                             (int)(address.length < 16 ? address.length : 16), address.digits, extract->bytes.size,
                             extract->bytes.size);
    buffer_add(&extract->bytes, buffer_string(dump->row), dump->row->size);
    if (dump->row->size < dump->row_bytes && *rest && !extract_is_complete(extract))
        extract_fault(extract, index, "the row stops at %s, after %zu bytes in all; expected %zu bytes in hex a row",
                      text_quote(rest).text, extract->bytes.size, dump->row_bytes);
    return true;
}

static bool read_bare_row(struct dump *dump, const char *text, size_t index)
{
    const char *colon = dump->named_rows ? strchr(text, ':') : NULL;
    const char *rest = scan_row(dump, colon ? colon + 1 : text, SIZE_MAX);
    bool whole = row_is_over(rest) || dump->row->size == dump->row_bytes;
    bool needed = dump->extract->bytes.size % EDID_BLOCK_BYTES != 0 && !extract_is_complete(dump->extract);

    /* Words such as "face" and dates open ordinary lines too. */
    if (!needed && dump->row->size < (dump->row_bytes < 8 ? dump->row_bytes : 8) && (!whole || !dump->row->size))
        return false;
    buffer_add(&dump->extract->bytes, buffer_string(dump->row), dump->row->size);
    return whole || extract_is_complete(dump->extract) || extract_unreadable(dump->extract, index, rest);
}

/* Yields the index of the first line that is not part of the dump. */
static size_t read_other_rows(const struct reader *reader, struct dump *dump, size_t index)
{
    size_t other_lines = 0;
    bool after_gap = dump->row_bytes >= EDID_BLOCK_BYTES, swapped = false;

    for (; index < reader->lines.count && !dump->extract->fault; index++) {
        const char *text = row_after_log_prefix(reader->lines.items[index]);
        bool at_block = dump->extract->bytes.size % EDID_BLOCK_BYTES == 0;
        bool is_remark = (row_is_over(text) && !after_prefix(text, "\\x")) || !*row_skip_separators(text);
        if (is_remark || (at_block && (dump->addressed || after_gap) && row_is_ruler(text))) {
            after_gap = true;
            continue;
        }
        /* Straight after the last row, a header is the image's own data or a mirror of the chip; elsewhere it is
         * another display. */
        bool is_inside = dump->extract->bytes.size > EDID_HEADER_BYTES && !extract_is_complete(dump->extract);
        bool continues = !after_gap && (at_block || is_inside) &&
                         (!dump->addressed || count_of(text, "0") < count_of(text, HEX_DIGITS));
        if (!continues && row_find_header(text, &swapped))
            break;
        if (dump->addressed ? read_addressed_row(dump, text, index) : read_bare_row(dump, text, index)) {
            other_lines = 0;
            after_gap = dump->row_bytes >= EDID_BLOCK_BYTES;
        } else if (extract_is_complete(dump->extract) || ++other_lines > MAX_LINES_BETWEEN_BLOCKS) {
            break;
        } else {
            after_gap = true;
        }
    }
    return index;
}

/* Without a header to go by, an address shows in its punctuation or its length. */
static bool looks_like_address(struct hex_word word)
{
    const char *next = skip_blanks(word.end);

    return count_of(word.digits, "0") == word.length &&
           (*next == '|' || after_prefix(next, ": ") || (word.length > 2 && word.length <= 8 && *next));
}

/* Finds where the bytes of the first row start. `header` may be NULL. */
static const char *open_first_row(struct dump *dump, const char *text, const char *header)
{
    struct hex_word *word = &dump->first_address;

    text = row_skip_separators(text);
    dump->named_rows = after_prefix(text, "header:");
    if (text == header || !row_word(text, word))
        return header ? header : text;
    if (header ? row_skip_separators(word->end) == header : looks_like_address(*word)) {
        scan_row(dump, word->end, MAX_ADDRESSED_ROW_BYTES + 1);
        dump->addressed = dump->row->size && dump->row->size <= MAX_ADDRESSED_ROW_BYTES;
        if (dump->addressed || *skip_blanks(word->end) == ':')
            return word->end;
    }
    /* Stray bytes before a header are kept, so that the image is refused. */
    return header && scan_row(dump, text, SIZE_MAX) < header ? header : text;
}

static void read_all(struct reader *reader, bool needs_header)
{
    struct buffer row = {.arena = reader->arena};
    size_t total_bytes = 0;

    for (size_t index = 0; index < reader->lines.count;) {
        struct dump dump = {.row = &row};
        const char *text = row_after_log_prefix(reader->lines.items[index]);
        const char *header = needs_header ? row_find_header(text, &dump.swapped) : NULL;
        size_t first = index++;
        if (needs_header ? !header : row_is_ruler(text))
            continue;
        const char *rest = scan_row(&dump, open_first_row(&dump, text, header), SIZE_MAX);
        size_t odd_digits = count_of(rest, HEX_DIGITS);
        bool is_odd = odd_digits % 2 && odd_digits > 2 * EDID_HEADER_BYTES;
        if (!header && !is_odd && (!row.size || (row.size < EDID_HEADER_BYTES && !row_is_over(rest))))
            continue;
        dump.extract = extract_start(reader, form_of(reader, &dump, first), first);
        dump.row_bytes = row.size;
        buffer_add(&dump.extract->bytes, buffer_string(&row), row.size);
        if (odd_digits > 2 * EDID_HEADER_BYTES && isalpha((unsigned char)rest[odd_digits])) {
            for (size_t i = 0; i + 1 < odd_digits; i += 2)
                extract_add(dump.extract, (unsigned)digits_value(rest + i, 2, 16));
            extract_unreadable(dump.extract, first, rest + odd_digits / 2 * 2);
        } else if (is_odd) {
            extract_fault(dump.extract, first, "found %zu hex digits in a row; expected two a byte", odd_digits);
        } else if (!dump.addressed && !row_is_over(rest) && (row.size % EDID_HEADER_BYTES || !row.size)) {
            extract_unreadable(dump.extract, first, rest);
        }
        index = read_other_rows(reader, &dump, index);
        /* With hexdump's *, a few characters can stand for thousands of bytes. */
        total_bytes += header ? dump.extract->bytes.size : 0;
        if (total_bytes > EDID_MAX_FILE_BYTES) {
            extract_fault(dump.extract, first, "the dumps up to here spell %zu bytes; expected at most %d", total_bytes,
                          EDID_MAX_FILE_BYTES);
            reader->extracts.items[0] = *dump.extract;
            reader->extracts.count = 1;
            return;
        }
        if (!header && !is_odd && dump.extract->bytes.size < MIN_HEADERLESS_BYTES)
            reader->extracts.count--;
        else if (!header)
            return;
    }
}

void read_dumps(struct reader *reader)
{
    read_all(reader, true);
    /* The header may be damaged, or spread over several rows. */
    if (reader->extracts.count == 0)
        read_all(reader, false);
}
