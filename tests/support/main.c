/* panelproof-tests [WORD [HAND]] runs the tests whose file or name contains the word. They are dealt out in turn to two
 * hands, 0 and 1, which can run side by side. */
#include "support/server.h"
#include "support/test.h"

#include <CUnit/Basic.h>
#include <curl/curl.h>
#include <signal.h>
#include <stdlib.h>

enum { MAX_TESTS = 1000 };

static struct {
    const char *suite, *name;
    void (*run)(void);
} tests[MAX_TESTS];
static size_t test_count;

void test_register(const char *file, const char *name, void (*test)(void))
{
    if (test_count == MAX_TESTS)
        abort();
    /* ccache may have made the path relative. */
    for (const char *folder; (folder = strstr(file, "/tests/"));)
        file = folder + strlen("/tests/");
    tests[test_count].suite = file;
    tests[test_count].name = name;
    tests[test_count++].run = test;
}

static void begin_test(void)
{
    arena = arena_new();
    problem = (struct problem){0};
}

static void end_test(void)
{
    arena_free(arena);
    arena = NULL;
}

static void add_test(const char *suite_name, const char *name, void (*run)(void))
{
    CU_pSuite suite = CU_get_suite(suite_name);

    CU_add_test(suite ? suite : CU_add_suite_with_setup_and_teardown(suite_name, NULL, NULL, begin_test, end_test),
                name, run);
}

int main(int argc, char **argv)
{
    const char *only = argc > 1 ? argv[1] : "";

    /* For the programs that the tests start: a sanitizer's finding must not look like a refusal, which is 1. */
    setenv("ASAN_OPTIONS", "exitcode=99", 1);
    setenv("UBSAN_OPTIONS", "exitcode=99:print_stacktrace=1", 1);
    setenv("LSAN_OPTIONS", "print_suppressions=0:suppressions='" SOURCE_DIR "/tests/support/leaks.supp'", 1);
    signal(SIGPIPE, SIG_IGN);
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK || CU_initialize_registry() != CUE_SUCCESS)
        return EXIT_FAILURE;

    for (size_t i = 0; i < test_count; i++)
        if ((strstr(tests[i].suite, only) || strstr(tests[i].name, only)) && (argc < 3 || i % 2 == (*argv[2] == '1')))
            add_test(tests[i].suite, tests[i].name, tests[i].run);
    if (CU_get_registry()->uiNumberOfTests)
        add_test("end", "shared_server_stops_cleanly", shared_server_stop);
    CU_basic_set_mode(CU_BRM_NORMAL);

    /* CUnit's own result says nothing of failed assertions. */
    bool passed = CU_basic_run_tests() == CUE_SUCCESS && CU_get_number_of_failure_records() == 0 &&
                  CU_get_number_of_suites_failed() == 0 && CU_get_number_of_tests_run() > 0;
    printf("%u passed, %u failed\n", CU_get_number_of_tests_run() - CU_get_number_of_tests_failed(),
           CU_get_number_of_tests_failed());
    CU_cleanup_registry();
    curl_global_cleanup();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
