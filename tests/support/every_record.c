#include "support/every_record.h"

#include "support/edids.h"
#include "support/line.h"

#include <unistd.h>

static const char *created(const char *path, const char *body)
{
    return FORMAT("%s/%.0f", path, dig_number(EXPECT(201, POST(path, "%s", body)), "id"));
}

static void make_lab_records(void)
{
    const char *model = new_model(), *chamber = new_chamber();
    text_list panels = new_panels(model, "0A30G", 2);
    const char *run = new_run(model, "thb", panels);
    int port, silent_receiver = listen_on_loopback(&port);
    const char *webhook = created("/v1/webhooks", FORMAT("{'url':'http://127.0.0.1:%d/','kinds':['failure']}", port));

    RECORD(run, "start", 0, FORMAT("'equipment':'%s'", chamber));
    send_readings(chamber, 0, 2, 50.1, 80);
    send_readings(chamber, 1, 2, 50.1, 80);
    send_readings(chamber, 800, 801, 1.0 / 3, NAN);
    double upload = dig_number(send_readings(chamber, 802, 803, 20, NAN), "upload");
    EXPECT(200, POST(FORMAT("/v1/uploads/%.0f/withdrawal", upload), "{'reason':'another chamber'}"));
    RECORD(run, "failure", 1, failure_of(panels.items[0], "inverter"));
    RECORD(run, "finish", 2, "");
    EXPECT(200, DELETE("%s", webhook));
    close(silent_receiver);

    EXPECT(200, SEND(.method = "POST", .path = FORMAT("/v1/imports/life-data?model=%s&name=returns", model),
                     .body = "time,status\n100,F\n9000,S\n"));
    EXPECT(201, POST("/v1/reports", "{'model':'%s','control_code':'0A30G'}", model));
    created("/v1/requests", FORMAT("{'model':'%s','control_code':'0A30G','tests':['thb']}", model));
    created("/v1/plans", "{'seconds':0.01,'commit':true}");
}

static void make_edid_records(void)
{
    const char *model = new_model(), *serial = new_panels(model, "0A30G", 1).items[0];

    EXPECT(200, PUT(FORMAT("/v1/models/%s", model),
                    "{'id':'%s','claims':{'mtbf':{'hours':30000}},'display':{'width_px':1680,'height_px':1050,'"
                    "backlight':'ccfl'},'edid':{'stamps':['serial_number']},"
                    "'identity':{'serial':{'format':'plain'},'control_codes':[{'pattern':'XXXXX'}]}}",
                    model));
    released_golden(model, sealed(sample_edid(1)), "");
    const cJSON *issue = EXPECT(201, POST("/v1/edid/issues", "{'serial':'%s'}", serial));
    EXPECT(201,
           POST("/v1/edid/attempts", "{'serial':'%s','issue':%.0f,'after':'00'}", serial, dig_number(issue, "id")));
}

static void make_line_records(void)
{
    const char *model = new_model_with_route("[{'step':'look'},{'step':'pack','kind':'pack'}]");
    struct test_station station = new_station("'look','pack'", "");
    struct buffer reason = {.arena = arena};

    EXPECT(200, PUT("/v1/shipping", "{'gs1_company_prefix':'0614141'}"));
    const char *serial = new_panels(model, "0A30G", 1).items[0];
    EXPECT(201, POST("/v1/panels", "{'serial':'" AWKWARD_SERIAL "','model':'%s','control_code':'0A30G'}", model));
    STEP(serial, "look",
         "'values':{'supply_voltage_v':3.3},'components':[{'kind':'lamp','lot':'L1'}],'aliases':['OTHER1']");
    STEP(AWKWARD_SERIAL, "look", "'defect':'mura'");
    EXPECT(201, POST_AS(station, "/v1/batches", "{'records':[{'key':'k','path':'/v1/steps','body':'{}'}]}"));

    json_write_text(&reason, AWKWARD_REASON);
    const char *hold =
        created("/v1/holds", FORMAT("{'serials':['" AWKWARD_SERIAL "','%s'],'reason':%s}", serial, reason.bytes));
    EXPECT(200, POST(FORMAT("%s/release", hold), "{'reason':'retested','serials':['%s']}", serial));
    EXPECT(201, POST("/v1/printers", "{'id':'OWN','dpi':203,'station':'%s'}", station.id));
    created("/v1/print-jobs", FORMAT("{'printer':'OWN','scan':'%s','template':'panel-strip'}", serial));
    const char *carton = dig_text(EXPECT(201, POST_AS(station, "/v1/packings", "{'scan':'%s'}", serial)), "sscc");
    EXPECT(201, SEND(.method = "POST", .path = "/v1/shipments", .key = "once",
                     .body = JSON("{'id':'S1','customer':'Example'}")));
    EXPECT(201, POST("/v1/package-closures", "{'package':'%s'}", carton));
    EXPECT(201, POST("/v1/shipments/S1/contents", "{'scan':'%s'}", carton));
    EXPECT(201, POST("/v1/shipments/S1/departure", "{}"));
}

static void make_past_step(void)
{
    EXPECT(201,
           POST("/v1/panels", "{'serial':'PAST0001','model':'%s','control_code':'0A30G','at':'2025-01-01T00:00:00Z'}",
                new_model_with_route("[{'step':'look'}]")));
    STEP("PAST0001", "look", "'values':{'supply_voltage_v':3.3},'at':'2025-01-02T00:00:00Z'");
}

static void make_sessions(const char *data_folder)
{
    const char *password = text_trim(arena, read_text(FORMAT("%s/admin-password", data_folder)));

    EXPECT(201, POST("/v1/sessions", "{'name':'admin','password':'%s'}", password));
    EXPECT(401, POST("/v1/sessions", "{'name':'nobody','password':'a wrong password'}"));
}

void make_every_record(void)
{
    make_past_step();
    make_lab_records();
    make_edid_records();
    make_line_records();
    make_sessions(shared_server()->data);
}
