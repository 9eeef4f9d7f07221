-- `subject` tells the alerts of one kind apart. One about a single moment has that moment as its `cleared_at` too.
CREATE TABLE alert (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind            text NOT NULL,
    subject         text COLLATE "C" NOT NULL,
    at              timestamptz NOT NULL,
    cleared_at      timestamptz CHECK (cleared_at >= at),
    summary         text NOT NULL,
    equipment       text COLLATE "C",
    run             bigint,
    model           text COLLATE "C",
    panel           text COLLATE "C",
    raised_at       timestamptz NOT NULL DEFAULT now(),
    acknowledged_at timestamptz,
    acknowledged_by bigint REFERENCES actor,
    note            text
);
CREATE INDEX alert_by_subject ON alert (kind, subject, at);
CREATE INDEX alert_unacknowledged ON alert (id) WHERE acknowledged_at IS NULL;
CREATE INDEX alert_lasting ON alert (kind, subject) WHERE cleared_at IS NULL;

-- The secret is kept as it is, since every message is signed with it.
CREATE TABLE webhook (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    url         text NOT NULL,
    kinds       text[] NOT NULL,
    secret      text NOT NULL,
    removed_at  timestamptz,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor
);

-- The outbox. A server claims a row by moving its `next_attempt_at` past the time that an attempt can take.
CREATE TABLE delivery (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    webhook_id      bigint NOT NULL REFERENCES webhook,
    alert_id        bigint NOT NULL REFERENCES alert,
    message_id      uuid NOT NULL DEFAULT gen_random_uuid(),
    state           text NOT NULL DEFAULT 'waiting' CHECK (state IN ('waiting', 'delivered', 'failed')),
    attempts        integer NOT NULL DEFAULT 0,
    next_attempt_at timestamptz NOT NULL DEFAULT now(),
    last_attempt_at timestamptz,
    last_error      text
);
CREATE INDEX delivery_by_webhook ON delivery (webhook_id, id);
CREATE INDEX delivery_waiting ON delivery (webhook_id, next_attempt_at, id) WHERE state = 'waiting';
