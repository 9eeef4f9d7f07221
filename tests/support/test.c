#include "support/test.h"

#include "common/file.h"

#include <CUnit/CUnit.h>
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>

struct arena *arena;
struct problem problem;

bool check_that(bool holds, const char *file, int line, const char *format, ...)
{
    char message[2000] = "";
    va_list arguments;

    va_start(arguments, format);
    if (!holds)
        vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    CU_assertImplementation(holds, (unsigned)line, message, file, "", CU_FALSE);
    return holds;
}

bool check_text(const char *found, const char *wanted, bool whole, const char *what, const char *file, int line)
{
    return check_that(whole ? text_equal(found, wanted) : found && strstr(found, wanted), file, line,
                      "%s is [%.900s], expected %s[%.900s]", what, found ? found : "NULL", whole ? "" : "it to hold ",
                      wanted ? wanted : "NULL");
}

bool check_near(double found, double wanted, double tolerance, const char *what, const char *file, int line)
{
    return check_that(found == wanted || fabs(found - wanted) <= tolerance * fabs(wanted), file, line,
                      "%s is %.15g, expected %.15g", what, found, wanted);
}

void test_abandon(void)
{
    CU_FAIL_FATAL("the test cannot go on");
    abort();
}

const char *double_quoted(const char *text)
{
    char *copy = arena_text(arena, text);

    for (char *quote = strchr(copy, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    return copy;
}

const cJSON *dig(const cJSON *json, const char *path)
{
    while (json && *path) {
        const char *key = arena_copy(arena, path, strcspn(path, "."));
        int64_t index;
        json = cJSON_IsArray(json) && text_to_integer(key, &index) ? cJSON_GetArrayItem(json, (int)index)
                                                                   : json_member(json, key);
        path += strlen(key) + (path[strlen(key)] == '.');
    }
    return json;
}

const char *dig_text(const cJSON *json, const char *path)
{
    return cJSON_GetStringValue(dig(json, path));
}

double dig_number(const cJSON *json, const char *path)
{
    return cJSON_GetNumberValue(dig(json, path));
}

int dig_count(const cJSON *json, const char *path)
{
    return cJSON_GetArraySize(dig(json, path));
}

const cJSON *dig_item(const cJSON *json, const char *path, const char *field, const char *value)
{
    const cJSON *list = dig(json, path);
    const cJSON *item;

    cJSON_ArrayForEach (item, list)
        if (text_equal(dig_text(item, field), value))
            return item;
    return NULL;
}

double dice_uniform(struct dice *dice)
{
    dice->state = dice->state * 6364136223846793005U + 1442695040888963407U;
    return ((double)(dice->state >> 11) + 0.5) / 0x1p53;
}

unsigned dice_below(struct dice *dice, unsigned limit)
{
    return (unsigned)(dice_uniform(dice) * limit);
}

static void remove_scratch(void *path)
{
    folder_remove(path);
}

const char *scratch_folder(struct arena *owner)
{
    char *path = arena_text(owner, "/tmp/panelproof-test-XXXXXX");

    REQUIRE(mkdtemp(path));
    arena_adopt(owner, path, remove_scratch);
    return path;
}

const char *scratch_file(const char *name, const char *bytes, size_t size)
{
    const char *path = FORMAT("%s/%s", scratch_folder(arena), name);

    REQUIRE(file_write(path, bytes, size, 0600, &problem));
    return path;
}

const char *read_text(const char *path)
{
    struct buffer content = {.arena = arena};

    REQUIRE(file_read(path, 64 * 1024 * 1024, &content, &problem));
    return content.bytes;
}

int listen_on_loopback(int *port)
{
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

    REQUIRE(bind(listener, (struct sockaddr *)&address, size) == 0 && listen(listener, 8) == 0 &&
            getsockname(listener, (struct sockaddr *)&address, &size) == 0);
    *port = ntohs(address.sin_port);
    return listener;
}
