#include "station/scanner.h"

#include "common/buffer.h"
#include "common/scan.h"
#include "common/text.h"

#include <stdio.h>

enum { MAX_SCAN_BYTES = 150, DOS_END_OF_FILE = 0x1A };

#define UTF8_MARK "\xEF\xBB\xBF"

/* No scanner sends UTF-16, so such input is a file and can be read to its end. */
static void start(struct scanner *scanner)
{
    struct buffer all = {.arena = scanner->arena};
    int first = getchar();

    scanner->has_started = true;
    if (first != 0xFF && first != 0xFE) {
        ungetc(first, stdin);
        return;
    }
    for (int byte = first; byte != EOF; byte = getchar())
        buffer_add(&all, &(char){(char)byte}, 1);
    scanner->is_converted = true;
    scanner->converted = (struct bytes){all.bytes, all.size};
    /* If it is no UTF-16 after all, the bytes stay as they are and each scan is refused for them. */
    encoding_from_unicode(scanner->arena, &scanner->converted, &(struct problem){0});
}

static int next_byte(struct scanner *scanner)
{
    if (!scanner->has_started)
        start(scanner);
    if (!scanner->is_converted)
        return getchar();
    if (!scanner->converted.size)
        return EOF;
    scanner->converted.size--;
    return (unsigned char)*scanner->converted.start++;
}

const char *scanner_next(struct scanner *scanner, struct arena *arena)
{
    char scan[MAX_SCAN_BYTES + 1];
    size_t size = 0;

    for (;;) {
        int byte = next_byte(scanner);
        if (byte != EOF && byte != '\r' && byte != '\n' && byte != '\t' && byte != DOS_END_OF_FILE) {
            if (size < MAX_SCAN_BYTES && (size || byte != ' '))
                scan[size++] = (char)(byte ? byte : '?'); /* a NUL must not cut it down to another serial */
            else if (size && byte != ' ')
                scan[size - 1] = '?';
            continue;
        }
        scan[size] = '\0';
        const char *text = scan + (text_starts_with(scan, UTF8_MARK) ? sizeof UTF8_MARK - 1 : 0);
        if (!text_has_only(text, " "))
            return scan_normalise(arena, text);
        if (byte == EOF)
            return NULL;
        size = 0;
    }
}
