#include "edid/forms.h"

#include "edid/reader.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { MAX_DISPLAYS = 64, MAX_LISTED_DISPLAYS = 8 };

typedef LIST_OF(const struct extract *) display_list;

static bool is_binary(struct bytes content)
{
    size_t odd = 0;

    for (size_t i = 0; i < content.size; i++) {
        unsigned char c = (unsigned char)content.start[i];
        odd += c == 0xFF || (c < ' ' && !isspace(c) && c != '\033');
    }
    return odd > content.size / 8;
}

/* Even a damaged header has a run of FF, which no text has. */
static bool opens_as_raw(struct bytes content)
{
    return content.size >= 4 && memmem(content.start, content.size < 8 ? content.size : 8, "\xFF\xFF\xFF", 3);
}

/* The length of a blank that word processors and PDF viewers put in, or 0. */
static size_t unusual_blank(const char *text, size_t available)
{
    uint32_t c = 0;
    size_t length = utf8_decode(text, available, &c);

    if (!length)
        return *text == '\xA0'; /* the no-break space of the Windows code pages */
    bool is_blank = c == 0xA0 || (c >= 0x2000 && c <= 0x200B) || c == 0x202F || c == 0x3000 || c == 0xFEFF;
    return is_blank || (c < ' ' && c != '\t' && c != '\n' && c != '\r') ? length : 0;
}

/* The length of a terminal's code for a colour or for erasing the line, or 0. */
static size_t colour_code(const char *text, size_t available)
{
    size_t length = 2;

    if (available < 3 || text[0] != '\033' || text[1] != '[')
        return 0;
    while (length < available && (isdigit((unsigned char)text[length]) || text[length] == ';'))
        length++;
    return length < available && (text[length] == 'm' || text[length] == 'K') ? length + 1 : 0;
}

/* What follows a CR. A file that was converted to CR LF twice has two. */
static bool precedes_line_feed(const char *rest, size_t available)
{
    return (available >= 1 && rest[0] == '\n') || (available >= 2 && rest[0] == '\r' && rest[1] == '\n');
}

static void split_lines(struct reader *reader, struct bytes content)
{
    char *text = arena_alloc(reader->arena, content.size + 2);
    size_t size = 0;

    for (size_t i = 0; i < content.size; i++) {
        size_t blank = unusual_blank(content.start + i, content.size - i);
        size_t code = colour_code(content.start + i, content.size - i);
        if (code) {
            i += code - 1;
        } else if (blank) {
            text[size++] = ' ';
            i += blank - 1;
        } else if (content.start[i] != '\r') {
            text[size++] = content.start[i];
        } else if (!precedes_line_feed(content.start + i + 1, content.size - i - 1)) {
            text[size++] = '\n';
        }
    }
    if (size && text[size - 1] != '\n')
        text[size++] = '\n';
    reader->text = text;

    char *copy = arena_copy(reader->arena, text, size);
    for (size_t start = 0, end = 0; end < size; end++) {
        if (copy[end] != '\n')
            continue;
        size_t last = end;
        while (last > start && strchr(BLANKS, copy[last - 1]))
            last--;
        copy[last] = 0;
        *LIST_ADD(reader->arena, reader->lines) = skip_blanks(copy + start);
        start = end + 1;
    }
}

static void extract_all(struct reader *reader, struct bytes content)
{
    /* From the most particular to the most general. */
    static void (*const readers[])(struct reader *) = {read_registry, read_inf,   read_quantum_data, read_records,
                                                       read_arrays,   read_table, read_dumps};
    struct bytes text = content;
    struct problem not_text = {0};

    if (opens_as_raw(content) || !encoding_from_unicode(reader->arena, &text, &not_text) || is_binary(text)) {
        struct extract *raw = extract_start(reader, "raw", 0);
        raw->line = 0;
        raw->fault = not_text.kind && *content.start ? arena_text(reader->arena, not_text.detail) : NULL;
        buffer_add(&raw->bytes, content.start, content.size);
        return;
    }
    split_lines(reader, text);
    for (size_t i = 0; i < COUNT_OF(readers) && reader->extracts.count == 0; i++)
        readers[i](reader);
}

