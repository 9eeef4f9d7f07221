#include "support/line.h"

const char *new_line_model(void)
{
    const char *id = new_model();
    const cJSON *datasheet = GET("/v1/models/B154SW01-V1").json;

    EXPECT(200, SEND(.method = "PUT", .path = FORMAT("/v1/models/%s", id),
                     .body = FORMAT("{%s,\"display\":%s,\"limits\":%s,\"optical_conditions\":%s}",
                                    JSON("'id':'%s','claims':{'mtbf':{'hours':30000}},'identity':{'serial':{'format':'"
                                         "plain'},'control_codes':[{'pattern':'XXXXX'}]}",
                                         id),
                                    json_print(arena, dig(datasheet, "display")),
                                    json_print(arena, dig(datasheet, "limits")),
                                    json_print(arena, dig(datasheet, "optical_conditions")))));
    return id;
}

const char *new_model_with_route(const char *steps)
{
    const char *id = new_line_model();

    EXPECT(200, PUT(FORMAT("/v1/models/%s/route", id),
                    "{'steps':%s,'defects':[{'code':'mura'},{'code':'broken-glass','scraps':true}]}", steps));
    return id;
}

struct test_station new_station(const char *steps, const char *more)
{
    static unsigned count;
    const char *id = FORMAT("ST-%u", ++count);

    return (struct test_station){id, dig_text(EXPECT(201, POST("/v1/stations", "{'id':'%s','steps':[%s]%s%s}", id,
                                                               steps, *more ? "," : "", more)),
                                              "token")};
}

struct reply send_step(const char *serial, const char *step, const char *more)
{
    return POST("/v1/steps", "{'serial':'%s','step':'%s'%s%s}", serial, step, *more ? "," : "", more);
}

const cJSON *panel_now(const char *serial)
{
    return EXPECT(200, GET("/v1/panels/%s", serial));
}
