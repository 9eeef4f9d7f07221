ALTER TABLE actor DROP CONSTRAINT actor_kind_check, ADD CHECK (kind IN ('token', 'command', 'program', 'user'));
CREATE UNIQUE INDEX user_name_in_any_case ON actor (lower(name COLLATE "C")) WHERE kind = 'user';

CREATE TABLE user_account (
    id            bigint PRIMARY KEY REFERENCES actor,
    role          text NOT NULL CHECK (role IN ('viewer', 'station', 'engineer', 'admin')),
    password_hash text NOT NULL,
    disabled      boolean NOT NULL,
    created_at    timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE session (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    user_id    bigint NOT NULL REFERENCES user_account,
    hash       bytea NOT NULL UNIQUE,
    -- How long it outlasts its last use.
    lifetime   interval NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX session_by_user ON session (user_id);

-- Tries at a name since its last good one, whether or not a user has it. Hashed, since people type passwords there.
CREATE TABLE password_guess (
    name_hash bytea PRIMARY KEY,
    count     integer NOT NULL,
    next_at   timestamptz NOT NULL
);
