-- Beside its document. A token of the same name acts as the station.
CREATE TABLE station (
    id                   text COLLATE "C" PRIMARY KEY,
    last_seen_at         timestamptz,
    clock_offset_seconds double precision
);

-- A panel keeps the route that was in force at its first step.
ALTER TABLE panel
    ADD stage          text NOT NULL DEFAULT 'registered',
    ADD route          text COLLATE "C",
    ADD route_revision integer,
    ADD due_step       text,
    ADD moved_at       timestamptz,
    -- It has been in a destructive test.
    ADD is_spent       boolean NOT NULL DEFAULT false;
CREATE INDEX panel_in_process ON panel (stage, id) INCLUDE (model, control_code, due_step, moved_at)
    WHERE stage IN ('in_work', 'repair', 'finished', 'packed');
-- For a list with any mix of filters, like the others of this name: see server/db/paging.h.
CREATE INDEX panel_by_block ON panel ((id >> 12), model, control_code, stage, due_step, state);
CREATE INDEX panel_in_lab ON panel (state, id) WHERE state <> 'registered';

-- Every attempt at a step, and every waiver, repair and scrapping. The model and control code are those of that time.
CREATE TABLE step_record (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    panel_id       bigint NOT NULL REFERENCES panel,
    model          text COLLATE "C" NOT NULL,
    control_code   text COLLATE "C" NOT NULL,
    step           text COLLATE "C",
    result         text NOT NULL CHECK (result IN ('passed', 'failed', 'invalid', 'waived', 'repaired', 'scrapped')),
    -- Counts the panel's passes and failures at the step, from 1.
    try            integer,
    -- The panel's first pass, failure or waiver.
    starts         boolean NOT NULL DEFAULT false,
    -- This record took it to the stage finished for the first time.
    finishes       boolean NOT NULL,
    defect         text COLLATE "C",
    summary        text NOT NULL,
    station        text COLLATE "C" NOT NULL,
    operator       text COLLATE "C",
    note           text,
    source_id      text,
    model_revision integer,
    -- As sent; as judged; and the judged values alone, by quantity, for charts.
    raw_values     json,
    measurements   json,
    figures        jsonb,
    at             timestamptz NOT NULL,
    recorded_at    timestamptz NOT NULL DEFAULT now(),
    actor_id       bigint NOT NULL REFERENCES actor,
    CHECK ((try IS NOT NULL) = (result IN ('passed', 'failed'))),
    CHECK (result <> 'failed' OR defect IS NOT NULL)
);
CREATE INDEX step_record_by_panel ON step_record (panel_id, id);
CREATE INDEX step_record_by_time ON step_record (at);
CREATE INDEX step_record_by_block ON step_record
    ((id >> 12), date_bin('1 day', at, 'epoch'), model, control_code, step, station, result, defect);
-- Some figures count from these alone, without reading the wide rows.
CREATE INDEX step_record_failures ON step_record (at) INCLUDE (model, control_code, station, step, defect, panel_id)
    WHERE result = 'failed';
CREATE INDEX step_record_milestones ON step_record (at) INCLUDE (model, control_code, station, starts, finishes, result)
    WHERE starts OR finishes OR result = 'scrapped';
CREATE INDEX step_record_retests ON step_record (panel_id, step, try) INCLUDE (result) WHERE try > 1;
-- With the model first, the planner would not see that it follows the table's order.
CREATE INDEX step_record_measured ON step_record (at, id, model, control_code, station) WHERE figures IS NOT NULL;
CALL make_append_only('step_record');

-- The blocks in which each day, model and so on occurs, so that a list can begin at the first and end at the last.
-- A row may be there twice: a unique index would make stations wait for one another.
CREATE TABLE step_facet (facet text COLLATE "C" NOT NULL, block bigint NOT NULL);
CREATE INDEX step_facet_in_order ON step_facet (facet, block);

CREATE FUNCTION day_facet(at timestamptz) RETURNS text LANGUAGE sql STABLE
    RETURN to_char(at AT TIME ZONE 'UTC', '"day "YYYY-MM-DD');

CREATE FUNCTION step_facets(model text, control_code text, step text, station text, result text, defect text)
RETURNS text[] LANGUAGE sql IMMUTABLE
    RETURN array_remove(ARRAY['model ' || model, 'code ' || control_code, 'step ' || step, 'station ' || station,
                              'result ' || result, 'defect ' || defect], NULL);

