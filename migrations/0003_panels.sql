CREATE TABLE panel (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    serial        text COLLATE "C" NOT NULL CONSTRAINT panel_serial_once UNIQUE,
    -- A Dell PPID without its revision, which a scan may or may not include.
    ppid_unit     text COLLATE "C",
    model         text COLLATE "C" NOT NULL REFERENCES model,
    control_code  text COLLATE "C" NOT NULL,
    week          text,
    state         text NOT NULL DEFAULT 'registered',
    registered_at timestamptz NOT NULL
);
CREATE UNIQUE INDEX panel_ppid_unit_once ON panel (ppid_unit) WHERE ppid_unit IS NOT NULL;

CREATE TABLE panel_event (
    panel_id    bigint REFERENCES panel,
    id          bigint GENERATED ALWAYS AS IDENTITY,
    type        text NOT NULL,
    at          timestamptz NOT NULL,
    summary     text NOT NULL,
    detail      jsonb NOT NULL,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor,
    PRIMARY KEY (panel_id, id)
);
CALL make_append_only('panel_event');
