ALTER TABLE run_event
    ADD luminance_cd_m2 double precision CHECK (luminance_cd_m2 > 0 AND luminance_cd_m2 < 'Infinity'),
    ADD CHECK ((type = 'readout') = (luminance_cd_m2 IS NOT NULL));

-- Life data from outside the lab's runs, such as field returns. It is analysed on its own, and enters no verdict.
CREATE TABLE life_data_set (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    model       text COLLATE "C" NOT NULL REFERENCES model,
    name        text NOT NULL,
    units       double precision NOT NULL,
    failures    double precision NOT NULL,
    -- Objects with lower, upper, count, and any stresses and cause.
    content     json NOT NULL,
    recorded_at timestamptz NOT NULL DEFAULT now(),
    actor_id    bigint NOT NULL REFERENCES actor,
    UNIQUE (model, name)
);
CALL make_append_only('life_data_set');
