/* uchardet always names an encoding, gives no confidence, and is often wrong about the few words that a table has.
 * So each candidate is first asked whether it makes everyday characters of the bytes, and uchardet only breaks ties. */
#include "common/encoding_guess.h"

#include "common/list.h"

#include <glib.h>
#include <string.h>
#include <uchardet.h>

enum { SAMPLE_BYTES = 256 * 1024, ENOUGH_FOR_UCHARDET = 8 };
enum candidate { WESTERN, BIG5, GBK, SHIFT_JIS };

static const struct {
    const char *name, *uchardet_name;
    struct {
        unsigned first, last;
    } everyday[3]; /* punctuation, kana and the first level of Han characters */
} candidates[ENCODING_CANDIDATES] = {
    [WESTERN] = {"windows-1252", "WINDOWS-1252"},
    [BIG5] = {"big5", "BIG5", {{0xA140, 0xA3BF}, {0xA440, 0xC67E}}},
    [GBK] = {"gbk", "GB18030", {{0xA1A1, 0xA3FE}, {0xA6A1, 0xA6D8}, {0xB0A1, 0xD7F9}}},
    [SHIFT_JIS] = {"shift-jis", "SHIFT_JIS", {{0x8140, 0x83D6}, {0x8740, 0x879C}, {0x889F, 0x9872}}},
};

struct evidence {
    bool is_impossible;
    size_t characters, everyday; /* beyond ASCII */
    size_t distinct;
    size_t telling; /* double-byte characters that cannot be an accent or a sign before an ASCII letter */
};

static bool is_western_letter(unsigned byte)
{
    return (byte >= 0xC0 && byte != 0xD7 && byte != 0xF7) ||
           (byte >= 0x80 && strchr("\x8A\x8C\x8E\x9A\x9C\x9E", (int)byte));
}

static bool is_everyday_western(unsigned before, unsigned byte, unsigned after)
{
    static const char anywhere[] = "\x80\x84\x85\x91\x92\x93\x94\x96\x97\xA0\xAB\xB0\xB1\xB4\xB5\xB7\xBB\xD7";
    static const char outside_words[] = "\x89\x95\x99\xA3\xA5\xA7\xA9\xAA\xAE\xB2\xB3\xBA\xBC\xBD\xBE\xF7";
    bool is_crowded = before >= 0x80 && after >= 0x80;

    if (is_western_letter(byte)) {
        bool is_utf8 = (byte == 0xC2 || byte == 0xC3) && after >= 0x80 && after < 0xC0;
        bool is_in_word = g_ascii_isalpha(before) || g_ascii_isalpha(after);
        return !is_utf8 && (is_in_word || (before < 0x80 && after < 0x80) || (!is_crowded && byte >= 0xE0));
    }
    if (strchr(anywhere, (int)byte))
        return byte == 0xA0 || before == 0xA0 || after == 0xA0 || !is_crowded;
    return strchr(outside_words, (int)byte) && after < 0x80 && !g_ascii_isalpha(after);
}

static struct evidence weigh_western(const unsigned char *bytes, size_t size)
{
    struct evidence evidence = {0};

    for (size_t i = 0; i < size; i++) {
        if (bytes[i] < 0x80)
            continue;
        evidence.is_impossible |= strchr("\x81\x8D\x8F\x90\x9D", bytes[i]) != NULL;
        evidence.characters++;
        evidence.everyday += is_everyday_western(i ? bytes[i - 1] : 0, bytes[i], i + 1 < size ? bytes[i + 1] : 0);
    }
    return evidence;
}

static bool is_pair(enum candidate candidate, unsigned lead, unsigned trail)
{
    if (lead == 0x80 || lead == 0xFF || trail < 0x40 || trail == 0x7F || trail == 0xFF)
        return false;
    if (candidate == BIG5)
        return lead >= 0xA1 && lead <= 0xF9 && (trail < 0x80 || trail > 0xA0);
    return candidate == GBK || (lead != 0xA0 && lead <= 0xFC && trail <= 0xFC);
}

static bool is_everyday_pair(enum candidate candidate, unsigned lead, unsigned trail)
{
    unsigned code = lead << 8 | trail;

    for (size_t i = 0; i < COUNT_OF(candidates[candidate].everyday); i++)
        if (code >= candidates[candidate].everyday[i].first && code <= candidates[candidate].everyday[i].last)
            return candidate != GBK || trail > 0xA0;
    return false;
}

static struct evidence weigh_double_byte(enum candidate candidate, const unsigned char *bytes, size_t size)
{
    struct evidence evidence = {0};
    bool seen[0x8000] = {0};

