/* What the statistics commands do, for a client that has no program to run. Nothing is read from the records or stored.
 */
#include "reliability/routes.h"

#include "reliability/analyses.h"
#include "stats/design.h"
#include "stats/factors.h"

/* Smaller than for the commands, since many of these may run at once beside the stations' work. */
enum { MAX_ANALYSED_BYTES = 4 * 1024 * 1024 };

static bool analyse_life(struct request *request)
{
    struct life_report report;

    return analyse_life_table(request->arena, request->http->body, request->query, true, &report, request->problem) &&
           reply_with(request, &report);
}

static bool analyse_lamp_life(struct request *request)
{
    struct lamp_report report;

    return analyse_lamp_table(request->arena, request->http->body, request->query, true, &report, request->problem) &&
           reply_with(request, &report);
}

static bool size_mtbf_test(struct request *request)
{
    struct test_design design = design_mtbf(request->query);

    return reply_with(request, &design);
}

static bool size_b_life_test(struct request *request)
{
    struct test_design design;

    return design_b_life(request->query, &design, request->problem) && reply_with(request, &design);
}

static bool size_success_run(struct request *request)
{
    struct test_design design;

    return design_success_run(request->query, &design, request->problem) && reply_with(request, &design);
}

static bool compute_factor(struct request *request)
{
    struct factor_answer answer;

    return factor_of(request->query, &answer, request->problem) && reply_with(request, &answer);
}

#define TABLE_UPLOAD .upload_type = "text/csv", .max_body_bytes = MAX_ANALYSED_BYTES, .only_reads = true

static const struct route routes[] = {
    {"POST", "/v1/analyses/life", ROLE_VIEWER, analyse_life, "analyseLife", "Fit life distributions to a table",
     .query = &life_request_shape, .reply = &life_report_shape, TABLE_UPLOAD},
    {"POST", "/v1/analyses/lamp-life", ROLE_VIEWER, analyse_lamp_life, "analyseLampLife",
     "Project lamp life from a table", .query = &lamp_request_shape, .reply = &lamp_report_shape, TABLE_UPLOAD},
    {"GET", "/v1/analyses/acceleration", ROLE_VIEWER, compute_factor, "computeFactor", "Compute an acceleration factor",
     .query = &factor_question_shape, .reply = &factor_answer_shape},
    {"GET", "/v1/designs/mtbf", ROLE_VIEWER, size_mtbf_test, "designMtbfTest", "Size a test that shows an MTBF",
     .query = &mtbf_question_shape, .reply = &test_design_shape},
    {"GET", "/v1/designs/b-life", ROLE_VIEWER, size_b_life_test, "designBLifeTest", "Size a test that shows a B-life",
     .query = &b_life_question_shape, .reply = &test_design_shape},
    {"GET", "/v1/designs/success-run", ROLE_VIEWER, size_success_run, "designSuccessRun", "Size a pass-or-fail test",
     .query = &success_run_question_shape, .reply = &test_design_shape},
    {0},
};
const struct route_group calculator_routes = {"Calculators", routes};
