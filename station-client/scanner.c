#include "station/scanner.h"

#include "common/buffer.h"
#include "common/scan.h"
#include "common/text.h"

#include <errno.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

enum { MAX_TYPED_BYTES = 2000, MAX_SCAN_BYTES = 150, DOS_END_OF_FILE = 0x1A, END = -1 };

#define UTF8_MARK "\xEF\xBB\xBF"

struct scanner {
    struct arena *arena;
    struct idling idling;
    bool has_started, has_ended;
    struct bytes unread;
    char block[4096];
    struct termios terminal; /* as it was */
};

struct scanner *scanner_new(struct arena *arena, struct idling idling)
{
    struct scanner *scanner = arena_alloc(arena, sizeof *scanner);

    scanner->arena = arena;
    scanner->idling = idling;
    return scanner;
}

static void restore_terminal(void *terminal)
{
    tcsetattr(STDIN_FILENO, TCSANOW, terminal);
}

/* A tab ends a scan, and no control character in a barcode may stop the program or its output. */
static void prepare_terminal(struct scanner *scanner)
{
    if (tcgetattr(STDIN_FILENO, &scanner->terminal) != 0)
        return;
    struct termios changed = scanner->terminal;
    changed.c_cc[VEOL] = '\t';
    changed.c_cc[VQUIT] = changed.c_cc[VSUSP] = _POSIX_VDISABLE;
    changed.c_iflag &= ~(tcflag_t)IXON;
    if (tcsetattr(STDIN_FILENO, TCSANOW, &changed) == 0)
        arena_adopt(scanner->arena, &scanner->terminal, restore_terminal);
}

static void read_block(struct scanner *scanner)
{
    const struct idling *idling = &scanner->idling;

    while (idling->run && poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, idling->seconds * 1000) == 0)
        idling->run(idling->context);
    ssize_t size = TEMP_FAILURE_RETRY(read(STDIN_FILENO, scanner->block, sizeof scanner->block));
    scanner->has_ended = size <= 0;
    scanner->unread = (struct bytes){scanner->block, size > 0 ? (size_t)size : 0};
}

/* No scanner sends UTF-16, so such input is a file and can be read to its end. */
static void start(struct scanner *scanner)
{
    struct buffer all = {.arena = scanner->arena};

    scanner->has_started = true;
    prepare_terminal(scanner);
    read_block(scanner);
    if (scanner->has_ended || (unsigned char)*scanner->block < 0xFE || isatty(STDIN_FILENO))
        return;
    for (; !scanner->has_ended; read_block(scanner))
        buffer_add(&all, scanner->unread.start, scanner->unread.size);
    scanner->unread = (struct bytes){all.bytes, all.size};
    /* If it is no UTF-16 after all, the bytes stay as they are and each scan is refused for them. */
    encoding_from_unicode(scanner->arena, &scanner->unread, &(struct problem){0});
}

static int next_byte(struct scanner *scanner)
{
    if (!scanner->has_started)
        start(scanner);
    if (!scanner->unread.size && !scanner->has_ended)
        read_block(scanner);
    if (!scanner->unread.size)
        return END;
    scanner->unread.size--;
    return (unsigned char)*scanner->unread.start++;
}

const char *scanner_next_as_typed(struct scanner *scanner, struct arena *arena)
{
    char scan[MAX_TYPED_BYTES + 1];
    size_t size = 0;

    for (;;) {
        int byte = next_byte(scanner);
        if (byte != END && byte != '\r' && byte != '\n' && byte != '\t' && byte != DOS_END_OF_FILE) {
            if (size < MAX_TYPED_BYTES && (size || byte != ' '))
                scan[size++] = (char)(byte ? byte : '?'); /* a NUL must not cut it down to another serial */
            else if (size && byte != ' ')
                scan[size - 1] = '?';
            continue;
        }
        scan[size] = '\0';
        const char *text = scan + (text_starts_with(scan, UTF8_MARK) ? sizeof UTF8_MARK - 1 : 0);
        if (!text_has_only(text, " "))
            return arena_text(arena, text);
        if (byte == END)
            return NULL;
        size = 0;
    }
}

const char *scanner_next(struct scanner *scanner, struct arena *arena)
{
    const char *typed = scanner_next_as_typed(scanner, arena);

    return typed ? arena_format(arena, "%.*s", MAX_SCAN_BYTES, scan_normalise(arena, typed)) : NULL;
}