static struct edid_image declared_part(struct edid_image image)
{
    if (image.size >= EDID_BLOCK_BYTES && image.size > edid_declared_size(image.bytes))
        image.size = edid_declared_size(image.bytes);
    return image;
}

/* A log repeats a display's EDID at every probe, and sometimes only its first block. A damaged one may be another
 * display's, unless it is a header that some prose quotes. */
static bool is_repeat(const struct extract *a, const struct extract *b)
{
    struct edid_image first = declared_part(extract_image(a)), second = declared_part(extract_image(b));
    size_t shared = first.size < second.size ? first.size : second.size;

    return (shared == EDID_HEADER_BYTES || (!a->fault && !b->fault)) && memcmp(first.bytes, second.bytes, shared) == 0;
}

static bool list_displays(const struct reader *reader, display_list *displays, struct problem *problem)
{
    LIST_EACH (extract, reader->extracts) {
        size_t i = 0;
        while (i < displays->count && !is_repeat(displays->items[i], extract))
            i++;
        if (i == MAX_DISPLAYS)
            return problem_set(problem, PROBLEM_TOO_LARGE, "the file holds more than %d different EDIDs", MAX_DISPLAYS);
        if (i == displays->count)
            *LIST_ADD(reader->arena, *displays) = extract;
        else if (extract->bytes.size > displays->items[i]->bytes.size)
            displays->items[i] = extract;
    }
    return true;
}

static bool refuse_several(struct arena *arena, display_list displays, struct problem *problem)
{
    struct buffer list = {.arena = arena};

    for (size_t i = 0; i < displays.count && i < MAX_LISTED_DISPLAYS; i++) {
        const struct extract *display = displays.items[i];
        struct edid edid;
        bool sound = !display->fault && edid_decode(arena, extract_image(display), &edid, &(struct problem){0});
        buffer_format(&list, "%s%zu is %s at line %zu", i ? ", " : "", i + 1,
                      sound ? arena_format(arena, "%s %04" PRIX64, edid.vendor, (uint64_t)edid.product_code)
                            : "damaged",
                      display->line);
    }
    return problem_set(problem, PROBLEM_INVALID, "the file holds %zu different EDIDs; choose one by its index: %s%s",
                       displays.count, buffer_string(&list), displays.count > MAX_LISTED_DISPLAYS ? ", ..." : "");
}

static bool check_extract(const struct extract *extract, struct problem *problem)
{
    if (extract->fault)
        problem_record(problem, PROBLEM_MALFORMED, NULL, "%s", extract->fault);
    else if (edid_check_base_block(extract_image(extract), problem))
        return true;
    if (extract->line && !extract->fault)
        problem_prefix(problem, "%s from line %zu", extract->form, extract->line);
    else if (extract->line)
        problem_prefix(problem, "%s", extract->form);
    return false;
}

bool edid_read(struct arena *arena, struct bytes content, int64_t index, struct edid_file *file,
               struct problem *problem)
{
    struct reader reader = {.arena = arena};
    display_list displays = {0};

    if (content.size > EDID_MAX_FILE_BYTES)
        return problem_set(problem, PROBLEM_TOO_LARGE, "the file has %zu bytes; expected at most %d", content.size,
                           EDID_MAX_FILE_BYTES);
    if (content.size)
        extract_all(&reader, content);
    if (!list_displays(&reader, &displays, problem))
        return false;
    if (displays.count == 0)
        return problem_set(problem, PROBLEM_MALFORMED,
                           "there is no EDID in these %zu bytes; expected one that starts 00 FF FF FF FF FF FF 00",
                           content.size);
    if (index == NO_INTEGER && displays.count > 1)
        return refuse_several(arena, displays, problem);
    if (index != NO_INTEGER && (index < 1 || index > (int64_t)displays.count))
        return problem_field(problem, "index", "is %" PRId64 "; the file holds %zu EDID%s", index, displays.count,
                             text_plural((int64_t)displays.count));

    const struct extract *chosen = displays.items[index == NO_INTEGER ? 0 : index - 1];
    if (!check_extract(chosen, problem))
        return false;
    *file = (struct edid_file){.form = chosen->form, .image = declared_part(extract_image(chosen))};
    edid_note_surplus(arena, extract_image(chosen), &file->findings);
    return true;
}
