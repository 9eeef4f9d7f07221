#include "support/bench.h"

#include "support/zebra.h"

static const char *new_printer(const struct zebra *zebra, const char *more)
{
    static unsigned count;
    const char *id = FORMAT("ZEBRA-%u", ++count);

    EXPECT(201,
           POST("/v1/printers", "{'id':'%s','dpi':203,'patience_seconds':1,%s%s}", id,
                zebra->device ? "" : FORMAT("'host':'127.0.0.1','port':%d%s", zebra->port, *more ? "," : ""), more));
    return id;
}

static const char *new_panel(void)
{
    return new_panels(new_model(), "0A30G", 1).items[0];
}

static struct reply ask(const char *printer, const char *serial, const char *more)
{
    return POST("/v1/print-jobs", "{'printer':'%s','scan':'%s','template':'panel-strip'%s}", printer, serial, more);
}

static const char *strip(const char *printer, const char *serial)
{
    return FORMAT("/v1/print-jobs/%.0f", dig_number(EXPECT(201, ask(printer, serial, "")), "id"));
}

/* Until that field of the job has this in it. */
static const cJSON *await_job(const char *path, const char *field, const char *part)
{
    const cJSON *job = GET("%s", path).json;

    for (double end = monotonic_seconds() + 60;
         monotonic_seconds() < end && !(dig_text(job, field) && strstr(dig_text(job, field), part));
         sleep_seconds(0.05))
        job = GET("%s", path).json;
    CHECK_CONTAINS(dig_text(job, field), part);
    return job;
}

TEST(a_label_prints_once_and_a_reprint_takes_a_reason)
{
    struct zebra *zebra = zebra_on_network();
    const char *printer = new_printer(zebra, ""), *serial = new_panel();
    const struct message twin = {.method = "POST",
                                 .path = "/v1/print-jobs",
                                 .body =
                                     JSON("{'printer':'%s','scan':'%s','template':'panel-strip'}", printer, serial)};
    struct reply *replies = http_send_together((struct message[]){twin, twin}, 2);

    CHECK_EQUAL(replies[0].status + replies[1].status, 201 + 409);
    await_item(FORMAT("/v1/print-jobs?printer=%s&state=confirmed", printer));
    EXPECT_PROBLEM(409, ask(printer, serial, ""), "a reprint needs a reason");
    await_job(FORMAT("/v1/print-jobs/%.0f", dig_number(EXPECT(201, ask(printer, serial, ",'reason':'Smudged'")), "id")),
              "state", "confirmed");
    CHECK_EQUAL(zebra->printed, 2);
    CHECK_CONTAINS(dig_text(dig_item(panel_now(serial), "history", "type", "label_reprint"), "summary"), "Smudged");
}

TEST(a_printer_that_is_not_ready_loses_no_job_and_holds_up_no_other)
{
    struct zebra *empty = zebra_on_network(), *silent = zebra_on_network(), *sound = zebra_on_network();

    empty->mishap = OUT_OF_PAPER;
    silent->mishap = SILENT;
    const char *waiting[] = {strip(new_printer(empty, ""), new_panel()), strip(new_printer(silent, ""), new_panel())};
    await_job(strip(new_printer(sound, ""), new_panel()), "state", "confirmed");
    CHECK_TEXT(dig_text(await_job(waiting[0], "detail", "out of paper"), "state"), "queued");
    CHECK_TEXT(dig_text(await_job(waiting[1], "detail", "does not answer"), "state"), "queued");
    CHECK_EQUAL(empty->received + silent->received, 0);

    empty->mishap = silent->mishap = WORKS;
    await_job(waiting[0], "state", "confirmed");
    await_job(waiting[1], "state", "confirmed");
    CHECK(empty->printed == 1 && silent->printed == 1);
}

TEST(a_job_in_doubt_is_never_sent_again_without_a_persons_word)
{
    static const struct {
        enum mishap mishap;
        const char *detail;
        bool comes_out;
    } cases[] = {{RUNS_OUT_AT_NEXT_LABEL, "out of paper", true},
                 {FALLS_SILENT_AT_NEXT_LABEL, "does not answer", true},
                 {DROPS_IN_MID_JOB, "connection broke", false}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct zebra *zebra = zebra_on_network();
        const char *printer = new_printer(zebra, ""), *serial = new_panel();
        zebra->mishap = cases[i].mishap;
        const char *job = strip(printer, serial), *next = strip(printer, new_panel());
        CHECK_CONTAINS(dig_text(await_job(job, "state", "unknown"), "detail"), cases[i].detail);
        zebra->mishap = WORKS;
        await_job(next, "state", "confirmed");
        EXPECT_PROBLEM(409, ask(printer, serial, ",'reason':'r'"), "may have come out");
        CHECK_EQUAL(zebra->printed, 1 + cases[i].comes_out);
        if (cases[i].comes_out) {
            CHECK_TEXT(dig_text(EXPECT(201, POST("/v1/label-verifications", "{'scan':'%s'}", serial)), "state"),
                       "confirmed");
        } else {
            EXPECT(201, POST(FORMAT("%s/resolution", job), "{'finding':'not_printed','reason':'Nothing came'}"));
            await_job(strip(printer, serial), "state", "confirmed");
        }
        CHECK_EQUAL(zebra->printed, 2);
    }
}

