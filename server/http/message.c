#include "http/message.h"

#include <stdlib.h>
#include <string.h>

const char *http_header(const struct http_request *request, const char *name)
{
    LIST_EACH (header, request->headers)
        if (strcasecmp(header->name, name) == 0)
            return header->text;
    return NULL;
}

void http_reply_header(struct arena *arena, struct http_reply *reply, const char *name, const char *value)
{
    *LIST_ADD(arena, reply->headers) = (struct named_text){name, value};
}

const char *percent_decode(struct arena *arena, const char *text, size_t size)
{
    char *decoded = arena_alloc(arena, size + 1);
    size_t used = 0;

    for (size_t i = 0; i < size; i++) {
        if (text[i] != '%') {
            decoded[used++] = text[i];
            continue;
        }
        if (i + 2 >= size)
            return NULL;
        const char hex[] = {text[i + 1], text[i + 2], '\0'};
        if (!text_has_only(hex, DIGITS "abcdefABCDEF"))
            return NULL;
        decoded[used++] = (char)strtol(hex, NULL, 16);
        i += 2;
    }
    return strlen(decoded) == used && utf8_valid_prefix(decoded, used) == used ? decoded : NULL;
}
