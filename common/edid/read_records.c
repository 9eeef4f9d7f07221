/* Intel HEX and Motorola S-records, as EEPROM programmers save them. */
#include "edid/reader.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { MAX_RECORD_BYTES = 260 };
enum { INTEL_DATA, INTEL_END, INTEL_SEGMENT, INTEL_START_SEGMENT, INTEL_LINEAR, INTEL_START_LINEAR };

struct record {
    uint8_t bytes[MAX_RECORD_BYTES];
    size_t size, line_index;
};

struct chunk {
    uint64_t address;
    const uint8_t *bytes;
    size_t size, line_index;
};

struct records {
    struct arena *arena;
    struct extract *extract;
    LIST_OF(struct chunk) chunks;
    uint64_t base_address;
    bool ended;
};

static bool is_intel(const char *line)
{
    return line[0] == ':' && count_of(line + 1, HEX_DIGITS) >= 10;
}

static bool is_motorola(const char *line)
{
    return toupper((unsigned char)line[0]) == 'S' && isdigit((unsigned char)line[1]) &&
           count_of(line + 2, HEX_DIGITS) >= 8;
}

static uint64_t big_endian(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;

    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[i];
    return value;
}

/* A record has `overhead` bytes beside those that its first byte counts, and all of them add up to `sum`. */
static bool parse(struct extract *extract, const char *digits, size_t overhead, uint8_t sum, struct record *record)
{
    size_t length = count_of(digits, HEX_DIGITS);
    const char *rest = skip_blanks(digits + length);
    size_t size = (size_t)digits_value(digits, 2, 16) + overhead;

    if (*rest && !strchr(";#/,\"", *rest))
        return extract_fault(extract, record->line_index, "the record has %s; expected hex digits",
                             text_quote(rest).text);
    if (length != 2 * size)
        return extract_fault(extract, record->line_index, "the record has %zu hex digits; its count needs %zu", length,
                             2 * size);
    record->size = size;
    for (size_t i = 0; i < size; i++) {
        record->bytes[i] = (uint8_t)digits_value(digits + 2 * i, 2, 16);
        sum = (uint8_t)(sum - (i + 1 < size ? record->bytes[i] : 0));
    }
    return sum == record->bytes[size - 1] ||
           extract_fault(extract, record->line_index, "the record's checksum is 0x%02X; its bytes need 0x%02X",
                         record->bytes[size - 1], sum);
}

/* The data lies between `start` and the checksum. */
static void add_chunk(struct records *records, uint64_t address, const struct record *record, size_t start)
{
    size_t size = record->size - 1 - start;

    *LIST_ADD(records->arena, records->chunks) =
        (struct chunk){address, arena_copy(records->arena, record->bytes + start, size), size, record->line_index};
}

static bool read_intel(struct records *records, const char *line, size_t line_index)
{
    static const size_t data_bytes[] = {
        [INTEL_SEGMENT] = 2, [INTEL_START_SEGMENT] = 4, [INTEL_LINEAR] = 2, [INTEL_START_LINEAR] = 4};
    struct record record = {.line_index = line_index};

    if (!parse(records->extract, line + 1, 5, 0, &record))
        return false;
    uint8_t type = record.bytes[3];
    if (type > INTEL_START_LINEAR)
        return extract_fault(records->extract, line_index, "the record's type is %02X; expected 00 to 05", type);
    if (type != INTEL_DATA && record.bytes[0] != data_bytes[type])
        return extract_fault(records->extract, line_index, "a record of type %02X has %d bytes; expected %zu", type,
                             record.bytes[0], data_bytes[type]);
    if (type == INTEL_DATA)
        add_chunk(records, records->base_address + big_endian(record.bytes + 1, 2), &record, 4);
    if (type == INTEL_SEGMENT || type == INTEL_LINEAR)
        records->base_address = big_endian(record.bytes + 4, 2) << (type == INTEL_SEGMENT ? 4 : 16);
    records->ended = type == INTEL_END;
    return true;
}