TEST(a_label_that_was_given_up_is_cancelled_in_the_printer)
{
    struct zebra *zebra = zebra_on_network();
    const char *printer = new_printer(zebra, ""), *serial = new_panel();

    zebra->mishap = RUNS_OUT_AT_NEXT_LABEL;
    const char *job = strip(printer, serial);
    await_job(job, "state", "unknown");
    EXPECT(201, POST(FORMAT("%s/resolution", job), "{'finding':'not_printed','reason':'Nothing came'}"));
    job = strip(printer, serial);
    for (double end = monotonic_seconds() + 60; !zebra->cancelled && monotonic_seconds() < end;)
        sleep_seconds(0.02);
    zebra->mishap = WORKS;
    await_job(job, "state", "confirmed");
    CHECK_EQUAL(zebra->printed, 1);
}

TEST(a_shipping_label_that_has_become_wrong_is_not_printed_verified_or_packed)
{
    const char *model = new_model_with_route("[{'step':'look'}]"), *const *panels = new_panels(model, "0A30G", 3).items,
               *jobs[3];
    struct zebra *zebra = zebra_on_network();
    const char *printer = new_printer(zebra, "");
#define SHIPPING_JOB "{'printer':'%s','scan':'%s'%s}", printer

    EXPECT(200, PUT(FORMAT("/v1/models/%s/shipping", model), "{'label_values':{'origin':'China','hw_revision':'1','fw_"
                                                             "revision':'1','part_number':'A1','fru_number':'A2'}}"));
    zebra->mishap = OUT_OF_PAPER;
    for (size_t i = 0; i < 3; i++)
        jobs[i] = FORMAT("/v1/print-jobs/%.0f",
                         dig_number(EXPECT(201, POST("/v1/print-jobs", SHIPPING_JOB, panels[i], "")), "id"));
    EXPECT(201, POST("/v1/holds", "{'serials':['%s'],'reason':'Suspect'}", panels[0]));
    EXPECT(201, POST("/v1/scraps", "{'serial':'%s','reason':'Dropped'}", panels[1]));
    zebra->mishap = WORKS;
    await_job(jobs[2], "state", "confirmed");
    CHECK_TEXT(dig_text(await_job(jobs[0], "detail", "Suspect"), "state"), "failed");
    CHECK_TEXT(dig_text(await_job(jobs[1], "detail", "scrapped"), "state"), "failed");
    CHECK_EQUAL(zebra->printed, 1);
    EXPECT_PROBLEM(409, POST("/v1/print-jobs", SHIPPING_JOB, panels[0], ",'template':'dell-ppid'"), "Suspect");
    EXPECT_PROBLEM(409, POST("/v1/print-jobs", SHIPPING_JOB, panels[2], ",'template':'dell-ppid'"),
                   "a reprint needs a reason");

    CHECK_TEXT(STEP(panels[2], "look", ""), "passed");
    EXPECT(201, POST(FORMAT("/v1/panels/%s/corrections", panels[2]), "{'control_code':'0A31G','reason':'r'}"));
    EXPECT_PROBLEM(409, POST("/v1/label-verifications", "{'scan':'%s'}", panels[2]), "0A30G for control_code");
    EXPECT_PROBLEM(409, POST("/v1/packings", "{'scan':'%s'}", panels[2]), "printed anew");
}

