-- Tells this installation's records from another's, in what is exported.
ALTER TABLE installation ADD id uuid NOT NULL DEFAULT gen_random_uuid();

CREATE TABLE lab_request (
    id           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    model        text COLLATE "C" NOT NULL REFERENCES model,
    -- The request as it stands, with its defaults filled in.
    content      json NOT NULL,
    -- Of a recurring request: the next round to create, and when to do so; null once there is none.
    next_round   integer NOT NULL DEFAULT 1,
    expand_at    timestamptz,
    last_error   text,
    cancelled_at timestamptz,
    recorded_at  timestamptz NOT NULL DEFAULT now(),
    actor_id     bigint NOT NULL REFERENCES actor
);
CREATE INDEX lab_request_to_expand ON lab_request (expand_at) WHERE expand_at IS NOT NULL;

ALTER TABLE run
    ADD request_id       bigint REFERENCES lab_request,
    ADD round            integer,
    ADD control_code     text COLLATE "C",
    ADD priority         integer NOT NULL DEFAULT 1,
    ADD not_before       timestamptz,
    ADD due              timestamptz,
    ADD planned_hours    double precision,
    ADD after_run_id     bigint REFERENCES run,
    ADD recovery_hours   double precision,
    ADD pinned_equipment text COLLATE "C" REFERENCES equipment,
    ADD pinned_start     timestamptz;
CREATE UNIQUE INDEX run_once_a_round ON run (request_id, round, test) WHERE request_id IS NOT NULL;
CREATE UNIQUE INDEX run_has_one_follower ON run (after_run_id) WHERE after_run_id IS NOT NULL;
CREATE INDEX run_not_ended ON run (id) WHERE ended_at IS NULL;

-- A proposal. The one that was committed last is in force.
CREATE TABLE lab_plan (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    made_for      timestamptz NOT NULL,
    -- The plan that was in force then. Only one plan can be committed after each.
    replaces      bigint REFERENCES lab_plan,
    what_if       json,
    committed_at  timestamptz,
    committed_by  bigint REFERENCES actor,
    recorded_at   timestamptz NOT NULL DEFAULT now(),
    actor_id      bigint NOT NULL REFERENCES actor,
    CHECK (what_if IS NULL OR committed_at IS NULL)
);
CREATE UNIQUE INDEX lab_plan_has_one_successor ON lab_plan (replaces) NULLS NOT DISTINCT WHERE committed_at IS NOT NULL;
CREATE VIEW plan_in_force AS SELECT id, committed_at FROM lab_plan WHERE committed_at IS NOT NULL ORDER BY id DESC LIMIT 1;

-- A run in a plan, with its terms as they then stood. One that found no place has no equipment; a what-if's equipment
-- need not exist.
CREATE TABLE booking (
    plan_id    bigint REFERENCES lab_plan ON DELETE CASCADE,
    run_id     bigint REFERENCES run,
    panels     integer NOT NULL,
    priority   integer NOT NULL,
    state      text NOT NULL,
    equipment  text COLLATE "C",
    starts_at  timestamptz,
    ends_at    timestamptz,
    due        timestamptz,
    status     text NOT NULL,
    late_hours double precision,
    reason     text,
    PRIMARY KEY (plan_id, run_id)
);
