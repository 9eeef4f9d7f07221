#include "access/secret.h"

#include <sodium.h>
#include <string.h>

enum { SECRET_BYTES = 32 };

const char *secret_new(struct arena *arena, const char *prefix)
{
    unsigned char random[SECRET_BYTES];
    char hex[2 * SECRET_BYTES + 1];

    randombytes_buf(random, sizeof random);
    return arena_format(arena, "%s%s", prefix, sodium_bin2hex(hex, sizeof hex, random, sizeof random));
}

struct param secret_hash(struct arena *arena, const char *secret)
{
    unsigned char *hash = arena_alloc(arena, crypto_generichash_BYTES);

    crypto_generichash(hash, crypto_generichash_BYTES, (const unsigned char *)secret, strlen(secret), NULL, 0);
    return param_bytes(hash, crypto_generichash_BYTES);
}