TEST(a_station_prints_on_its_own_device_and_verifies_the_shipping_label)
{
    const char *model = new_line_model(), *serial = FORMAT("OWN000%s", model + strlen("TEST-"));
    struct test_station station = new_station("'label'", "");
    struct bench bench = bench_at(shared_server(), station.token);
    struct zebra *zebra = zebra_on_device();
    const char *printer = new_printer(zebra, FORMAT("'station':'%s'", station.id));
#define PRINTING "--printer", printer, "--device", zebra->device

    EXPECT(200, PUT(FORMAT("/v1/models/%s/route", model),
                    "{'strip_at_registration':true,'steps':[{'step':'look'},{'step':'label','kind':'label'}]}"));
    zebra->mishap = OUT_OF_PAPER;
    CHECK_CONTAINS(RUN_WITH_INPUT(serial, SPOOLING(bench), REGISTER(model), PRINTING).output,
                   "waits for the printer: it is out of paper");
    zebra->mishap = WORKS;
    CHECK_CONTAINS(RUN(SPOOLING(bench), "print", serial, PRINTING).output, "needs a value for");
    CHECK_EQUAL(zebra->printed, 1);

    EXPECT(200, PUT(FORMAT("/v1/models/%s/shipping", model), "{'label_values':{'origin':'China','hw_revision':'1','fw_"
                                                             "revision':'1','part_number':'A1','fru_number':'A2'}}"));
    CHECK_CONTAINS(RUN(SPOOLING(bench), "print", serial, PRINTING).output, "look is due");
    CHECK_TEXT(STEP(serial, "look", ""), "passed");
    CHECK_CONTAINS(RUN(SPOOLING(cut_off(bench)), "print", serial, PRINTING).output, "cannot be done offline");
    CHECK_CONTAINS(
        RUN_WITH_INPUT(FORMAT("%s\n%s\n", serial, new_panel()), SPOOLING(bench), "print", "--verify", PRINTING).output,
        "whose label this should be");
    CHECK_TEXT(first_words(SUCCEEDS(RUN(SPOOLING(bench), "verify", serial)).output), "PASS");
    CHECK_TEXT(dig_text(panel_now(serial), "stage"), "finished");
    CHECK_EQUAL(zebra->printed, 2);
    EXPECT_PROBLEM(409, POST_AS(new_station("'label'", ""), FORMAT("/v1/printers/%s/claims", printer), "{}"),
                   "is driven by");
}

TEST(a_printer_without_status_leaves_a_label_sent_until_it_is_scanned)
{
    struct zebra *zebra = zebra_on_network();
    const char *serial = new_panel();

    zebra->mishap = SILENT;
    CHECK_TEXT(
        dig_text(await_job(strip(new_printer(zebra, "'has_no_status':true"), serial), "detail", "scan the label"),
                 "state"),
        "sent");
    CHECK(dig_text(EXPECT(201, POST("/v1/label-verifications", "{'scan':'%s'}", serial)), "verified_at"));
}

TEST(a_users_template_is_previewed_versioned_and_refused_by_name)
{
    const char *printer = new_printer(zebra_on_network(), ""), *serial = new_panel();
    const char *elements =
        "'width_mm':60,'height_mm':20,'elements':[{'type':'code128','content':'{serial}','x_mm':1,'y_mm':1,'width_mm':"
        "58,'height_mm':8},"
        "{'type':'text','content':'{owner}','x_mm':1,'y_mm':11,'width_mm':58,'height_mm':6,'size_mm':3}]";
    struct reply drawn =
        POST("/v1/label-previews",
             "{'draft':{'name':'mine',%s},'values':{'serial':'A1','owner':'^XZ~JR'},'format':'zpl'}", elements);

    CHECK(drawn.status == 200 && text_starts_with(drawn.body, "^XA") && !strstr(drawn.body, "~JR"));
    CHECK_EQUAL(dig_number(EXPECT(200, PUT("/v1/label-templates/mine", "{'name':'mine',%s}", elements)), "revision"),
                1);
    CHECK_TEXT(dig_text(dig_item(GET("/v1/label-templates").json, "items", "name", "mine"), "fields.1"), "owner");
    struct reply saved = GET("/v1/label-templates/mine");
    SUCCEEDS(RUN(PANELPROOF, "label", "render", scratch_file("mine.json", saved.body, saved.body_size), "--set",
                 "serial=A1", "--set", "owner=x", "--dpi", "300", "--output",
                 FORMAT("%s/mine.png", scratch_folder(arena))));
    CHECK(text_starts_with(GET("/v1/panels/%s/label?format=pdf", serial).body, "%PDF"));

    const char *job = FORMAT("'printer':'%s','scan':'%s','template'", printer, serial);
    EXPECT_PROBLEM(422, POST("/v1/print-jobs", "{%s:'mine'}", job), "needs a value for owner");
    EXPECT_PROBLEM(422, POST("/v1/print-jobs", "{%s:'mine','values':{'owner':'x','serial':'OTHER1'}}", job),
                   "which the records give");
    EXPECT_PROBLEM(
        422,
        POST("/v1/print-jobs", "{%s:'carton','values':{'sscc':'006141410000000012','panels':'1','date':'d'}}", job),
        "not for a panel");
    CHECK_EQUAL(dig_count(GET("/v1/print-jobs?scan=%s", serial).json, "items"), 0);
    CHECK_EQUAL(
        dig_number(EXPECT(201, POST("/v1/print-jobs", "{%s:'mine','values':{'owner':'x'}}", job)), "template_revision"),
        1);
    EXPECT(403, SEND(.method = "POST", .path = "/v1/printers", .token = new_token("engineer"),
                     .body = JSON("{'id':'P','dpi':203,'host':'127.0.0.1'}")));
}
