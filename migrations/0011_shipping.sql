-- The last number given out for a serial's pattern with its dates filled in, or for an SSCC's prefix.
CREATE TABLE counter (
    name text COLLATE "C" PRIMARY KEY,
    last bigint NOT NULL
);

CREATE TABLE shipment (
    id             text COLLATE "C" PRIMARY KEY,
    customer       text NOT NULL,
    purchase_order text,
    shipped_at     timestamptz,
    recorded_at    timestamptz NOT NULL DEFAULT now(),
    actor_id       bigint NOT NULL REFERENCES actor
);

-- A carton or pallet. The capacity is that of the time when it was opened.
CREATE TABLE package (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    sscc        text COLLATE "C" NOT NULL UNIQUE,
    kind        text NOT NULL CHECK (kind IN ('carton', 'pallet')),
    model       text COLLATE "C" NOT NULL REFERENCES model,
    capacity    integer NOT NULL,
    count       integer NOT NULL DEFAULT 0,
    state       text NOT NULL DEFAULT 'open' CHECK (state IN ('open', 'closed', 'shipped')),
    -- The station that opened it goes on filling it until it is first closed or emptied.
    filled_by   text COLLATE "C",
    closed_at   timestamptz,
    pallet_id   bigint REFERENCES package,
    shipment    text COLLATE "C" REFERENCES shipment,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    CHECK (count BETWEEN 0 AND capacity),
    CHECK (pallet_id IS NULL OR (kind = 'carton' AND shipment IS NULL)),
    CHECK (state <> 'open' OR (pallet_id IS NULL AND shipment IS NULL))
);
CREATE INDEX package_by_pallet ON package (pallet_id) WHERE pallet_id IS NOT NULL;
CREATE INDEX package_by_shipment ON package (shipment) WHERE shipment IS NOT NULL;
CREATE INDEX package_pallets ON package (id) WHERE kind = 'pallet';
CREATE INDEX package_in_house ON package (state, id) WHERE state <> 'shipped';
CREATE INDEX package_being_filled ON package (filled_by, id) WHERE filled_by IS NOT NULL;

ALTER TABLE panel
    ADD carton_id bigint REFERENCES package,
    ADD CHECK ((carton_id IS NULL) OR stage IN ('packed', 'shipped'));
CREATE INDEX panel_by_carton ON panel (carton_id, control_code) WHERE carton_id IS NOT NULL;

-- What has left for each customer, whose name is in small letters here, in the order of a packing list.
CREATE TABLE shipped_panel (
    customer text COLLATE "C",
    panel_id bigint REFERENCES panel,
    PRIMARY KEY (customer, panel_id)
);
CALL make_append_only('shipped_panel');

CREATE TABLE package_event (
    package_id  bigint REFERENCES package,
    id          bigint GENERATED ALWAYS AS IDENTITY,
    type        text NOT NULL,
    at          timestamptz NOT NULL,
    summary     text NOT NULL,
    detail      jsonb NOT NULL,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor,
    PRIMARY KEY (package_id, id)
);
CALL make_append_only('package_event');

-- With a host, a server drives it; with a station, that station does.
CREATE TABLE printer (
    id               text COLLATE "C" PRIMARY KEY,
    name             text,
    dpi              integer NOT NULL,
    host             text,
    port             integer NOT NULL,
    station          text COLLATE "C" REFERENCES station,
    has_no_status    boolean NOT NULL,
    patience_seconds double precision NOT NULL,
    retired          boolean NOT NULL,
    -- Until then one server has it to itself.
    taken_until      timestamptz NOT NULL DEFAULT '-infinity',
    -- It may still hold a label that was given up.
    must_cancel      boolean NOT NULL DEFAULT false,
    obstacle         text,
    checked_at       timestamptz,
    CHECK ((host IS NULL) <> (station IS NULL))
);
CREATE UNIQUE INDEX printer_in_any_case ON printer (upper(id));

-- Each change of state is in the history of its panel or package too.
CREATE TABLE print_job (
    id                bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    printer           text COLLATE "C" NOT NULL REFERENCES printer,
    panel_id          bigint REFERENCES panel,
    package_id        bigint REFERENCES package,
    subject           text COLLATE "C" NOT NULL,
    template          text COLLATE "C" NOT NULL,
    template_revision integer,
    -- A subject has one label of each: a shipping label or a package's of whichever template, or else the template.
    kind              text COLLATE "C" NOT NULL,
    label_values      json NOT NULL,
    -- Dropped as it is sent, so that nothing can send it again.
    zpl               text,
    state             text NOT NULL CHECK (state IN ('queued', 'sent', 'confirmed', 'failed', 'unknown')),
    detail            text,
    reason            text,
    -- While it is being sent: after this time nobody will report on it.
    report_due_at     timestamptz,
    verified_at       timestamptz,
    recorded_at       timestamptz NOT NULL DEFAULT now(),
    actor_id          bigint NOT NULL REFERENCES actor,
    CHECK ((panel_id IS NULL) <> (package_id IS NULL)),
    CHECK ((zpl IS NOT NULL) = (state = 'queued'))
);
CREATE INDEX print_job_by_subject ON print_job (subject, id);
CREATE INDEX print_job_by_block ON print_job ((id >> 12), printer, state);
CREATE INDEX print_job_amiss ON print_job ((id >> 12), id) WHERE state IN ('failed', 'unknown');
CREATE INDEX print_job_open ON print_job (printer, state, id) WHERE state IN ('queued', 'unknown');
CREATE UNIQUE INDEX print_job_one_at_a_time ON print_job (printer) WHERE report_due_at IS NOT NULL;
CREATE UNIQUE INDEX print_job_one_open ON print_job (subject, kind)
    WHERE state IN ('queued', 'unknown') OR report_due_at IS NOT NULL;
