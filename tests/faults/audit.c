/* The audit that ends every test here must itself be able to fail. */
#include "support/load.h"

TEST(the_audit_finds_what_is_lost_doubled_or_unasked)
{
    struct load *load = load_start(2, NULL);
    const char *database = server_conninfo(shared_server(), "postgres");
    ledger told = load_finish(load);
    const char *serial = told.items[0].record + strlen("panel ");

    CHECK_TEXT(ledger_audit(told, database, load->model), "");
    EXPECT(201, send_step(serial, "look", FORMAT("'incomplete':'dark','note':'%s'", serial)));
    EXPECT(201, send_step(serial, "look", "'incomplete':'dark','note':'unasked'"));
    CHECK_TEXT(sql(database, FORMAT("DELETE FROM component WHERE lot = '%sA'", serial)), "");
    *LIST_ADD(arena, told) = (struct ledger_entry){FORMAT("panel %s", serial), true};
    CHECK_TEXT(ledger_audit(told, database, load->model),
               FORMAT("component %sA is lost; panel %s was given out twice; step %s is stored twice; "
                      "step unasked was never acknowledged",
                      serial, serial, serial));
}
