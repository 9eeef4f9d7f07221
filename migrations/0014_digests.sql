-- What the line's figures count in a span of time. Each row bears the span's start as its `at`.
CREATE FUNCTION count_tries(span tstzrange)
RETURNS TABLE (at timestamptz, model text, control_code text, station text, step text,
               panels bigint, passed_first bigint, passed_finally bigint)
LANGUAGE sql STABLE AS $$
    SELECT lower(span), model, control_code, station, step, count(*), count(*) FILTER (WHERE result = 'passed'),
           count(*) FILTER (WHERE 'passed' = coalesce((SELECT result FROM step_record WHERE panel_id = s.panel_id
                                                       AND step = s.step AND try > 1 ORDER BY try DESC LIMIT 1), result))
    FROM step_record s WHERE at >= lower(span) AND at < upper(span) AND try = 1 GROUP BY 2, 3, 4, 5
$$;

CREATE FUNCTION count_flow(span tstzrange)
RETURNS TABLE (at timestamptz, model text, control_code text, station text,
               started bigint, finished bigint, scrapped bigint)
LANGUAGE sql STABLE AS $$
    SELECT lower(span), model, control_code, station, count(*) FILTER (WHERE starts), count(*) FILTER (WHERE finishes),
           count(*) FILTER (WHERE result = 'scrapped')
    FROM step_record WHERE at >= lower(span) AND at < upper(span) AND (starts OR finishes OR result = 'scrapped')
    GROUP BY 2, 3, 4
$$;

-- A wild reading is capped, so that its square does not overflow.
CREATE FUNCTION figure_value(figure jsonb) RETURNS double precision LANGUAGE sql IMMUTABLE
    RETURN greatest(least(figure::float8, 1e100::float8), -1e100::float8);

-- A point is a record's time, its id and its value, each in eight bytes with the highest first.
CREATE FUNCTION count_values(span tstzrange)
RETURNS TABLE (at timestamptz, model text, control_code text, station text, step text, quantity text,
               is_first_try boolean, n bigint, low double precision, high double precision, points bytea)
LANGUAGE sql STABLE AS $$
    SELECT lower(span), model, control_code, station, step, key COLLATE "C", try = 1, count(*),
           min(figure_value(value)), max(figure_value(value)),
           string_agg(timestamptz_send(at) || int8send(id) || float8send(figure_value(value)), '')
    FROM step_record, jsonb_each(figures) WHERE at >= lower(span) AND at < upper(span) AND figures IS NOT NULL
    GROUP BY 2, 3, 4, 5, 6, 7
$$;

-- A span whose counts are stored in the next three tables. All of this can be made again from step_record.
CREATE TABLE digest (
    at   timestamptz PRIMARY KEY,
    span tstzrange NOT NULL CHECK (lower(span) = at),
    -- The time zone and shifts at whose changes the spans were cut.
    cuts text NOT NULL,
    EXCLUDE USING gist (span WITH &&)
);

CREATE TABLE digest_tries (
    at             timestamptz NOT NULL REFERENCES digest ON DELETE CASCADE,
    model          text COLLATE "C" NOT NULL,
    control_code   text COLLATE "C" NOT NULL,
    station        text COLLATE "C" NOT NULL,
    step           text COLLATE "C" NOT NULL,
    panels         bigint NOT NULL,
    passed_first   bigint NOT NULL,
    passed_finally bigint NOT NULL
);
CREATE INDEX digest_tries_by_time ON digest_tries (at);

CREATE TABLE digest_flow (
    at           timestamptz NOT NULL REFERENCES digest ON DELETE CASCADE,
    model        text COLLATE "C" NOT NULL,
    control_code text COLLATE "C" NOT NULL,
    station      text COLLATE "C" NOT NULL,
    started      bigint NOT NULL,
    finished     bigint NOT NULL,
    scrapped     bigint NOT NULL
);
CREATE INDEX digest_flow_by_time ON digest_flow (at);

CREATE TABLE digest_values (
    at           timestamptz NOT NULL REFERENCES digest ON DELETE CASCADE,
    model        text COLLATE "C" NOT NULL,
    control_code text COLLATE "C" NOT NULL,
    station      text COLLATE "C" NOT NULL,
    step         text COLLATE "C" NOT NULL,
    quantity     text COLLATE "C" NOT NULL,
    is_first_try boolean NOT NULL,
    n            bigint NOT NULL,
    low          double precision NOT NULL,
    high         double precision NOT NULL,
    points       bytea NOT NULL
);
CREATE INDEX digest_values_by_time ON digest_values (at, model, quantity);

-- A moment whose counts have changed. The digest that holds it is not used, from the commit of the change on.
CREATE TABLE digest_change (at timestamptz NOT NULL);

-- A retest changes the final yield at the time of its first try.
CREATE FUNCTION note_digest_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO digest_change VALUES (NEW.at);
    IF NEW.try > 1 THEN
        INSERT INTO digest_change SELECT at FROM step_record WHERE panel_id = NEW.panel_id AND step = NEW.step AND try = 1;
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER digest_changed AFTER INSERT ON step_record FOR EACH ROW EXECUTE FUNCTION note_digest_change();
