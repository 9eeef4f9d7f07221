-- A golden image. `control_code` is a pattern; without one it is for all of the model's panels.
CREATE TABLE edid_image (
    id           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    model        text COLLATE "C" NOT NULL REFERENCES model,
    version      integer NOT NULL,
    control_code text COLLATE "C",
    bytes        bytea NOT NULL,
    unconfirmed  boolean NOT NULL,
    note         text,
    recorded_at  timestamptz NOT NULL DEFAULT now(),
    actor_id     bigint NOT NULL REFERENCES actor,
    UNIQUE (model, version)
);
CALL make_append_only('edid_image');

-- A release or withdrawal, with the findings and the revision of the model that it was made on.
CREATE TABLE edid_decision (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    image_id       bigint NOT NULL REFERENCES edid_image,
    type           text NOT NULL CHECK (type IN ('release', 'withdrawal')),
    reason         text,
    model_revision integer NOT NULL,
    findings       json NOT NULL,
    recorded_at    timestamptz NOT NULL DEFAULT now(),
    actor_id       bigint NOT NULL REFERENCES actor
);
CREATE INDEX edid_decision_by_image ON edid_decision (image_id, id);
CALL make_append_only('edid_decision');

-- What could otherwise change between two issues to one panel.
CREATE TABLE edid_stamp (
    panel_id    bigint PRIMARY KEY REFERENCES panel,
    model       text COLLATE "C" NOT NULL,
    week        text NOT NULL,
    serial_text text COLLATE "C",
    UNIQUE (model, serial_text)
);

CREATE TABLE edid_issue (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    panel_id    bigint NOT NULL REFERENCES panel,
    image_id    bigint NOT NULL REFERENCES edid_image,
    -- The panel's, at that time.
    control_code text COLLATE "C" NOT NULL,
    bytes       bytea NOT NULL,
    reason      text,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor
);
CALL make_append_only('edid_issue');

-- Without an issue and image where the model had none to compare it with.
CREATE TABLE edid_attempt (
    id               bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    panel_id         bigint NOT NULL REFERENCES panel,
    issue_id         bigint REFERENCES edid_issue,
    image_id         bigint REFERENCES edid_image,
    -- The image's, or without one the panel's at that time.
    model            text COLLATE "C" NOT NULL,
    mode             text NOT NULL,
    before           bytea,
    after            bytea,
    result           text NOT NULL CHECK (result IN ('passed', 'failed')),
    cause            text,
    first_difference integer,
    summary          text NOT NULL,
    station          text COLLATE "C" NOT NULL,
    operator         text,
    reason           text,
    at               timestamptz NOT NULL,
    recorded_at      timestamptz NOT NULL DEFAULT now(),
    actor_id         bigint NOT NULL REFERENCES actor,
    CHECK (result = 'failed' OR issue_id IS NOT NULL)
);
CREATE INDEX edid_attempt_by_panel ON edid_attempt (panel_id, id);
CREATE INDEX edid_attempt_by_block ON edid_attempt ((id >> 12), model, image_id, station, result);
CREATE INDEX edid_attempt_failures ON edid_attempt ((id >> 12), id) WHERE result = 'failed';
CREATE INDEX edid_attempt_by_time ON edid_attempt (at);
CALL make_append_only('edid_attempt');

-- The image that its latest attempt proved it to hold.
ALTER TABLE panel ADD edid_image_id bigint REFERENCES edid_image;
CREATE INDEX panel_by_edid_image ON panel (edid_image_id, id) WHERE edid_image_id IS NOT NULL;
