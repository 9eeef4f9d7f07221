#include "support/bench.h"

#include "support/zebra.h"

/* Two panels a carton, and three cartons a pallet. */
static const char *new_packed_model(const char *more)
{
    const char *model = new_model_with_route("[{'step':'look'},{'step':'pack','kind':'pack'}]");

    EXPECT(200, PUT("/v1/shipping", "{'gs1_company_prefix':'0614141'}"));
    EXPECT(200, PUT(FORMAT("/v1/models/%s/shipping", model), "{'panels_per_carton':2,'cartons_per_layer':1%s}", more));
    return model;
}

static const char *const *finished(const char *model, const char *control_code, size_t count)
{
    text_list panels = new_panels(model, control_code, count);

    LIST_EACH (panel, panels)
        CHECK_TEXT(STEP(*panel, "look", ""), "passed");
    return panels.items;
}

static struct reply pack(struct test_station station, const char *scan, const char *kind)
{
    return POST_AS(station, "/v1/packings", "{'scan':'%s','kind':'%s'}", scan, kind);
}

static const char *new_carton(struct test_station station, const char *model)
{
    const char *const *panels = finished(model, "0A30G", 2);

    EXPECT(201, pack(station, panels[0], "carton"));
    return dig_text(EXPECT(201, pack(station, panels[1], "carton")), "sscc");
}

TEST(only_a_finished_free_panel_of_the_cartons_kind_is_packed)
{
    const char *model = new_packed_model(""), *const *panels = finished(model, "0A30G", 3);
    struct test_station station = new_station("'pack'", "");

    EXPECT_PROBLEM(409, pack(station, new_panels(model, "0A30G", 1).items[0], "carton"), "look is due");
    EXPECT_PROBLEM(409, pack(new_station("'look'", ""), panels[0], "carton"), "not among the steps");
    CHECK_EQUAL(dig_count(GET("/v1/packages?model=%s", model).json, "items"), 0);
    EXPECT(201, pack(station, panels[0], "carton"));
    EXPECT_PROBLEM(409, pack(station, panels[0], "carton"), "already");
    EXPECT_PROBLEM(409, POST(FORMAT("/v1/panels/%s/corrections", panels[0]), "{'control_code':'1A30G','reason':'r'}"),
                   "unpack it");
    EXPECT_PROBLEM(409, pack(station, finished(model, "1A30G", 1)[0], "carton"), "does not allow mixing");
    EXPECT_PROBLEM(409, pack(station, finished(new_packed_model(""), "0A30G", 1)[0], "carton"),
                   FORMAT("is for %s", model));
    EXPECT(201, POST("/v1/holds", "{'serials':['%s'],'reason':'Suspect'}", panels[1]));
    EXPECT_PROBLEM(409, pack(station, panels[1], "carton"), "Suspect");
    CHECK_TEXT(dig_text(EXPECT(201, pack(station, panels[2], "carton")), "state"), "closed");
    CHECK_TEXT(dig_text(panel_now(panels[2]), "stage"), "packed");

    model = new_packed_model(",'allows_mixed_control_codes':true");
    EXPECT(201, pack(station, finished(model, "0A30G", 1)[0], "carton"));
    CHECK_EQUAL(dig_count(EXPECT(201, pack(station, finished(model, "1A30G", 1)[0], "carton")), "control_codes"), 2);
}

TEST(a_packing_may_be_dated_but_not_before_its_panel_was_ready)
{
    const char *serial = new_panels(new_packed_model(""), "0A30G", 1).items[0];

    CHECK_TEXT(STEP(serial, "look", FORMAT("'at':'%s'", at_hour(10))), "passed");
    EXPECT_PROBLEM(409, POST("/v1/packings", "{'scan':'%s','at':'%s'}", serial, at_hour(5)), "came before");
    EXPECT_PROBLEM(422, POST("/v1/packings", "{'scan':'%s','at':'2099-01-01T00:00:00Z'}", serial), "future");
    EXPECT(201, POST("/v1/packings", "{'scan':'%s','at':'%s'}", serial, at_hour(11)));
    CHECK_TEXT(dig_text(EXPECT(200, GET("/v1/panels/%s", serial)), "moved_at"), at_hour(11));
}

TEST(of_two_stations_that_pack_one_panel_exactly_one_succeeds)
{
    const char *model = new_packed_model(""), *const *panels = finished(model, "0A30G", 10);
    struct message rivals[] = {{.method = "POST", .path = "/v1/packings", .token = new_station("'pack'", "").token},
                               {.method = "POST", .path = "/v1/packings", .token = new_station("'pack'", "").token}};
    const cJSON *carton;
    double packed = 0;

    for (size_t i = 0; i < 10; i++) {
        rivals[0].body = rivals[1].body = JSON("{'scan':'%s'}", panels[i]);
        struct reply *replies = http_send_together(rivals, 2);
        CHECK_EQUAL(replies[0].status + replies[1].status, 201 + 409);
    }
    cJSON_ArrayForEach (carton, dig(GET("/v1/packages?model=%s", model).json, "items")) {
        CHECK_EQUAL(dig_number(carton, "count"), dig_number(carton, "panels"));
        packed += dig_number(carton, "count");
    }
    CHECK_EQUAL(packed, 10);
}