static bool read_motorola(struct records *records, const char *line, size_t line_index)
{
    static const size_t address_bytes[] = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
    struct record record = {.line_index = line_index};
    int type = line[1] - '0';

    if (!parse(records->extract, line + 2, 1, 0xFF, &record))
        return false;
    if (type == 4)
        return extract_fault(records->extract, line_index, "the record's type is S4, which is reserved");
    if (record.size < address_bytes[type] + 2)
        return extract_fault(records->extract, line_index, "an S%d record has %zu bytes; expected at least %zu", type,
                             record.size, address_bytes[type] + 2);
    uint64_t address = big_endian(record.bytes + 1, address_bytes[type]);
    if (type >= 1 && type <= 3)
        add_chunk(records, address, &record, 1 + address_bytes[type]);
    if ((type == 5 || type == 6) && address != records->chunks.count)
        return extract_fault(records->extract, line_index, "the file counts %" PRIu64 " data records, but has %zu",
                             address, records->chunks.count);
    records->ended = type >= 7;
    return true;
}

static int compare_chunks(const void *first, const void *second)
{
    const struct chunk *a = first, *b = second;

    return a->address != b->address ? COMPARE(a->address, b->address) : COMPARE(a->line_index, b->line_index);
}

/* The image starts at the lowest address, since a programmer may map the chip anywhere. */
static bool join_chunks(struct records *records)
{
    struct extract *extract = records->extract;
    uint64_t next = 0;

    LIST_SORT(records->chunks, compare_chunks);
    LIST_EACH (chunk, records->chunks) {
        if (chunk->size == 0)
            continue;
        if (extract->bytes.size && chunk->address > next)
            return extract_fault(extract, chunk->line_index,
                                 "no record holds addresses 0x%04" PRIX64 " to 0x%04" PRIX64, next, chunk->address - 1);
        if (extract->bytes.size && chunk->address < next)
            return extract_fault(extract, chunk->line_index, "address 0x%04" PRIX64 " is given twice", chunk->address);
        buffer_add(&extract->bytes, chunk->bytes, chunk->size);
        next = chunk->address + chunk->size;
    }
    return true;
}

/* Reads up to an end record, and yields the index of the line after it. */
static size_t read_image(struct reader *reader, size_t index)
{
    bool intel = is_intel(reader->lines.items[index]);
    struct records records = {reader->arena, extract_start(reader, intel ? "Intel HEX" : "S-records", index)};

    for (; index < reader->lines.count && !records.ended; index++) {
        const char *line = reader->lines.items[index];
        if (intel && is_intel(line))
            read_intel(&records, line, index);
        else if (!intel && is_motorola(line))
            read_motorola(&records, line, index);
        else if (intel ? line[0] == ':' : line[0] == 'S' && isdigit((unsigned char)line[1]))
            extract_fault(records.extract, index, "%s is not a whole record", text_quote(line).text);
    }
    /* S-records may do without one. */
    if (join_chunks(&records) && intel && !records.ended)
        extract_fault(records.extract, index - 1, "the file stops after %zu bytes; expected the end record :00000001FF",
                      records.extract->bytes.size);
    if (!records.extract->bytes.size && !records.extract->fault)
        reader->extracts.count--;
    return index;
}

/* A serial number such as S1234567890 in a title or a log is not a record. */
static bool opens_image(const char *line)
{
    size_t length = count_of(line + (line[0] != 0), HEX_DIGITS);

    return is_intel(line) ||
           (is_motorola(line) && (length > 32 || (int64_t)length == 2 * digits_value(line + 2, 2, 16) + 3));
}

void read_records(struct reader *reader)
{
    for (size_t index = 0; index < reader->lines.count;)
        index = opens_image(reader->lines.items[index]) ? read_image(reader, index) : index + 1;
}
