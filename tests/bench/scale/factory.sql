-- Fills an empty database with :panels panels and their histories, as two lines make them at a million a year, up to now.
-- The rows are like those that the server writes, but are written in bulk, and without their triggers.
SET session_replication_role = replica;
SET synchronous_commit = off;
SET work_mem = '1GB';
SET temp_buffers = '2GB';
SET jit = off;
SELECT setseed(0.5), now() AS now, min(id) AS actor FROM actor \gset

-- A line keeps a model for eight pallets. Control codes change every quarter, and the last ten days have a new customer.
CREATE TEMP TABLE made AS
SELECT n + 1 AS id, 'SCALE' || lpad(n::text, 9, '0') AS serial, line + 1 AS line, model, began,
       chr(65 + age_days / 91) || 'A' || line || '1G' AS control_code,
       CASE WHEN age_days < 10 AND line = 0 THEN 'Newcomer' ELSE 'Buyer of ' || model END AS customer,
       CASE WHEN random() < 0.08 THEN (ARRAY[3, 5, 6])[1 + n % 3] END AS fails_at, random() < 0.1 AS is_lost,
       place / 20 * 2 + line + 1 AS carton, place / 480 * 2 + line + 1 + :panels / 10 AS pallet,
       'DN-' || lpad((place / 960 * 2 + line)::text, 6, '0') AS shipment,
       :'now'::timestamptz - (:panels - (place / 960 + 1) * 1920) * interval '31.536 s' + interval '1 day' AS leaves_at
FROM generate_series(0, :panels - 1) n,
     LATERAL (SELECT n % 2 AS line, n / 2 AS place, :'now'::timestamptz - (:panels - n) * interval '31.536 s' AS began) a,
     LATERAL (SELECT (:panels - place / 3840 * 7680) / 2740 AS age_days,
                     (ARRAY (SELECT id FROM model ORDER BY id))[1 + ((:panels / 2 / 3840 - place / 3840) * 2 + line) % 5] AS model) b;

CREATE TEMP TABLE route (place, step, station, minutes, defects) AS VALUES
    (1, 'assembly', 'ASSY', 1, NULL), (2, 'edid', 'EDID', 15, NULL),
    (3, 'electrical-test', 'ELEC', 35, ARRAY['no-display', 'flicker', 'supply_current_ma']), (4, 'ageing', 'AGE', 260, NULL),
    (5, 'optical-test', 'OPT', 340, ARRAY['mura', 'luminance_cd_m2', 'light-leak']),
    (6, 'final-inspection', 'FINAL', 420, ARRAY['scratch', 'particle', 'bright-dot']),
    (7, 'shipping-label', 'PACK', 500, NULL), (8, 'pack', 'PACK', 510, NULL);

CREATE TEMP TABLE happened AS
SELECT row_number() OVER (ORDER BY at) AS id, * FROM (
    SELECT m.id AS panel_id, serial, model, control_code, place, step, result, try, station || '-' || line AS station,
           began + (minutes + later) * interval '1 minute' AS at,
           CASE result WHEN 'failed' THEN defects[1 + floor(3 * random() ^ 2)] END AS defect
    FROM made m, route, LATERAL (
        SELECT CASE WHEN place = fails_at THEN 'failed' ELSE 'passed' END, 1, 0 WHERE (is_lost AND place > fails_at) IS NOT TRUE
        UNION ALL SELECT CASE WHEN is_lost THEN 'scrapped' ELSE 'repaired' END, NULL, 30 WHERE place = fails_at
        UNION ALL SELECT 'passed', 2, 50 WHERE place = fails_at AND NOT is_lost) outcome (result, try, later)
) all_time WHERE at < :'now';
ANALYZE made, happened;

INSERT INTO step_record (panel_id, model, control_code, step, result, try, starts, finishes, defect, summary, station,
                         operator, model_revision, raw_values, measurements, figures, at, recorded_at, actor_id)
SELECT panel_id, model, control_code, step, result, try, place = 1, place = 7, defect, step || ' ' || result, station,
       'B210' || place, CASE WHEN figures IS NOT NULL THEN 1 END, figures::json,
       ('[' || regexp_replace(btrim(figures, '{}'), '("\w+"):([\d.]+)',
                              '{"quantity":\1,"value":\2,"min":0.1,"max":900,"verdict":"pass"}', 'g') || ']')::json,
       figures::jsonb, at, at, :actor
FROM (SELECT *, CASE
    WHEN try > 0 AND place = 3 THEN format('{"supply_voltage_v":%s,"supply_current_ma":%s,"supply_power_w":%s}',
        round(3280 + 40 * random()) / 1000, round(6700 + 300 * random()) / 10, 2.2 + random() / 10)
    WHEN try > 0 AND place = 5 THEN format('{"warm_up_minutes":30,"white_x":%s,"white_y":%s,"luminance_cd_m2":%s,'
        '"uniformity_5_point":%s,"contrast_ratio":%s}', round(3100 + 60 * random()) / 10000,
        round(3260 + 60 * random()) / 10000, round(1950 + 200 * random()) / 10, 1.05 + random() / 10, 370 + 40 * random())
    END AS figures FROM happened ORDER BY id) measured;