TEST(a_hold_stops_a_loaded_shipment_until_its_panel_is_replaced)
{
    const char *model = new_packed_model("");
    struct test_station station = new_station("'pack','ship'", "");
    struct bench bench = bench_at(shared_server(), station.token);
    const char *cartons[] = {new_carton(station, model), new_carton(station, model), new_carton(station, model)};
    const char *held = dig_text(GET("/v1/packages/%s", cartons[0]).json, "contents.0"),
               *spare = finished(model, "0A30G", 1)[0];

    CHECK_TEXT(
        first_words(RUN_WITH_INPUT(FORMAT("]C100%s\n(00)%s\n%s\n%s\n", cartons[0], cartons[1], cartons[1], cartons[2]),
                                   SPOOLING(bench), "pack", "--pallets")
                        .output),
        "OK OK REFUSED CLOSED");
    const char *pallet = dig_text(GET("/v1/packages/%s", cartons[0]).json, "pallet");
    SUCCEEDS(RUN(SPOOLING(bench), "ship", model, "--customer", "=Example", pallet));
    CHECK_FAILS(RUN(SPOOLING(bench), "ship", model, "--purchase-order", "PO2"), 1, "this shipment has none");
    CHECK_TEXT(dig_text(EXPECT(200, PUT(FORMAT("/v1/shipments/%s", model),
                                        "{'id':'%s','customer':'=Example','purchase_order':'PO2'}", model)),
                        "purchase_order"),
               "PO2");
    EXPECT(201, POST("/v1/holds", "{'serials':['%s'],'reason':'Suspect'}", held));
    CHECK_CONTAINS(RUN(SPOOLING(bench), "ship", model, "DEPART").output,
                   FORMAT("%s in carton %s: it is on hold", held, cartons[0]));

    CHECK_TEXT(
        first_words(RUN(SPOOLING(bench), "unpack", "--reason", "Held", held, cartons[0], pallet, cartons[0], held, held)
                        .output),
        "REFUSED REFUSED OK OK OK REFUSED");
    CHECK_TEXT(dig_text(panel_now(held), "due_step"), "pack");
    CHECK_CONTAINS(RUN(SPOOLING(bench), "pack", "--pallets", "--into", pallet, cartons[0]).output, "is open");
    SUCCEEDS(RUN(SPOOLING(bench), "pack", "--into", cartons[0], spare));
    SUCCEEDS(RUN(SPOOLING(bench), "pack", "--pallets", "--into", pallet, cartons[0]));
    SUCCEEDS(RUN(SPOOLING(bench), "ship", model, pallet));
    CHECK_EQUAL(dig_count(GET("/v1/packing-list?customer=%%3Dexample").json, "items"), 6);
    CHECK_CONTAINS(SUCCEEDS(RUN(SPOOLING(bench), "ship", model, "DEPART")).output,
                   "has left for =Example; pallets 1, cartons 3, panels 6");

    CHECK_TEXT(dig_text(panel_now(spare), "stage"), "shipped");
    EXPECT_PROBLEM(409, POST(FORMAT("/v1/panels/%s/corrections", spare), "{'control_code':'1A30G','reason':'r'}"),
                   "is shipped");
    CHECK_FAILS(RUN(SPOOLING(bench), "pack", "--device", "lp0"), 1, "printer is missing");
    CHECK_CONTAINS(RUN(SPOOLING(bench), "unpack", "--reason", "r", pallet).output, "left at");
    CHECK_CONTAINS(GET("/v1/packing-list?shipment=%s&format=csv", model).body,
                   FORMAT("%s,%s,0A30G,(00)%s,(00)%s,%s,\"'=Example", spare, model, cartons[0], pallet, model));
    CHECK_TEXT(dig_text(GET("/v1/packing-list?scan=%s", spare).json, "items.0.customer"), "=Example");
    CHECK_EQUAL(dig_count(GET("/v1/packing-list?scan=%s", pallet).json, "items"), 6);
    const char *next = dig_text(GET("/v1/packing-list?customer=%%3DEXAMPLE&limit=4").json, "next");
    CHECK_EQUAL(dig_count(GET("/v1/packing-list?customer=%%3DEXAMPLE&after=%s", next).json, "items"), 2);
    CHECK_EQUAL(dig_count(GET("/v1/packing-list?customer=Other&shipment=%s", model).json, "items"), 0);
    CHECK_EQUAL(dig_count(GET("/v1/packing-list?scan=%s", held).json, "items"), 0);
    CHECK_CONTAINS(
        dig_text(dig_item(GET("/v1/packages/%s", cartons[0]).json, "history", "type", "unpacked"), "summary"), "Held");
}

