/* The one SQL condition for whether the hold h catches the panel p. */
#pragma once

#define IN_HOLD_TIME " BETWEEN coalesce(h.starts_at, '-infinity') AND coalesce(h.ends_at, 'infinity')"

/* A part that was since replaced, or an image overwritten, still counts. */
#define HOLD_CATCHES                                                                                                   \
    " (h.model IS NULL OR p.model = h.model)"                                                                          \
    " AND (h.control_code IS NULL OR p.control_code LIKE replace(h.control_code, 'X', '_'))"                           \
    " AND (h.serials IS NULL OR p.serial = ANY (h.serials))"                                                           \
    " AND (h.lot IS NULL OR EXISTS (SELECT FROM component c WHERE c.panel_id = p.id AND c.lot = h.lot"                 \
    "  AND c.kind = coalesce(h.component, c.kind)))"                                                                   \
    " AND (h.edid_version IS NULL OR EXISTS (SELECT FROM edid_attempt a JOIN edid_image g ON g.id = a.image_id"        \
    "  WHERE a.panel_id = p.id AND g.model = h.model AND g.version = h.edid_version))"                                 \
    " AND (h.station IS NULL AND h.starts_at IS NULL AND h.ends_at IS NULL"                                            \
    "  OR h.station IS NULL AND p.registered_at" IN_HOLD_TIME                                                          \
    "  OR EXISTS (SELECT FROM step_record s WHERE s.panel_id = p.id AND s.station = coalesce(h.station, s.station)"    \
    "   AND s.at" IN_HOLD_TIME ")"                                                                                     \
    "  OR EXISTS (SELECT FROM edid_attempt a WHERE a.panel_id = p.id AND a.station = coalesce(h.station, a.station)"   \
    "   AND a.at" IN_HOLD_TIME "))"                                                                                    \
    " AND NOT EXISTS (SELECT FROM hold_exemption x WHERE x.hold_id = h.id AND x.panel_id = p.id) "
