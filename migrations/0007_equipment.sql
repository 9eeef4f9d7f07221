-- What constraints and queries need of the equipment's document in force.
CREATE TABLE equipment (
    id              text COLLATE "C" PRIMARY KEY,
    number          integer GENERATED ALWAYS AS IDENTITY UNIQUE,
    slots           integer NOT NULL,
    is_bench        boolean NOT NULL,
    is_logged       boolean NOT NULL,
    max_gap_minutes double precision NOT NULL,
    calibrated      tstzmultirange NOT NULL,
    out_of_service  tstzmultirange NOT NULL
);
CREATE UNIQUE INDEX equipment_id_in_any_case ON equipment (upper(id));

ALTER TABLE run ADD result text;
ALTER TABLE run_event ADD equipment text COLLATE "C" REFERENCES equipment, ADD progress json;

-- Where a run was, as follows from its events, and what the readings show of that time.
CREATE TABLE run_place (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run_id          bigint NOT NULL REFERENCES run,
    equipment       text COLLATE "C" NOT NULL REFERENCES equipment,
    condition       text NOT NULL,
    started_at      timestamptz NOT NULL,
    ended_at        timestamptz,
    -- These three are set by the trigger.
    during          tstzrange NOT NULL,
    was_logged      boolean NOT NULL,
    slots           integer NOT NULL,
    -- The setting by which the trace was drawn; null while it is yet to be drawn.
    max_gap_minutes double precision,
    covered         tstzmultirange NOT NULL DEFAULT '{}',
    in_band         tstzmultirange NOT NULL DEFAULT '{}',
    in_low_band     tstzmultirange NOT NULL DEFAULT '{}',
    in_range        tstzmultirange NOT NULL DEFAULT '{}'
);
CREATE INDEX run_place_by_run ON run_place (run_id);
CREATE INDEX run_place_by_time ON run_place USING gist (during);

-- Why a place cannot be had at one moment; null if it can.
CREATE FUNCTION place_objection(place run_place, host equipment, moment timestamptz) RETURNS text
LANGUAGE sql AS $$
    WITH rival AS (SELECT run_id, condition FROM run_place
                   WHERE equipment = host.id AND run_id <> place.run_id AND during @> moment)
    SELECT coalesce(
        (SELECT format('it is taken by run %s', run_id) FROM rival WHERE host.is_bench LIMIT 1),
        (SELECT format('it is set to %s for run %s, and this run needs %s', condition, run_id, place.condition)
         FROM rival WHERE condition <> place.condition LIMIT 1),
        (SELECT format('it is full, with %s slots for what would be %s panels', host.slots, count(*)) FROM run_panel
         WHERE run_id IN (SELECT run_id FROM rival UNION SELECT place.run_id) AND occupied @> moment
         HAVING NOT host.is_bench AND count(*) > host.slots))
$$;

-- Equipment is never overbooked. An open place lasts for good; but history may be entered in any order, so where a
-- later run is in its way it lasts until that one starts, and must end by then.
CREATE FUNCTION claim_place() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    host      equipment;
    moment    timestamptz;
    objection text;
BEGIN
    SELECT * INTO host FROM equipment WHERE id = NEW.equipment FOR NO KEY UPDATE;
    NEW.during := tstzrange(NEW.started_at, NEW.ended_at);
    NEW.was_logged := coalesce(OLD.was_logged, host.is_logged);
    NEW.slots := coalesce(OLD.slots, host.slots);
    FOR moment IN SELECT lower(NEW.during) WHERE NOT isempty(NEW.during)
                  UNION SELECT started_at FROM run_place
                  WHERE equipment = host.id AND during && NEW.during AND started_at > NEW.started_at ORDER BY 1
    LOOP
        CONTINUE WHEN OLD.during @> moment;
        objection := place_objection(NEW, host, moment);
        CONTINUE WHEN objection IS NULL;
        IF NEW.ended_at IS NOT NULL OR moment = NEW.started_at THEN
            RAISE SQLSTATE 'PP409' USING MESSAGE = format('run %s cannot be in %s at %s: %s', NEW.run_id, host.id,
                to_char(moment AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"'), objection);
        END IF;
        NEW.during := tstzrange(NEW.started_at, moment);
        EXIT;
    END LOOP;
    IF NOT NEW.during <@ OLD.during THEN
        NEW.max_gap_minutes := NULL;
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER claim_place BEFORE INSERT OR UPDATE OF equipment, condition, started_at, ended_at ON run_place
    FOR EACH ROW EXECUTE FUNCTION claim_place();

CREATE FUNCTION spans_json(spans tstzmultirange) RETURNS json LANGUAGE sql STABLE
    RETURN (SELECT json_agg(json_build_object('from', lower(span), 'until', upper(span))) FROM unnest(spans) span);

-- One request's readings. Only a withdrawal changes a row.
CREATE TABLE upload (
    id                bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    equipment         text COLLATE "C" NOT NULL REFERENCES equipment,
    source            text NOT NULL CHECK (source IN ('station', 'import')),
    first_at          timestamptz NOT NULL,
    last_at           timestamptz NOT NULL,
    received          integer NOT NULL,
    fault             text,
    withdrawal_reason text,
    recorded_at       timestamptz NOT NULL DEFAULT now(),
    actor_id          bigint NOT NULL REFERENCES actor
);
CREATE INDEX upload_by_equipment ON upload (equipment, id);

-- A set, so that neither repeats nor the order of arrival matter. A row with no value marks a controller's fault.
-- There are no foreign keys: checking them would take longer than the insert.
CREATE TABLE reading (
    at            timestamptz NOT NULL,
    temperature_c double precision,
    humidity_pct  double precision,
    upload_id     bigint NOT NULL,
    equipment_no  integer NOT NULL,
    UNIQUE NULLS NOT DISTINCT (equipment_no, at, temperature_c, humidity_pct)
) PARTITION BY RANGE (at);

-- What a later upload sent again, so that it still stands when the first is withdrawn.
CREATE TABLE repeated_reading (LIKE reading);
CREATE INDEX repeated_reading_by_time ON repeated_reading (equipment_no, at);

CREATE TABLE withdrawn_reading (LIKE reading);
CALL make_append_only('withdrawn_reading');

-- One partition a month in UTC. Attaching it, unlike creating it in place, holds up no reader or writer.
CREATE FUNCTION provide_reading_partition(month timestamp) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    part text := to_char(month, '"reading_"YYYY_MM');
BEGIN
    IF to_regclass(part) IS NULL THEN
        LOCK TABLE ONLY reading IN SHARE UPDATE EXCLUSIVE MODE;
    END IF;
    IF to_regclass(part) IS NULL THEN
        EXECUTE format('CREATE TABLE %I (LIKE reading)', part);
        EXECUTE format('ALTER TABLE reading ATTACH PARTITION %I FOR VALUES FROM (%L) TO (%L)', part,
                       month AT TIME ZONE 'UTC', (month + interval '1 month') AT TIME ZONE 'UTC');
    END IF;
END $$;
