-- The evidence is `records`, `checkpoints` and `evidence`. The other tables can be derived from those, or hold the
-- state of work in hand. Triggers only stop accidents: it is the hashes that show tampering.

CREATE TABLE settings (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE chains (
    chain  INTEGER PRIMARY KEY,
    kind   TEXT NOT NULL,
    name   TEXT NOT NULL,
    length INTEGER NOT NULL
) STRICT;

-- `entry` and `body` are the canonical texts that were hashed. The columns before them repeat parts of the entry.
CREATE TABLE records (
    idx        INTEGER PRIMARY KEY,
    chain      INTEGER NOT NULL REFERENCES chains,
    seq        INTEGER NOT NULL,
    type       TEXT NOT NULL,
    date       TEXT,
    supersedes INTEGER,
    hash       BLOB NOT NULL,
    hash3      BLOB NOT NULL,
    signature  BLOB NOT NULL,
    entry      TEXT NOT NULL,
    body       TEXT NOT NULL,
    UNIQUE (chain, seq)
) STRICT;

CREATE INDEX records_by_date ON records (chain, date, seq);
CREATE INDEX records_correcting ON records (chain, supersedes) WHERE supersedes IS NOT NULL;
CREATE INDEX records_renaming ON records (chain, seq) WHERE type = 'chain_renamed';

-- For each leaf of the log tree: its hash, then the hash of each subtree that it completes, 48 bytes each.
CREATE TABLE tree (
    idx    INTEGER PRIMARY KEY,
    hashes BLOB NOT NULL
) STRICT;

CREATE TABLE checkpoints (
    size INTEGER PRIMARY KEY,
    note TEXT NOT NULL
) STRICT;

-- A chain's head, at each checkpoint by which it had grown. With these, a cut chain can be named, and not only noticed.
CREATE TABLE heads (
    chain  INTEGER NOT NULL REFERENCES chains,
    size   INTEGER NOT NULL REFERENCES checkpoints,
    length INTEGER NOT NULL,
    hash   BLOB NOT NULL,
    hash3  BLOB NOT NULL,
    PRIMARY KEY (chain, size)
) STRICT, WITHOUT ROWID;

CREATE INDEX heads_by_size ON heads (size);

-- `bytes` is the witness's reply, as received. The columns after it are what checking it found at that time.
CREATE TABLE evidence (
    id           INTEGER PRIMARY KEY,
    size         INTEGER NOT NULL REFERENCES checkpoints,
    layer        TEXT NOT NULL,
    endpoint     TEXT NOT NULL,
    name         TEXT NOT NULL,
    bytes        BLOB NOT NULL,
    certificates TEXT,
    witness      TEXT,
    time         TEXT,
    trusted      INTEGER NOT NULL
) STRICT;

CREATE INDEX evidence_by_size ON evidence (size);

-- Where each checkpoint stands with each endpoint.
CREATE TABLE anchors (
    size     INTEGER NOT NULL REFERENCES checkpoints,
    layer    TEXT NOT NULL,
    endpoint TEXT NOT NULL,
    name     TEXT NOT NULL,
    state    TEXT NOT NULL,
    failures INTEGER NOT NULL,
    evidence INTEGER REFERENCES evidence,
    error    TEXT,
    PRIMARY KEY (size, layer, endpoint)
) STRICT, WITHOUT ROWID;

-- Every attempt and every change of state, with the state that it led to.
CREATE TABLE attempts (
    id       INTEGER PRIMARY KEY,
    size     INTEGER NOT NULL REFERENCES checkpoints,
    layer    TEXT NOT NULL,
    endpoint TEXT NOT NULL,
    at       TEXT NOT NULL,
    sent     INTEGER NOT NULL,
    state    TEXT NOT NULL,
    error    TEXT
) STRICT;

CREATE INDEX attempts_by_size ON attempts (size);

-- `INSERT OR REPLACE` passes delete triggers, so an insert that would overwrite has a trigger of its own.
CREATE TRIGGER records_no_update BEFORE UPDATE ON records
BEGIN SELECT RAISE(ABORT, 'records can only be added to'); END;
CREATE TRIGGER records_no_delete BEFORE DELETE ON records
BEGIN SELECT RAISE(ABORT, 'records can only be added to'); END;
CREATE TRIGGER records_no_overwrite BEFORE INSERT ON records
WHEN EXISTS (SELECT 1 FROM records WHERE idx = new.idx OR (chain = new.chain AND seq = new.seq))
BEGIN SELECT RAISE(ABORT, 'records can only be added to'); END;

CREATE TRIGGER checkpoints_no_update BEFORE UPDATE ON checkpoints
BEGIN SELECT RAISE(ABORT, 'checkpoints can only be added to'); END;
CREATE TRIGGER checkpoints_no_delete BEFORE DELETE ON checkpoints
BEGIN SELECT RAISE(ABORT, 'checkpoints can only be added to'); END;
CREATE TRIGGER checkpoints_no_overwrite BEFORE INSERT ON checkpoints
WHEN EXISTS (SELECT 1 FROM checkpoints WHERE size = new.size)
BEGIN SELECT RAISE(ABORT, 'checkpoints can only be added to'); END;

CREATE TRIGGER evidence_no_update BEFORE UPDATE ON evidence
BEGIN SELECT RAISE(ABORT, 'evidence can only be added to'); END;
CREATE TRIGGER evidence_no_delete BEFORE DELETE ON evidence
BEGIN SELECT RAISE(ABORT, 'evidence can only be added to'); END;
CREATE TRIGGER evidence_no_overwrite BEFORE INSERT ON evidence
WHEN EXISTS (SELECT 1 FROM evidence WHERE id = new.id)
BEGIN SELECT RAISE(ABORT, 'evidence can only be added to'); END;
