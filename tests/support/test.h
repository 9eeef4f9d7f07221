/* Declaring tests and checking values, on CUnit. Each file is a suite. A failed check prints both values. */
#pragma once

#include "common/json.h"
#include "common/list.h"
#include "common/timestamp.h"

#include <math.h>
#include <string.h>

/* Freed after each test, along with the processes and folders that it adopted. */
extern struct arena *arena;

/* Cleared before each test. */
extern struct problem problem;

void test_register(const char *file, const char *name, void (*test)(void));

#define TEST(name)                                                                                                     \
    static void name(void);                                                                                            \
    __attribute__((constructor)) static void register_##name(void)                                                     \
    {                                                                                                                  \
        test_register(__FILE__, #name, name);                                                                          \
    }                                                                                                                  \
    static void name(void)

bool check_that(bool holds, const char *file, int line, const char *format, ...) __attribute__((format(printf, 4, 5)));
bool check_text(const char *found, const char *wanted, bool whole, const char *what, const char *file, int line);
bool check_near(double found, double wanted, double tolerance, const char *what, const char *file, int line);
_Noreturn void test_abandon(void);

#define CHECK(condition) check_that((condition), __FILE__, __LINE__, "%s", #condition)
#define CHECK_THAT(condition, ...) check_that((condition), __FILE__, __LINE__, __VA_ARGS__)
#define CHECK_TEXT(found, wanted) check_text((found), (wanted), true, #found, __FILE__, __LINE__)
#define CHECK_CONTAINS(found, part) check_text((found), (part), false, #found, __FILE__, __LINE__)
#define CHECK_EQUAL(found, wanted) check_near((double)(found), (double)(wanted), 0, #found, __FILE__, __LINE__)
#define CHECK_NEAR(found, wanted, relative) check_near((found), (wanted), (relative), #found, __FILE__, __LINE__)

/* Ends the test unless it holds. */
#define REQUIRE(condition)                                                                                             \
    ((condition) ? (void)0                                                                                             \
                 : (check_that(false, __FILE__, __LINE__, "%s (%s)", #condition, problem.detail), test_abandon()))

/* Ends the test unless it comes to hold within a minute. */
#define AWAIT(condition)                                                                                               \
    for (double give_up_seconds = monotonic_seconds() + 60; !(condition); sleep_seconds(0.02))                         \
        if (monotonic_seconds() > give_up_seconds)                                                                     \
    check_that(false, __FILE__, __LINE__, "waited in vain for %s", #condition), test_abandon()

/* The call must fail, with a problem whose detail has this in it. */
#define CHECK_REFUSED(call, part) (CHECK(!(call)), CHECK_CONTAINS(problem.detail, (part)))

#define FORMAT(...) arena_format(arena, __VA_ARGS__)

/* JSON in a test is written with ' for ". */
const char *double_quoted(const char *text);

/* Follows a dotted path, such as "items.0.id". What is not there is NULL, or NAN, or 0 items. */
const cJSON *dig(const cJSON *json, const char *path);
const char *dig_text(const cJSON *json, const char *path);
double dig_number(const cJSON *json, const char *path);
int dig_count(const cJSON *json, const char *path);

/* The first item of the list at `path` whose `field` is the text `value`. */
const cJSON *dig_item(const cJSON *json, const char *path, const char *field, const char *value);

/* Seeded, so that a property test always sees the same cases. */
struct dice {
    uint64_t state;
};
unsigned dice_below(struct dice *dice, unsigned limit);
double dice_uniform(struct dice *dice);

/* A new folder, removed with `owner`. */
const char *scratch_folder(struct arena *owner);
const char *scratch_file(const char *name, const char *bytes, size_t size);
const char *read_text(const char *path);

/* A socket on a free port, which the caller closes. */
int listen_on_loopback(int *port);
