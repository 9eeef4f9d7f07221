CREATE TABLE model (
    id text COLLATE "C" PRIMARY KEY
);
CREATE UNIQUE INDEX model_id_in_any_case ON model (upper(id));

-- Every revision of a model's description and of its test plan. The highest revision is the one in force.
CREATE TABLE model_document (
    model       text COLLATE "C" REFERENCES model,
    kind        text CHECK (kind IN ('model', 'plan')),
    revision    integer CHECK (revision > 0),
    content     json NOT NULL,
    reason      text,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor,
    PRIMARY KEY (model, kind, revision)
);
CALL make_append_only('model_document');
