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

-- One request for a witness's word on one checkpoint, and where it stands. These rows are also the queue of work.
CREATE TABLE anchors (
    id        INTEGER PRIMARY KEY,
    size      INTEGER NOT NULL REFERENCES checkpoints,
    layer     TEXT NOT NULL,
    endpoint  TEXT NOT NULL,
    name      TEXT NOT NULL,
    state     TEXT NOT NULL DEFAULT 'pending',
    queued_at TEXT NOT NULL,
    -- When to try or poll next. Null when there is nothing left to do.
    next_at   TEXT,
    failures  INTEGER NOT NULL DEFAULT 0,
    error     TEXT,
    -- A later request took its place. Whatever evidence it has still counts.
    replaced  INTEGER NOT NULL DEFAULT 0,
    evidence  INTEGER REFERENCES evidence,
    payment   INTEGER REFERENCES payments,
    witness   TEXT,
    time      TEXT,
    -- Whether it gave trusted time when it arrived, and whether it did when it was last checked.
    gave_time INTEGER NOT NULL DEFAULT 0,
    trusted   INTEGER NOT NULL DEFAULT 0,
    unreachable INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE INDEX anchors_by_size ON anchors (size);
CREATE INDEX anchors_waiting ON anchors (next_at) WHERE next_at IS NOT NULL;

-- `bytes` is a timestamp reply as received, an .ots proof, or an EVM receipt file. `support` is the certificate
-- chain in PEM, or the block headers as JSON. An upgrade or a reorganisation adds a row.
CREATE TABLE evidence (
    id      INTEGER PRIMARY KEY,
    anchor  INTEGER NOT NULL REFERENCES anchors,
    bytes   BLOB NOT NULL,
    support TEXT NOT NULL
) STRICT;

-- Every attempt and every change of state, with the state that it led to. `sent` says that a request went out,
-- and `failed` that `note` tells of a fault and not of a wait.
CREATE TABLE attempts (
    id     INTEGER PRIMARY KEY,
    anchor INTEGER NOT NULL REFERENCES anchors,
    at     TEXT NOT NULL,
    sent   INTEGER NOT NULL,
    state  TEXT NOT NULL,
    failed INTEGER NOT NULL,
    note   TEXT
) STRICT;

CREATE INDEX attempts_by_anchor ON attempts (anchor);

-- One use of a wallet's nonce. It is stored before anything is sent, so that a restart never pays twice.
CREATE TABLE payments (
    id       INTEGER PRIMARY KEY,
    chain_id INTEGER NOT NULL,
    nonce    INTEGER NOT NULL,
    -- Null when it deploys a contract.
    contract TEXT,
    input    BLOB NOT NULL,
    gas      INTEGER NOT NULL,
    open     INTEGER NOT NULL DEFAULT 1
) STRICT;

-- Each transaction signed for a payment. Any one of them may be the one that is mined. Fees are in wei.
CREATE TABLE transactions (
    id      INTEGER PRIMARY KEY,
    payment INTEGER NOT NULL REFERENCES payments,
    hash    TEXT NOT NULL,
    raw     BLOB NOT NULL,
    tip     INTEGER NOT NULL,
    cap     INTEGER NOT NULL,
    at      TEXT NOT NULL
) STRICT;

-- An alteration that was found. It stays in view until a person acknowledges it, even if the bytes are put back.
CREATE TABLE alerts (
    id           INTEGER PRIMARY KEY,
    at           TEXT NOT NULL,
    message      TEXT NOT NULL,
    announced    INTEGER NOT NULL DEFAULT 0,
    acknowledged INTEGER NOT NULL DEFAULT 0
) STRICT;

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
