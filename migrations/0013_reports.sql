-- The content is text, so that the bytes that were hashed are the bytes that are served.
CREATE TABLE report (
    number       bigint PRIMARY KEY CHECK (number > 0),
    model        text COLLATE "C" NOT NULL REFERENCES model,
    control_code text COLLATE "C" NOT NULL,
    verdict      text NOT NULL,
    content      text NOT NULL,
    sha256       text NOT NULL CHECK (sha256 = encode(sha256(convert_to(content, 'UTF8')), 'hex')),
    recorded_at  timestamptz NOT NULL DEFAULT now(),
    actor_id     bigint NOT NULL REFERENCES actor
);
CREATE INDEX report_by_model ON report (model, number);
CALL make_append_only('report');
