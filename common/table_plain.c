#include "common/table_plain.h"

#include <endian.h>
#include <math.h>
#include <string.h>

enum { MAX_DIGITS = 18 };

static inline bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static inline const char *add_digits(const char *at, const char *end, uint64_t *digits)
{
    for (uint32_t four; end - at >= 4; at += 4) {
        memcpy(&four, at, sizeof four);
        four = le32toh(four) - 0x30303030;
        if ((four | (four + 0x76767676)) & 0x80808080) /* a byte is not 0 to 9 */
            break;
        uint32_t pairs = four * 10 + (four >> 8);
        *digits = *digits * 10000 + (uint64_t)(pairs & 0xFF) * 100 + (pairs >> 16 & 0xFF);
    }
    for (; at < end && is_digit(*at); at++)
        *digits = *digits * 10 + (uint64_t)(*at - '0');
    return at;
}

/* Both operands of the division are exact, so its result is correctly rounded. */
static inline __attribute__((always_inline)) const char *read_number(const char *start, const char *end,
                                                                     enum decimal_mark mark, double *number)
{
    static const double powers_of_ten[MAX_DIGITS] = {1e0, 1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,
                                                     1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17};
    const char *first = start + (start < end && *start == '-');
    uint64_t digits = 0;
    const char *at = add_digits(first, end, &digits);
    ptrdiff_t decimals = 0;

    if (at == first)
        return NULL;
    if (at < end && mark && *at == (mark == DECIMAL_POINT ? '.' : ',')) {
        const char *fraction = at + 1;
        at = add_digits(fraction, end, &digits);
        decimals = at - fraction;
    }
    if (at - first > MAX_DIGITS || digits > UINT64_C(1) << 53)
        return NULL;
    double magnitude = (double)(int64_t)digits / powers_of_ten[decimals];
    *number = first == start ? magnitude : -magnitude;
    return at;
}

const char *plain_number_read(const char *at, const char *end, enum decimal_mark mark, double *number)
{
    return read_number(at, end, mark, number);
}

struct column **plain_columns(const struct reading *reading)
{
    struct column **columns = arena_array(reading->scratch, reading->layout.heading.width, sizeof(void *));

    LIST_EACH (source, reading->layout.sources) {
        if (source->column->type != COLUMN_NUMBER)
            return NULL;
        columns[source->index] = source->column;
    }
    return columns;
}

/* Yields the start of the next line, or NULL. */
static inline const char *read_row(const char *at, const char *end, struct column **columns, size_t width,
                                   char delimiter, enum decimal_mark mark, size_t row)
{
    if (at == end || !is_digit(*at)) /* it may be a row of totals, or the like */
        return NULL;
    for (size_t i = 0;; at++) {
        const struct column *column = columns[i];
        const char *start = at;
        if (!column) {
            while (at < end && *at != delimiter && *at != '\n' && *at != '\r' && *at != '"' && at - start < 1000)
                at++;
        } else if (at < end && (*at == delimiter || *at == '\n' || *at == '\r') && column->may_be_empty) {
            column->numbers[row] = NAN;
        } else {
            at = read_number(at, end, mark, &column->numbers[row]);
        }
        if (!at || at == end)
            return NULL;
        if (++i == width)
            break;
        if (*at != delimiter)
            return NULL;
    }
    if (*at != '\n' && *at != '\r')
        return NULL;
    return at + 1 + (*at == '\r' && at + 1 < end && at[1] == '\n');
}

void plain_rows_read(struct reading *reading, struct column **columns, enum decimal_mark mark,
                     struct row_position *position, uint32_t *lines, size_t limit)
{
    const char *at = position->rest.start;
    const char *end = at + position->rest.size;
    size_t width = reading->layout.heading.width;
    char delimiter = reading->layout.delimiter;
    size_t row = reading->table->row_count;

    if (delimiter == ',' && mark == DECIMAL_COMMA) /* outside quotes, a comma ends the cell */
        mark = 0;
    for (const char *next; row < limit && (next = read_row(at, end, columns, width, delimiter, mark, row)); at = next)
        lines[row++] = position->line++;
    reading->table->row_count = row;
    position->rest = (struct bytes){at, (size_t)(end - at)};
}
