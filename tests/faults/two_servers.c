/* Two servers on one database. Rival requests go to both at once, while the load does too. */
#include "support/load.h"

#include "support/edids.h"
#include "support/receiver.h"
#include "support/zebra.h"

#include <poll.h>
#include <signal.h>

enum { RIVALS = 6 };

struct pair {
    struct server *servers[2];
    const char *database;
};

static struct pair start_together(const char *name)
{
    const char *database = new_database(name);
    struct pair pair = {{server_on(database), server_on(database)}, database};

    server_launch(pair.servers[0], NULL);
    server_launch(pair.servers[1], NULL);
    server_await(pair.servers[0]);
    server_await(pair.servers[1]);
    pair.servers[1]->token = use_server(pair.servers[0])->token;
    return pair;
}

/* Posts them all at once, to the servers in turn. Yields how many succeeded; the others must be conflicts. */
static int race(struct pair pair, struct message messages[RIVALS])
{
    int won = 0;

    for (size_t i = 0; i < RIVALS; i++) {
        messages[i].server = pair.servers[i % 2];
        messages[i].method = "POST";
    }
    const struct reply *replies = http_send_together(messages, RIVALS);
    for (size_t i = 0; i < RIVALS; i++) {
        won += replies[i].status / 100 == 2;
        if (replies[i].status / 100 != 2)
            EXPECT(409, replies[i]);
    }
    return won;
}

static int race_alike(struct pair pair, struct message message)
{
    struct message messages[RIVALS];

    for (size_t i = 0; i < RIVALS; i++)
        messages[i] = message;
    return race(pair, messages);
}

static void race_for_slots(struct pair pair, const char *model)
{
    const char *rack = new_equipment("'kind':'burn_in_rack','slots':5");
    struct message starts[RIVALS];

    for (size_t i = 0; i < RIVALS; i++)
        starts[i] = (struct message){
            .path = FORMAT("%s/events", new_run(model, "room-temp-life", new_panels(model, "0A30G", 2))),
            .body = JSON("{'type':'start','equipment':'%s','at':'%s'}", rack, at_hour(0))};
    CHECK_EQUAL(race(pair, starts), 2);
}

static void race_to_commit_plans(struct pair pair, const char *model)
{
    struct message commits[RIVALS];

    new_chamber();
    EXPECT(201, POST("/v1/requests", "{'model':'%s','tests':['thb']}", model));
    for (size_t i = 0; i < RIVALS; i++)
        commits[i] =
            (struct message){.path = FORMAT("/v1/plans/%.0f/commit",
                                            dig_number(EXPECT(201, POST("/v1/plans", "{'seconds':0.05}")), "id"))};
    CHECK_EQUAL(race(pair, commits), 1);
    CHECK_TEXT(sql(pair.database, "SELECT count(committed_at) FROM lab_plan"), "1");
}

static void race_for_report_numbers(struct pair pair, const char *model)
{
    struct message report = {.path = "/v1/reports", .body = JSON("{'model':'%s','control_code':'0A30G'}", model)};

    CHECK_EQUAL(race_alike(pair, report), RIVALS);
    report.key = "one report";
    CHECK_EQUAL(race_alike(pair, report), RIVALS);
    CHECK_TEXT(sql(pair.database, "SELECT string_agg(number::text, '' ORDER BY number) FROM report"), "1234567");
}

static void race_for_cartons(struct pair pair)
{
    const char *model = new_model_with_route("[{'step':'look'},{'step':'pack','kind':'pack'}]");
    text_list panels = new_panels(model, "0A30G", RIVALS + 1);
    struct message packings[RIVALS];

    EXPECT(200, PUT("/v1/shipping", "{'gs1_company_prefix':'0614141'}"));
    EXPECT(200, PUT(FORMAT("/v1/models/%s/shipping", model), "{'panels_per_carton':2}"));
    LIST_EACH (panel, panels)
        CHECK_TEXT(STEP(*panel, "look", ""), "passed");
    for (size_t i = 0; i < RIVALS; i++)
        packings[i] = (struct message){.path = "/v1/packings",
                                       .token = new_station("'pack'", "").token,
                                       .body = JSON("{'scan':'%s'}", panels.items[i])};
    CHECK_EQUAL(race(pair, packings), RIVALS);
    for (size_t i = 0; i < RIVALS; i++)
        packings[i].body = JSON("{'scan':'%s'}", panels.items[RIVALS]);
    CHECK_EQUAL(race(pair, packings), 1);
    CHECK_TEXT(
        sql(pair.database, "SELECT count(DISTINCT sscc) || ' cartons, ' || sum(count) || ' panels' FROM package"),
        "6 cartons, 7 panels");
}

/* These serials end alike, so they would get the same serial text. */
static void race_for_an_edid_serial(struct pair pair)
{
    const char *model = new_model();
    struct message issues[RIVALS];

    EXPECT(
        200,
        PUT(FORMAT("/v1/models/%s", model),
            "{'id':'%s','display':{'width_px':1680,'height_px':1050,'backlight':'ccfl'},'claims':{'mtbf':{'hours':9}},"
            "'identity':{'serial':{'format':'plain'},'control_codes':[{'pattern':'XXXXX'}]},"
            "'edid':{'stamps':['serial_number','serial_text']}}",
            model));
    released_golden(model, sealed(sample_edid(1)), "");
    for (size_t i = 0; i < RIVALS; i++) {
        EXPECT(201, POST("/v1/panels", "{'serial':'E%zuZ1ZC7A0000001','model':'%s','control_code':'0A30G'}", i, model));
        issues[i] = (struct message){.path = "/v1/edid/issues", .body = JSON("{'serial':'E%zuZ1ZC7A0000001'}", i)};
    }
    CHECK_EQUAL(race(pair, issues), 1);

    text_list panels = new_panels(model, "0A30G", RIVALS);
    for (size_t i = 0; i < RIVALS; i++)
        issues[i].body = JSON("{'serial':'%s'}", panels.items[i]);
    CHECK_EQUAL(race(pair, issues), RIVALS);
    CHECK_TEXT(sql(pair.database, "SELECT count(DISTINCT substr(bytes, 13, 4)) FROM edid_issue"), "7");
}

