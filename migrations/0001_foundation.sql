CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE 'history is appended, never edited: % on % is refused', TG_OP, TG_TABLE_NAME;
END $$;

CREATE PROCEDURE make_append_only(history regclass) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %s'
                   ' FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()', history);
END $$;

-- Facts about the whole installation, in one row.
CREATE TABLE installation (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    is_demo  boolean NOT NULL DEFAULT false,
    -- New after each change to a token or document, so that a server knows whether what it remembers still holds.
    setup_version uuid NOT NULL DEFAULT gen_random_uuid()
);
INSERT INTO installation DEFAULT VALUES;

CREATE FUNCTION renew_setup_version() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE installation SET setup_version = DEFAULT;
    RETURN NULL;
END $$;

CREATE FUNCTION fail_assumption() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    RAISE 'what the server assumed does not hold; it will look, and begin again' USING ERRCODE = 'PP001';
END $$;

-- Whoever makes a write: a token, someone at the server's command line, or the program itself.
CREATE TABLE actor (
    id   bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind text NOT NULL CHECK (kind IN ('token', 'command', 'program')),
    name text NOT NULL
);
CREATE UNIQUE INDEX actor_name_once ON actor (kind, name) WHERE kind <> 'token';
CALL make_append_only('actor');

CREATE TABLE token (
    id         bigint PRIMARY KEY REFERENCES actor,
    role       text NOT NULL CHECK (role IN ('viewer', 'station', 'engineer', 'admin')),
    hash       bytea NOT NULL UNIQUE,
    created_at timestamptz NOT NULL DEFAULT now(),
    created_by bigint NOT NULL REFERENCES actor,
    revoked_at timestamptz,
    revoked_by bigint REFERENCES actor,
    CHECK ((revoked_at IS NULL) = (revoked_by IS NULL))
);
CREATE TRIGGER setup_changed AFTER INSERT OR UPDATE OR DELETE ON token FOR EACH ROW EXECUTE FUNCTION renew_setup_version();

-- Changes to the set-up and corrections. The daily records carry their actor themselves.
CREATE TABLE audit (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    action      text NOT NULL,
    subject     text NOT NULL,
    summary     text NOT NULL,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor
);
CALL make_append_only('audit');

-- Every revision of every part of the set-up, such as a model or its test plan. The highest is the one in force.
CREATE TABLE document (
    kind        text COLLATE "C",
    id          text COLLATE "C",
    revision    integer CHECK (revision > 0),
    content     json NOT NULL,
    reason      text,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor,
    PRIMARY KEY (kind, id, revision)
);
CREATE UNIQUE INDEX document_in_any_case ON document (kind, upper(id), revision);
CALL make_append_only('document');
CREATE TRIGGER setup_changed AFTER INSERT ON document FOR EACH ROW EXECUTE FUNCTION renew_setup_version();

-- By the actor's name, so that a station whose token was replaced can still repeat a write safely.
CREATE TABLE idempotency_key (
    actor_name  text COLLATE "C",
    key         text COLLATE "C",
    fingerprint bytea NOT NULL,
    status      smallint NOT NULL,
    location    text,
    body        text NOT NULL,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (actor_name, key)
);
CREATE INDEX idempotency_key_by_age ON idempotency_key (recorded_at);
