CREATE TABLE model (
    id text COLLATE "C" PRIMARY KEY
);
CREATE UNIQUE INDEX model_id_in_any_case ON model (upper(id));
