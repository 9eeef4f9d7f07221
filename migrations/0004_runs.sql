-- `state`, `started_at` and `ended_at` follow from the run's events and are kept here for lists.
CREATE TABLE run (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    model         text COLLATE "C" NOT NULL REFERENCES model,
    test          text NOT NULL,
    plan_revision integer NOT NULL,
    -- The plan's test as it stood, so that a later revision cannot change what the run earned.
    conditions    json NOT NULL,
    note          text,
    state         text NOT NULL DEFAULT 'planned',
    started_at    timestamptz,
    ended_at      timestamptz,
    recorded_at   timestamptz NOT NULL DEFAULT now(),
    actor_id      bigint NOT NULL REFERENCES actor
);
CREATE INDEX run_by_model ON run (model, id);

-- `occupied` and `outcome` follow from the run's events too.
CREATE TABLE run_panel (
    run_id   bigint REFERENCES run,
    panel_id bigint REFERENCES panel,
    occupied tstzrange,
    outcome  text NOT NULL DEFAULT 'waiting',
    PRIMARY KEY (run_id, panel_id),
    -- The id is wrapped in a range because GiST compares integers only with an extension.
    CONSTRAINT panel_in_one_run_at_a_time
        EXCLUDE USING gist (int8range(panel_id, panel_id, '[]') WITH &&, occupied WITH &&)
);
CREATE INDEX run_panel_by_panel ON run_panel (panel_id);

CREATE TABLE run_event (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run_id         bigint NOT NULL REFERENCES run,
    type           text NOT NULL,
    at             timestamptz NOT NULL,
    panel_id       bigint,
    cause          text,
    moment_unknown boolean NOT NULL DEFAULT false,
    -- The event that a correction is about.
    target_id      bigint REFERENCES run_event,
    new_at         timestamptz,
    reason         text,
    note           text,
    recorded_at    timestamptz NOT NULL DEFAULT now(),
    actor_id       bigint NOT NULL REFERENCES actor,
    FOREIGN KEY (run_id, panel_id) REFERENCES run_panel,
    CHECK (type <> 'failure' OR (panel_id IS NOT NULL AND cause IS NOT NULL)),
    CHECK (target_id IS NULL OR reason IS NOT NULL)
);
CREATE INDEX run_event_by_run ON run_event (run_id, id);
CALL make_append_only('run_event');
