/* The one SQL condition for whether the hold h catches the panel p. */
#pragma once

#define IN_HOLD_TIME " BETWEEN coalesce(h.starts_at, '-infinity') AND coalesce(h.ends_at, 'infinity')"
#define AT_HOLD_STATION " WHERE (h.station IS NULL OR r.station = h.station) AND r.at" IN_HOLD_TIME

/* The panel_id of those that have its lot, and of those that were at its station in its time. `and_hold` adds h to a
 * FROM, where there is none outside. */
#define PANELS_OF_HOLD_LOT(and_hold)                                                                                   \
    " (SELECT panel_id FROM component c" and_hold                                                                      \
    " WHERE c.lot = h.lot AND (h.component IS NULL OR c.kind = h.component)) "
#define PANELS_OF_HOLD_TIME(and_hold)                                                                                  \
    " (SELECT r.id AS panel_id FROM panel r" and_hold " WHERE h.station IS NULL AND r.registered_at" IN_HOLD_TIME      \
    " UNION ALL SELECT panel_id FROM step_record r" and_hold AT_HOLD_STATION                                           \
    " UNION ALL SELECT panel_id FROM edid_attempt r" and_hold AT_HOLD_STATION ") "

#define PANELS_OF_LOT PANELS_OF_HOLD_LOT("")
#define PANELS_OF_TIME PANELS_OF_HOLD_TIME("")

/* A part that was since replaced, or an image overwritten, still counts. */
#define HOLD_CATCHES                                                                                                   \
    " (h.model IS NULL OR p.model = h.model)"                                                                          \
    " AND (h.control_code IS NULL OR p.control_code LIKE replace(h.control_code, 'X', '_'))"                           \
    " AND (h.serials IS NULL OR p.serial = ANY (h.serials))"                                                           \
    " AND (h.lot IS NULL OR EXISTS (SELECT FROM" PANELS_OF_LOT "fitted WHERE panel_id = p.id))"                        \
    " AND (h.edid_version IS NULL OR EXISTS (SELECT FROM edid_attempt a JOIN edid_image g ON g.id = a.image_id"        \
    "  WHERE a.panel_id = p.id AND g.model = h.model AND g.version = h.edid_version))"                                 \
    " AND (h.station IS NULL AND h.starts_at IS NULL AND h.ends_at IS NULL"                                            \
    "  OR EXISTS (SELECT FROM" PANELS_OF_TIME "seen WHERE panel_id = p.id))"                                           \
    " AND NOT EXISTS (SELECT FROM hold_exemption x WHERE x.hold_id = h.id AND x.panel_id = p.id) "

/* A struct hold_scope as $1 to $9. */
#define HOLD_SCOPE_PARAMS(arena, scope)                                                                                \
    param_text((scope)->model), param_text((scope)->control_code), param_text((scope)->component),                     \
        param_text((scope)->lot), param_integer((scope)->edid_version), param_text((scope)->station),                  \
        param_time((scope)->from), param_time((scope)->until), param_texts(arena, (scope)->serials)