    for (size_t i = 0; i < size && !evidence.is_impossible; i++) {
        unsigned lead = bytes[i];
        if (lead < 0x80)
            continue;
        evidence.characters++;
        if (candidate == SHIFT_JIS && lead >= 0xA1 && lead <= 0xDF) /* half-width kana */
            continue;
        unsigned trail = ++i < size ? bytes[i] : 0;
        bool *is_seen = &seen[(lead - 0x80) << 8 | trail];
        evidence.is_impossible = !is_pair(candidate, lead, trail);
        evidence.everyday += is_everyday_pair(candidate, lead, trail);
        evidence.telling += trail >= 0x80 || (i + 1 < size && bytes[i + 1] >= 0x80);
        evidence.distinct += !*is_seen;
        *is_seen = true;
    }
    return evidence;
}

static double everyday_share(struct evidence evidence)
{
    return evidence.is_impossible ? -1 : (double)evidence.everyday / (double)MAX(evidence.characters, 1);
}

/* Korean's code page puts all its syllables where GBK and Big5 have everyday characters. */
static bool may_be_korean(const unsigned char *bytes, size_t size)
{
    bool has_syllable = false;

    for (size_t i = 0; i + 1 < size; i++) {
        unsigned lead = bytes[i];
        if (lead < 0x80)
            continue;
        bool is_syllable = lead >= 0xB0 && lead <= 0xC8;
        if (bytes[++i] < 0xA1 || (!is_syllable && (lead < 0xA1 || lead > 0xA3)))
            return false;
        has_syllable |= is_syllable;
    }
    return has_syllable;
}

/* Whole lines, from the first that is not ASCII. */
static struct bytes sample_of(struct bytes text)
{
    const char *start = text.start;
    const char *end = text.start + text.size;

    for (const char *at = start; at < end && (unsigned char)*at < 0x80; at++)
        if (*at == '\n' || *at == '\r')
            start = at + 1;
    const char *stop = start + MIN(SAMPLE_BYTES, end - start);
    while (stop < end && *stop != '\n' && *stop != '\r')
        stop++;
    return (struct bytes){start, (size_t)(stop - start)};
}

/* One of the candidates, or ENCODING_CANDIDATES. */
static size_t ask_uchardet(struct bytes sample)
{
    uchardet_t detector = uchardet_new();
    size_t found = 0;

    uchardet_handle_data(detector, sample.start, MIN(sample.size, SAMPLE_BYTES));
    uchardet_data_end(detector);
    while (found < ENCODING_CANDIDATES && strcmp(uchardet_get_charset(detector), candidates[found].uchardet_name) != 0)
        found++;
    uchardet_delete(detector);
    return found;
}

struct encoding_guess encoding_guess(struct bytes text)
{
    static const double plausible_share = 0.9;
    struct bytes sample = sample_of(text);
    const unsigned char *bytes = (const unsigned char *)sample.start;
    struct evidence evidence[ENCODING_CANDIDATES] = {weigh_western(bytes, sample.size)};
    double shares[ENCODING_CANDIDATES] = {everyday_share(evidence[WESTERN])};
    size_t plausible = shares[WESTERN] >= plausible_share;

    for (enum candidate candidate = BIG5; candidate <= SHIFT_JIS; candidate++) {
        evidence[candidate] = weigh_double_byte(candidate, bytes, sample.size);
        shares[candidate] = everyday_share(evidence[candidate]);
        if (shares[WESTERN] >= plausible_share && !evidence[candidate].telling) /* "°C" is a character of Big5 too */
            shares[candidate] = MIN(shares[candidate], 0);
        plausible += shares[candidate] >= plausible_share;
    }

    struct encoding_guess guess = {.is_confident = plausible == 1};
    size_t favoured = guess.is_confident ? ENCODING_CANDIDATES : ask_uchardet(sample);
    if (favoured < ENCODING_CANDIDATES && shares[favoured] > 0.5 &&
        evidence[favoured].distinct >= ENOUGH_FOR_UCHARDET) {
        shares[favoured] = 2;
        guess.is_confident = true;
    }
    if (shares[WESTERN] < plausible_share && may_be_korean(bytes, sample.size))
        guess.is_confident = false;
    for (;;) {
        size_t best = 0;
        for (size_t i = 1; i < ENCODING_CANDIDATES; i++)
            best = shares[i] > shares[best] ? i : best;
        if (shares[best] < 0)
            return guess;
        guess.names[guess.count++] = candidates[best].name;
        shares[best] = -1;
    }
}

const char *encoding_iconv_name(const char *name)
{
    static const char *const meanings[][2] = {
        {"shift-jis", "CP932"}, {"shift_jis", "CP932"}, {"shiftjis", "CP932"}, {"sjis", "CP932"},
        {"gb2312", "GBK"},      {"latin-1", "CP1252"},  {"latin1", "CP1252"},  {"iso-8859-1", "CP1252"},
    };

    for (size_t i = 0; i < COUNT_OF(meanings); i++)
        if (g_ascii_strcasecmp(name, meanings[i][0]) == 0)
            return meanings[i][1];
    return name;
}