CREATE FUNCTION note_step_facets() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO step_facet SELECT own, NEW.id >> 12
    FROM unnest(step_facets(NEW.model, NEW.control_code, NEW.step, NEW.station, NEW.result, NEW.defect) || day_facet(NEW.at)) own
    WHERE (SELECT max(block) FROM step_facet WHERE facet = own AND block <= NEW.id >> 12) IS DISTINCT FROM NEW.id >> 12;
    RETURN NULL;
END $$;
CREATE TRIGGER facets_occur AFTER INSERT ON step_record FOR EACH ROW EXECUTE FUNCTION note_step_facets();

-- A later record of the same kind on the panel sets `removed_at`.
CREATE TABLE component (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    panel_id    bigint NOT NULL REFERENCES panel,
    kind        text COLLATE "C" NOT NULL,
    lot         text COLLATE "C",
    serial      text COLLATE "C",
    at          timestamptz NOT NULL,
    removed_at  timestamptz,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor,
    CHECK (lot IS NOT NULL OR serial IS NOT NULL)
);
CREATE INDEX component_by_panel ON component (panel_id);
CREATE INDEX component_by_block ON component ((id >> 12), kind, lot);
CREATE INDEX component_by_kind ON component (kind);
CREATE INDEX component_by_lot ON component (lot) WHERE lot IS NOT NULL;
CREATE INDEX component_by_serial ON component (serial) WHERE serial IS NOT NULL;
CREATE UNIQUE INDEX component_in_one_panel ON component (serial, kind) WHERE serial IS NOT NULL AND removed_at IS NULL;

CREATE TABLE alias (
    alias       text COLLATE "C" PRIMARY KEY,
    panel_id    bigint NOT NULL REFERENCES panel,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor
);
CREATE INDEX alias_by_panel ON alias (panel_id);

-- A hold is a question that is asked of each panel anew, so it catches those that match later too.
CREATE TABLE hold (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    state          text NOT NULL CHECK (state IN ('proposed', 'active', 'released', 'dismissed')),
    reason         text NOT NULL,
    model          text COLLATE "C" REFERENCES model,
    control_code   text COLLATE "C",
    component      text COLLATE "C",
    lot            text COLLATE "C",
    edid_version   integer,
    station        text COLLATE "C",
    starts_at      timestamptz,
    ends_at        timestamptz,
    serials        text[] COLLATE "C",
    -- The failed run that proposed it.
    run            bigint,
    placed_at      timestamptz,
    placed_by      bigint REFERENCES actor,
    closed_at      timestamptz,
    closed_by      bigint REFERENCES actor,
    closing_reason text,
    recorded_at    timestamptz NOT NULL DEFAULT now(),
    actor_id       bigint NOT NULL REFERENCES actor,
    UNIQUE (run, model, control_code)
);
CREATE INDEX hold_active ON hold (id) WHERE state = 'active';

-- One panel let out of a hold that goes on.
CREATE TABLE hold_exemption (
    hold_id  bigint REFERENCES hold,
    panel_id bigint REFERENCES panel,
    PRIMARY KEY (hold_id, panel_id)
);
CALL make_append_only('hold_exemption');

-- Spooled records that could not be applied when they arrived.
CREATE TABLE backlog (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    station     text COLLATE "C" NOT NULL,
    key         text COLLATE "C" NOT NULL,
    role        text NOT NULL,
    path        text NOT NULL,
    body        text NOT NULL,
    serial      text COLLATE "C",
    ppid_unit   text COLLATE "C",
    panel_id    bigint REFERENCES panel,
    at          timestamptz,
    state       text NOT NULL CHECK (state IN ('waiting', 'set_aside', 'applied', 'dismissed')),
    reason      text NOT NULL,
    -- The panel's latest history entry when it was last tried.
    tried_event bigint,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor,
    UNIQUE (station, key)
);
CREATE INDEX backlog_open_by_panel ON backlog (panel_id) WHERE state IN ('waiting', 'set_aside');
CREATE INDEX backlog_waiting_by_serial ON backlog (serial) WHERE state = 'waiting';
CREATE INDEX backlog_open ON backlog (station, state) WHERE state IN ('waiting', 'set_aside');