TEST(the_first_carton_has_the_first_sscc_and_gets_its_label_when_it_is_closed)
{
    struct server *server = use_own_server();
    const char *model = new_model_with_route("[{'step':'look'}]"), *panel = finished(model, "0A30G", 1)[0];
    struct bench bench = bench_at(server, new_station("'pack'", "").token);
    struct zebra *zebra = zebra_on_network();

    CHECK_CONTAINS(RUN(SPOOLING(bench), "pack", panel).output, "gs1_company_prefix");
    EXPECT(200, PUT("/v1/shipping", "{'gs1_company_prefix':'0614141'}"));
    EXPECT(201, POST("/v1/printers", "{'id':'P','dpi':300,'host':'127.0.0.1','port':%d}", zebra->port));
    CHECK_CONTAINS(RUN(SPOOLING(cut_off(bench)), "pack", panel).output, "cannot be done offline");
    CHECK_CONTAINS(SUCCEEDS(RUN(SPOOLING(bench), "pack", panel, "CLOSE", "--printer", "p")).output,
                   "carton 006141410000000012 has 1 of 20, and is closed. Its label carton, job 1, is printed");
    CHECK_EQUAL(zebra->printed, 1);
    EXPECT_PROBLEM(404, GET("/v1/packages/006141410000000013"), "wrong check digit; expected 2");
    EXPECT_PROBLEM(422, PUT("/v1/models/B154SW01-V1/shipping", "{'layers':4}"), "at most 3");
}

TEST(a_repacked_carton_goes_on_only_with_a_true_label)
{
    const char *model = new_packed_model(""), *other = finished(model, "0A30G", 1)[0];
    struct test_station station = new_station("'pack','ship'", "");
    struct bench bench = bench_at(shared_server(), station.token);
    const char *carton = new_carton(station, model),
               *panel = dig_text(GET("/v1/packages/%s", carton).json, "contents.0");
    struct zebra *zebra = zebra_on_network();

    EXPECT(201, POST("/v1/printers", "{'id':'%s','dpi':203,'host':'127.0.0.1','port':%d}", model, zebra->port));
    EXPECT(201, POST("/v1/components", "{'serial':'%s','aliases':['(00)%s']}", other, carton));
    CHECK_CONTAINS(SUCCEEDS(RUN(SPOOLING(bench), "print", FORMAT("(00)%s", carton), "--printer", model)).output,
                   "carton, job");
    SUCCEEDS(RUN(SPOOLING(bench), "unpack", panel, "--reason", "r"));
    SUCCEEDS(RUN(SPOOLING(bench), "pack", "--into", carton, "CLOSE"));
    EXPECT_PROBLEM(409, pack(station, carton, "pallet"), "2 for panels, which is now 1");

    zebra->mishap = OUT_OF_PAPER;
    EXPECT(201, POST("/v1/print-jobs", "{'printer':'%s','scan':'%s','reason':'r'}", model, carton));
    SUCCEEDS(
        RUN(SPOOLING(bench), "unpack", dig_text(GET("/v1/packages/%s", carton).json, "contents.0"), "--reason", "r"));
    CHECK_CONTAINS(RUN(SPOOLING(bench), "pack", "--into", carton, panel, other, "--printer", model).output,
                   "waits for the printer");
    CHECK_TEXT(dig_text(GET("/v1/print-jobs?scan=%s", carton).json, "items.1.state"), "failed");
    zebra->mishap = WORKS;
    for (double end = monotonic_seconds() + 60;
         dig_count(GET("/v1/print-jobs?scan=%s&state=confirmed", carton).json, "items") < 2 &&
         monotonic_seconds() < end;)
        sleep_seconds(0.05);
    CHECK_EQUAL(zebra->printed, 2);
    EXPECT(201, pack(station, carton, "pallet"));
}

TEST(serials_are_never_issued_twice_and_a_range_runs_out)
{
    const char *model = new_model(), *path = FORMAT("/v1/models/%s/shipping", model),
               *stem = FORMAT("NEW%sX", model + strlen("TEST-"));
    const struct message request = {.method = "POST",
                                    .path = "/v1/serials",
                                    .body = JSON("{'model':'%s','control_code':'0A30G','count':3}", model)};

    EXPECT_PROBLEM(409, http_send(request), "has no pattern");
    EXPECT_PROBLEM(422,
                   PUT("/v1/models/B154SW01-V1/shipping",
                       "{'serials':{'pattern':'11S42T0333Z1ZC7A{counter}','counter_length':6}}"),
                   "does not fit");
    EXPECT(200, PUT(path, "{'serials':{'pattern':'%s{counter}','counter_length':3,'last':14}}", stem));
    EXPECT(201, POST("/v1/panels", "{'serial':'%s002','model':'%s','control_code':'0A30G'}", stem, model));
    struct reply *replies = http_send_together((struct message[]){request, request, request, request}, 4);
    for (size_t i = 0; i < 4; i++)
        EXPECT(201, replies[i]);
    EXPECT_PROBLEM(409, http_send(request), "has 1 serial left");
    CHECK_EQUAL(dig_count(GET("/v1/panels?model=%s", model).json, "items"), 13);
    CHECK_CONTAINS(SUCCEEDS(RUN(OPTIONS(bench_at(shared_server(), new_token("station"))), "issue", "--model", model,
                                "--control-code", "0A30G"))
                       .output,
                   FORMAT("OK %s014", stem));
}