INSERT INTO step_facet SELECT DISTINCT unnest(step_facets(model, control_code, step, station, result, defect) || day), block
FROM (SELECT DISTINCT model, control_code, step, station, result, defect, day_facet(at) AS day, id >> 12 AS block FROM happened) mix;

CREATE TEMP TABLE standing AS
SELECT m.*, at AS moved_at, place, CASE WHEN result IS NULL THEN 'registered' WHEN result = 'scrapped' THEN 'scrapped'
           WHEN result = 'failed' THEN 'repair' WHEN place < 7 THEN 'in_work' WHEN place = 7 THEN 'finished'
           WHEN leaves_at < :'now' THEN 'shipped' ELSE 'packed' END AS stage,
       place + CASE result WHEN 'passed' THEN 1 WHEN 'scrapped' THEN NULL ELSE 0 END AS due_place
FROM made m LEFT JOIN (SELECT DISTINCT ON (panel_id) panel_id, at, place, result FROM happened
                       ORDER BY panel_id DESC, id DESC) latest ON panel_id = m.id;

INSERT INTO panel (serial, model, control_code, registered_at, stage, route, route_revision, due_step, moved_at,
                   edid_image_id, carton_id)
SELECT serial, model, control_code, began, stage, '*', 1, (SELECT step FROM route WHERE place = due_place), moved_at,
       (SELECT id FROM edid_image WHERE model = s.model AND place >= 2), CASE WHEN place = 8 THEN carton END
FROM standing s ORDER BY s.id;
DO $$ BEGIN ASSERT NOT EXISTS (SELECT FROM panel p JOIN made m USING (id) WHERE p.serial <> m.serial); END $$;

INSERT INTO shipment SELECT shipment, min(customer), 'PO-' || shipment, min(leaves_at) FILTER (WHERE stage = 'shipped'),
                            min(moved_at), :actor FROM standing WHERE place = 8 GROUP BY 1;
INSERT INTO shipped_panel SELECT lower(customer), id FROM standing WHERE stage = 'shipped';
INSERT INTO package (id, sscc, kind, model, capacity, count, state, closed_at, pallet_id, shipment) OVERRIDING SYSTEM VALUE
SELECT coalesce(carton, pallet), '0952' || lpad(coalesce(carton, pallet)::text, 14, '0'),
       CASE WHEN carton IS NULL THEN 'pallet' ELSE 'carton' END, min(model), CASE WHEN carton IS NULL THEN 24 ELSE 20 END,
       CASE WHEN carton IS NULL THEN count(DISTINCT carton) ELSE count(*) END,
       CASE min(stage) WHEN 'shipped' THEN 'shipped' ELSE 'closed' END, max(moved_at),
       CASE WHEN carton IS NOT NULL THEN pallet END, CASE WHEN carton IS NULL THEN min(shipment) END
FROM standing WHERE place = 8 GROUP BY pallet, ROLLUP (carton) ORDER BY max(moved_at);
SELECT setval('package_id_seq', max(id)) FROM package \gset

INSERT INTO component (panel_id, kind, lot, at, recorded_at, actor_id)
SELECT panel_id, kind, prefix || (:panels - panel_id) / lot_size, at, at, :actor
FROM happened, (VALUES ('backlight', 'BL', 2000), ('cell', 'CL', 500)) part (kind, prefix, lot_size)
WHERE place = 1 ORDER BY id;

INSERT INTO edid_issue (panel_id, image_id, control_code, bytes, recorded_at, actor_id)
SELECT panel_id, g.id, h.control_code, bytes, at, :actor FROM happened h JOIN edid_image g USING (model)
WHERE place = 2 ORDER BY h.id;
INSERT INTO edid_attempt (panel_id, issue_id, image_id, model, mode, before, after, result, summary, station, at, actor_id)
SELECT panel_id, i.id, image_id, model, 'program', decode(repeat('ff', 128), 'hex'), bytes, 'passed',
       'EDID version 1 programmed and verified', 'EDID-' || line, recorded_at, :actor
FROM edid_issue i JOIN made m ON m.id = panel_id ORDER BY i.id;

INSERT INTO print_job (printer, panel_id, subject, template, kind, label_values, state, recorded_at, actor_id)
SELECT 'ZEBRA-' || right(station, 1), panel_id, serial, 'shipping-label', 'shipping label',
       json_build_object('serial', serial, 'model', model, 'control_code', control_code), 'confirmed', at, :actor
FROM happened WHERE place = 7 ORDER BY id;

-- In the order of time, so that one panel's events lie apart, as they do in use.
INSERT INTO panel_event (panel_id, type, at, summary, detail, recorded_at, actor_id)
SELECT panel_id, type, at, summary, jsonb_build_object('record', record), at, :actor FROM (
    SELECT id AS panel_id, 'registered' AS type, began AS at, 'Registered as ' || model AS summary, id AS record FROM made
    UNION ALL SELECT panel_id, 'component', at, 'Fitted ' || kind || ' of lot ' || lot, id FROM component
    UNION ALL SELECT panel_id, 'edid_passed', at, summary, id FROM edid_attempt
    UNION ALL SELECT panel_id, 'step_' || result, at, step || ' ' || result, id FROM happened
    UNION ALL SELECT id, 'shipped', leaves_at, 'Shipped to ' || customer, id FROM standing WHERE stage = 'shipped'
) event ORDER BY at;

DISCARD TEMP;
VACUUM ANALYZE;
