#include "common/table_decode.h"

#include "common/encoding_guess.h"
#include "common/table_layout.h"

#include <string.h>

static bool starts_with(struct bytes content, const char *signature)
{
    return content.size >= strlen(signature) && memcmp(content.start, signature, strlen(signature)) == 0;
}

/* What the content is and what to do about it, if it is a known kind of file other than CSV. */
static const char *other_format(struct bytes content)
{
    static const char *const formats[][2] = {
        {"PK\x03\x04", "a workbook (.xlsx or .ods) or another zip archive; save the sheet as CSV"},
        {"\xD0\xCF\x11\xE0", "an Excel workbook (.xls, or .xlsx with a password); save the sheet as CSV"},
        {"<?xml", "XML, such as a workbook; save the sheet as CSV"},
        {"<html", "a web page; open it in a spreadsheet and save it as CSV"},
        {"<!DOCTYPE", "a web page; open it in a spreadsheet and save it as CSV"},
        {"%PDF-", "a PDF document; save the table as CSV"},
        {"\x1F\x8B", "compressed with gzip; unpack it first"},
    };

    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (starts_with(content, formats[i][0]))
            return formats[i][1];
    return NULL;
}

static bool is_utf8(struct bytes text)
{
    size_t ascii = 0;

    for (uint64_t word; ascii + sizeof word <= text.size; ascii += sizeof word) {
        memcpy(&word, text.start + ascii, sizeof word);
        if (word & UINT64_C(0x8080808080808080))
            break;
    }
    return utf8_valid_prefix(text.start + ascii, text.size - ascii) == text.size - ascii;
}

static bool convert_as_named(struct reading *reading, const char *name)
{
    if (!*name || !text_has_only(name, CAPITALS SMALL_LETTERS DIGITS "-_")) /* iconv takes //IGNORE as part of a name */
        return problem_field(reading->problem, "encoding", "is %s; expected a name such as windows-1252 or big5",
                             text_quote(name).text);
    return encoding_convert(reading->scratch, encoding_iconv_name(name), &reading->text, reading->problem);
}

/* In the double-byte encodings, the second byte of a character may be that of a pipe. */
static bool has_doubtful_pipe(struct bytes content)
{
    for (size_t i = 1; i < content.size; i++)
        if (content.start[i] == '|' && (unsigned char)content.start[i - 1] >= 0x80)
            return true;
    return false;
}

/* An encoding in which more of the wanted headings appear than in any other is the right one. */
static void prefer_by_headings(struct reading *reading, struct encoding_guess *guess)
{
    struct bytes head = layout_head(reading->text);
    size_t best = 0;
    size_t most = 0;
    size_t rivals = 0;
    size_t compared = 0;

    for (size_t i = 0; i < guess->count; i++) {
        struct bytes text = head;
        struct problem ignored;
        if (!encoding_convert(reading->scratch, encoding_iconv_name(guess->names[i]), &text, &ignored))
            continue;
        size_t found = layout_count_headings(reading, text);
        compared++;
        rivals = found > most ? 0 : rivals + (found == most);
        best = found > most ? i : best;
        most = found > most ? found : most;
    }
    if (most && !rivals && compared > 1)
        *guess = (struct encoding_guess){{guess->names[best]}, 1, true};
}

static bool convert_as_guessed(struct reading *reading)
{
    struct bytes content = reading->text;
    struct encoding_guess guess = encoding_guess(content);
    struct problem ignored;
    size_t tried = 0;

    if (!guess.is_confident)
        prefer_by_headings(reading, &guess);
    while (tried < guess.count &&
           !encoding_convert(reading->scratch, encoding_iconv_name(guess.names[tried]), &reading->text, &ignored))
        tried++;
    reading->is_encoding_doubtful = !guess.is_confident || tried > 0;
    reading->guessed_encoding = tried < guess.count ? guess.names[tried] : "ISO-8859-1"; /* which has every byte */
    if (tried == guess.count &&
        !encoding_convert(reading->scratch, reading->guessed_encoding, &reading->text, reading->problem))
        return false;
    if (reading->is_encoding_doubtful && has_doubtful_pipe(content) && layout_delimiter(reading) == '|')
        return problem_set(reading->problem, PROBLEM_INVALID, "%s", reading_encoding_advice(reading));
    return true;
}

bool table_decode(struct reading *reading)
{
    struct bytes content = reading->request->content;
    const char *named = reading->request->options.encoding;
    struct bytes *text = &reading->text;

    if (content.size > TABLE_MAX_BYTES)
        return problem_set(reading->problem, PROBLEM_TOO_LARGE, "the table is larger than the limit of %s bytes",
                           text_grouped(TABLE_MAX_BYTES, 0).text);
    if (other_format(content))
        return problem_set(reading->problem, PROBLEM_MALFORMED, "the file is %s", other_format(content));

    *text = content.size ? content : (struct bytes){"", 0};
    bool is_unicode = encoding_from_unicode(reading->scratch, text, reading->problem);
    if (named && text->start == content.start) { /* a file that shows itself to be Unicode overrules the option */
        if (!convert_as_named(reading, named))
            return false;
    } else if (!is_unicode) {
        return false;
    }

    /* Loggers pad a file with NULs, and DOS ends one with Ctrl-Z. */
    while (text->size && (text->start[text->size - 1] == '\0' || text->start[text->size - 1] == '\x1A'))
        text->size--;
    if (memchr(text->start, '\0', text->size))
        return problem_set(reading->problem, PROBLEM_MALFORMED,
                           "the file has NUL bytes, so it is damaged or is not text; save the table as CSV");
    return is_utf8(*text) || convert_as_guessed(reading);
}
