-- The mirror. Whoever runs this owns the tables and could change them, so no workstation should use that role.
-- A released version of this file is never edited. A later one adds to it, and raises `format`.

CREATE SCHEMA tailproof;
SET LOCAL search_path = tailproof;

CREATE TABLE format AS SELECT 1 AS v;

CREATE TABLE workspaces (
    number   integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    id       text NOT NULL UNIQUE CHECK (id ~ '^[0-9a-f]{32}$'),
    operator text NOT NULL,
    -- The role that first synced it, and the only one that may add to it.
    owner    name NOT NULL DEFAULT current_user
);

-- `subtrees` is the record's leaf, and then each subtree of the log tree that it completes.
CREATE TABLE records (
    workspace   integer NOT NULL,
    idx         bigint NOT NULL CHECK (idx >= 0),
    received_at timestamptz NOT NULL DEFAULT now(),
    previous    bytea,
    hash        bytea NOT NULL,
    hash3       bytea NOT NULL,
    signature   bytea NOT NULL,
    subtrees    bytea NOT NULL,
    entry       text NOT NULL,
    body        text NOT NULL,
    PRIMARY KEY (workspace, idx)
);
CREATE INDEX ON records (substr(hash, 1, 8));

CREATE TABLE checkpoints (
    workspace integer NOT NULL,
    size      bigint NOT NULL,
    note      text NOT NULL,
    PRIMARY KEY (workspace, size)
);

-- An anchor gets another row each time that its state or its evidence changes. `digest` is of all the rest.
CREATE TABLE anchors (
    id        bigint GENERATED ALWAYS AS IDENTITY,
    workspace integer NOT NULL,
    digest    bytea NOT NULL,
    size      bigint NOT NULL,
    layer     text NOT NULL,
    endpoint  text NOT NULL,
    queued_at text NOT NULL,
    name      text NOT NULL,
    state     text NOT NULL,
    witness   text,
    time      text,
    bytes     bytea NOT NULL,
    support   text NOT NULL,
    confirmed boolean GENERATED ALWAYS AS (state IN ('confirmed', 'verified', 'expired')) STORED,
    PRIMARY KEY (workspace, digest),
    FOREIGN KEY (workspace, size) REFERENCES checkpoints
);
CREATE INDEX ON anchors (workspace, size);

-- Attachments and imported files, in parts of 1 MiB. The last part is the one that is shorter, and may be empty.
CREATE TABLE files (
    workspace integer NOT NULL,
    sha384    bytea NOT NULL,
    part      integer NOT NULL,
    bytes     bytea NOT NULL,
    PRIMARY KEY (workspace, sha384, part)
);

CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% can only be added to', TG_TABLE_NAME;
END $$;

-- With this and the primary key, a log can only grow at its end.
CREATE FUNCTION leave_no_gap() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (
        SELECT FROM (SELECT workspace, min(idx) AS first, max(idx) - min(idx) + 1 = count(*) AS whole FROM added GROUP BY 1) run
        WHERE NOT whole OR (first > 0 AND NOT EXISTS (
            SELECT FROM tailproof.records WHERE workspace = run.workspace AND idx = first - 1))
    ) THEN
        RAISE EXCEPTION 'records can only be added at the end of a log';
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER leave_no_gap AFTER INSERT ON records REFERENCING NEW TABLE AS added EXECUTE FUNCTION leave_no_gap();

DO $$
DECLARE
    each_name text;
BEGIN
    FOREACH each_name IN ARRAY ARRAY['tailproof_prover', 'tailproof_reader', 'tailproof_writer'] LOOP
        IF to_regrole(each_name) IS NULL THEN
            EXECUTE format('CREATE ROLE %I', each_name);
        END IF;
    END LOOP;
    FOREACH each_name IN ARRAY ARRAY['workspaces', 'records', 'checkpoints', 'anchors', 'files'] LOOP
        EXECUTE format('CREATE TRIGGER only_add BEFORE UPDATE OR DELETE OR TRUNCATE ON %I EXECUTE FUNCTION refuse()', each_name);
        EXECUTE format('ALTER TABLE %I ENABLE ROW LEVEL SECURITY', each_name);
        EXECUTE format('CREATE POLICY read_all ON %I FOR SELECT USING (true)', each_name);
        EXECUTE format('CREATE POLICY add_own ON %I FOR INSERT WITH CHECK (%s)', each_name, CASE each_name
            WHEN 'workspaces' THEN 'owner = current_user'
            ELSE 'workspace IN (SELECT number FROM workspaces WHERE owner = current_user)' END);
    END LOOP;
END $$;

GRANT USAGE ON SCHEMA tailproof TO tailproof_prover, tailproof_reader, tailproof_writer;
GRANT SELECT ON format, workspaces, checkpoints, anchors TO tailproof_prover;
GRANT SELECT (workspace, idx, received_at, previous, hash, hash3, signature, subtrees, entry) ON records TO tailproof_prover;
GRANT SELECT ON ALL TABLES IN SCHEMA tailproof TO tailproof_reader, tailproof_writer;
GRANT INSERT (id, operator) ON workspaces TO tailproof_writer;
GRANT INSERT (workspace, idx, previous, hash, hash3, signature, subtrees, entry, body) ON records TO tailproof_writer;
GRANT INSERT (workspace, digest, size, layer, endpoint, queued_at, name, state, witness, time, bytes, support)
    ON anchors TO tailproof_writer;
GRANT INSERT ON checkpoints, files TO tailproof_writer;
