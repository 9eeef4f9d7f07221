/* Which code page text is in that is not Unicode: Windows-1252, Big5, GBK or Shift-JIS. */
#pragma once

#include "common/encoding.h"

enum { ENCODING_CANDIDATES = 4 };

struct encoding_guess {
    const char *names[ENCODING_CANDIDATES]; /* of those that fit the bytes, likeliest first */
    size_t count;
    bool is_confident; /* of the first */
};

struct encoding_guess encoding_guess(struct bytes text);

/* iconv's name for what people mean by `name`: their Shift-JIS is Microsoft's, with a backslash and more characters. */
const char *encoding_iconv_name(const char *name);
