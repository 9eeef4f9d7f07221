#include "common/encoding.h"

#include "common/buffer.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

bool encoding_convert(struct arena *arena, const char *encoding, struct bytes *text, struct problem *problem)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    struct buffer converted = {.arena = arena};
    char *input = (char *)text->start;
    size_t input_left = text->size;
    bool sound = true;

    if ((intptr_t)converter == -1)
        return problem_set(problem, PROBLEM_INVALID, "the encoding %s is not known", encoding);
    while (sound && input_left) {
        char chunk[16 * 1024];
        char *output = chunk;
        size_t output_left = sizeof chunk;
        sound = iconv(converter, &input, &input_left, &output, &output_left) != (size_t)-1 || errno == E2BIG;
        buffer_add(&converted, chunk, sizeof chunk - output_left);
    }
    iconv_close(converter);
    if (!sound)
        return problem_set(problem, PROBLEM_MALFORMED, "the text is not valid %s at byte %zu", encoding,
                           text->size - input_left);
    *text = (struct bytes){buffer_string(&converted), converted.size};
    return true;
}

/* Without a mark, UTF-16 shows in the zero half of each Latin character. */
static const char *unmarked_utf16(struct bytes text)
{
    size_t pairs = (text.size < 4096 ? text.size : 4096) / 2;
    size_t little = 0;
    size_t big = 0;

    for (size_t i = 0; i < pairs; i++) {
        little += text.start[2 * i] && !text.start[2 * i + 1];
        big += !text.start[2 * i] && text.start[2 * i + 1];
    }
    if (little > pairs / 4 && little > 2 * big)
        return "UTF-16LE";
    return big > pairs / 4 && big > 2 * little ? "UTF-16BE" : NULL;
}

bool encoding_from_unicode(struct arena *arena, struct bytes *text, struct problem *problem)
{
    static const struct {
        struct bytes mark;
        const char *encoding;
    } marks[] = {
        {{"\xEF\xBB\xBF", 3}, NULL},   {{"\xFF\xFE\0\0", 4}, "UTF-32LE"}, {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
        {{"\xFF\xFE", 2}, "UTF-16LE"}, {{"\xFE\xFF", 2}, "UTF-16BE"},
    };

    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        struct bytes mark = marks[i].mark;
        if (text->size >= mark.size && memcmp(text->start, mark.start, mark.size) == 0) {
            *text = (struct bytes){text->start + mark.size, text->size - mark.size};
            return !marks[i].encoding || encoding_convert(arena, marks[i].encoding, text, problem);
        }
    }
    const char *encoding = unmarked_utf16(*text);
    return !encoding || encoding_convert(arena, encoding, text, problem);
}
