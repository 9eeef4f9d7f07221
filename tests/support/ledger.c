#include "support/ledger.h"

#include "support/server.h"

const char *ledger_audit(ledger entries, const char *conninfo, const char *model)
{
    struct buffer rows = {.arena = arena};

    LIST_EACH (entry, entries)
        buffer_join(&rows, ",", FORMAT("('%s',%d)", entry->record, entry->is_certain));
    return sql(conninfo,
               FORMAT("WITH ours AS (SELECT id, serial FROM panel WHERE model = '%s'),"
                      " stored (record) AS (SELECT 'panel ' || serial FROM ours"
                      "  UNION ALL SELECT 'history ' || serial FROM panel_event JOIN ours ON ours.id = panel_id"
                      " WHERE type = 'registered'"
                      "  UNION ALL SELECT 'step ' || note FROM step_record JOIN ours ON ours.id = panel_id"
                      "  UNION ALL SELECT 'component ' || lot FROM component JOIN ours ON ours.id = panel_id),"
                      " found AS (SELECT record, count(*) AS copies FROM stored GROUP BY record),"
                      " told AS (SELECT record, count(*) AS times, max(is_certain) = 1 AS is_certain"
                      "  FROM (VALUES %s) entry (record, is_certain) GROUP BY record),"
                      " verdict AS (SELECT record || CASE WHEN times > 1 THEN ' was given out twice'"
                      "  WHEN copies > 1 THEN ' is stored twice' WHEN times IS NULL THEN ' was never acknowledged'"
                      "  WHEN copies IS NULL AND is_certain THEN ' is lost' END AS fault"
                      " FROM told FULL JOIN found USING (record))"
                      " SELECT array_to_string(ARRAY (SELECT fault FROM verdict WHERE fault IS NOT NULL"
                      " ORDER BY 1 LIMIT 20), '; ')",
                      model, buffer_string(&rows)));
}