static struct message strip_for(const char *serial)
{
    return (struct message){.method = "POST",
                            .path = "/v1/print-jobs",
                            .body = JSON("{'printer':'ZEBRA','scan':'%s','template':'panel-strip'}", serial)};
}

static struct zebra *new_printer(void)
{
    struct zebra *zebra = zebra_on_network();

    EXPECT(201, POST("/v1/printers", "{'id':'ZEBRA','dpi':203,'host':'127.0.0.1','port':%d}", zebra->port));
    return zebra;
}

static void race_to_print(struct pair pair, const char *model)
{
    const struct zebra *zebra = new_printer();
    text_list panels = new_panels(model, "0A30G", 6);

    LIST_EACH (panel, panels)
        CHECK_EQUAL(race_alike(pair, strip_for(*panel)), 1);
    AWAIT(text_equal(sql(pair.database, "SELECT bool_and(state = 'confirmed') FROM print_job"), "t"));
    CHECK_EQUAL(zebra->received, panels.count);
}

/* The first delivery is kept waiting until the other server has a second in flight, so both take part. */
static void race_to_deliver_alerts(struct pair pair, const char *model)
{
    const struct receiver *receiver = receiver_new();
    text_list panels = new_panels(model, "0A30G", 6);
    const char *run = started_run(model, "thb", panels);
    struct buffer ids = {.arena = arena};

    EXPECT(201, POST("/v1/webhooks", "{'url':'%s','kinds':['failure']}", receiver->url));
    LIST_EACH (panel, panels)
        RECORD(run, "failure", 5, failure_of(*panel, "inverter"));
    AWAIT(text_equal(sql(pair.database, "SELECT sum(attempts) > 1 FROM delivery"), "t"));
    for (size_t i = 0; i < panels.count; i++) {
        const char *id = header_of(receive(receiver, 204), "webhook-id");
        CHECK(!strstr(buffer_string(&ids), id));
        buffer_join(&ids, " ", id);
    }
    AWAIT(text_equal(sql(pair.database, "SELECT bool_and(state = 'delivered') FROM delivery"), "t"));
    CHECK_EQUAL(poll(&(struct pollfd){receiver->socket, POLLIN}, 1, 0), 0);
}

static void revoke_on_the_other(struct pair pair, const char *model)
{
    const cJSON *token = EXPECT(201, POST("/v1/tokens", "{'name':'leaving','role':'station'}"));
#define ENROL(serial)                                                                                                  \
    SEND(pair.servers[1], "POST", "/v1/panels",                                                                        \
         JSON("{'serial':'%s','model':'%s','control_code':'0A30G'}", serial, model),                                   \
         .token = dig_text(token, "token"))

    EXPECT(201, ENROL("BEFORE01"));
    EXPECT(200, DELETE("/v1/tokens/%.0f", dig_number(token, "id")));
    EXPECT_PROBLEM(401, ENROL("AFTER001"), "revoked");
}

TEST(two_servers_migrate_once_and_never_book_print_or_issue_twice)
{
    struct pair pair = start_together("together");

    CHECK(!strstr(read_text(pair.servers[0]->log_path), "applying") !=
          !strstr(read_text(pair.servers[1]->log_path), "applying"));
    CHECK_TEXT(sql(pair.database, "SELECT count(*) FROM document"), "12");

    struct load *load = load_start_light(pair.servers[1]);
    const char *model = new_model();
    race_to_commit_plans(pair, model);
    race_for_slots(pair, model);
    race_for_report_numbers(pair, model);
    race_for_cartons(pair);
    race_for_an_edid_serial(pair);
    race_to_print(pair, model);
    race_to_deliver_alerts(pair, model);
    revoke_on_the_other(pair, model);

    CHECK_AUDIT(load, pair.database);
    CHECK_EQUAL(load->unanswered, 0);
    server_stop_and_check(pair.servers[0]);
    server_stop_and_check(pair.servers[1]);
}

TEST(a_label_whose_server_is_killed_is_unknown_and_the_other_prints_the_next)
{
    struct pair pair = start_together("killed");
    text_list panels = new_panels(new_model(), "0A30G", 2);
    struct zebra *zebra = new_printer();
    struct load *load = load_start(4, pair.servers[1]);

    server_stop(pair.servers[1], SIGKILL); /* so that it is known which one prints */
    zebra->mishap = FALLS_SILENT_AT_NEXT_LABEL;
    LIST_EACH (panel, panels)
        EXPECT(201, http_send(strip_for(*panel)));
    AWAIT(zebra->received);
    server_stop(pair.servers[0], SIGKILL);
    zebra->mishap = WORKS;
    server_start(pair.servers[1]);
    load_await_progress(load);
    CHECK_AUDIT(load, pair.database);

    /* The dead server's claim would last 45 s. */
    CHECK_TEXT(sql(pair.database, "UPDATE printer SET taken_until = taken_until - interval '45 s';"
                                  " UPDATE print_job SET report_due_at = report_due_at - interval '45 s'"),
               "");
    AWAIT(text_equal(sql(pair.database, "SELECT string_agg(state, ' ' ORDER BY id) FROM print_job"),
                     "unknown confirmed"));
    server_stop_and_check(pair.servers[1]);
    CHECK_EQUAL(zebra->received, 2);
}
