-- Times are Unix seconds. Lists in one column are separated by line feeds.

CREATE TABLE settings (
    id            INTEGER PRIMARY KEY CHECK (id = 1),
    name          TEXT NOT NULL DEFAULT '',
    admin_email   TEXT NOT NULL DEFAULT '',
    domain        TEXT NOT NULL DEFAULT '',
    public_url    TEXT NOT NULL DEFAULT '',
    language      TEXT NOT NULL DEFAULT '',
    isils         TEXT NOT NULL DEFAULT '',
    served_url    TEXT NOT NULL DEFAULT '',
    rules_version INTEGER NOT NULL DEFAULT 0,
    created_at    INTEGER NOT NULL
);

-- Every root URL that this database was served at, to know our own records when they come back.
CREATE TABLE served_urls (url TEXT PRIMARY KEY) WITHOUT ROWID;

CREATE TABLE sources (
    id    INTEGER PRIMARY KEY AUTOINCREMENT,
    name  TEXT NOT NULL UNIQUE COLLATE NOCASE,
    url   TEXT NOT NULL,
    isils TEXT NOT NULL
);

-- What is compared and chosen by. It is kept narrow, so that scanning and touching it is cheap.
CREATE TABLE records (
    id                INTEGER PRIMARY KEY,
    source_id         INTEGER NOT NULL, -- 0 for our own
    identifier        TEXT NOT NULL,    -- for our own, the folded ISCI
    datestamp         INTEGER NOT NULL,
    state             TEXT NOT NULL,
    entry_key         TEXT,             -- the folded ISCI, else source_id/identifier; NULL if nothing is described
    hash              INTEGER NOT NULL, -- of the record as it came
    version           INTEGER NOT NULL, -- a hash of all that would be served of it
    hops              INTEGER NOT NULL, -- aggregators between us and its origin
    echo              INTEGER NOT NULL,
    claimed_after     INTEGER,          -- if it took up entry_key late: the newest record's id at that time
    UNIQUE (source_id, identifier)
);
CREATE INDEX records_by_entry ON records (entry_key);

CREATE TABLE record_bodies (
    record_id         INTEGER PRIMARY KEY,
    isci              TEXT NOT NULL,
    sets              TEXT NOT NULL,
    description       TEXT NOT NULL,    -- key, language, scheme and text of each value, ended by U+001F
    findings          TEXT NOT NULL,    -- JSON, or empty
    earlier_findings  TEXT NOT NULL DEFAULT '',
    run               INTEGER NOT NULL,
    entered_at        INTEGER NOT NULL, -- when it was first stored
    harvested_at      INTEGER NOT NULL,
    version_datestamp INTEGER NOT NULL, -- the source's datestamp at harvested_at
    namespace         TEXT NOT NULL,
    altered           INTEGER NOT NULL,
    origins           TEXT NOT NULL,    -- JSON, or empty
    broken            BLOB,
    payload           BLOB
);

-- A way of being classified. Many entries share one, so sets and facets cost no row per entry.
CREATE TABLE profiles (
    id         INTEGER PRIMARY KEY,
    deleted    INTEGER NOT NULL,
    dccap      INTEGER NOT NULL, -- is, or once was, offered as DCCAP
    isil       TEXT NOT NULL,
    languages  TEXT NOT NULL,
    item_types TEXT NOT NULL,
    sources    TEXT NOT NULL,
    sets       TEXT NOT NULL,
    UNIQUE (isil, languages, item_types, sources, sets, deleted, dccap)
);

-- A profile's sets and all their ancestors.
CREATE TABLE profile_sets (
    spec       TEXT NOT NULL,
    profile_id INTEGER NOT NULL,
    PRIMARY KEY (spec, profile_id)
) WITHOUT ROWID;

CREATE TABLE set_names (spec TEXT PRIMARY KEY, name TEXT NOT NULL) WITHOUT ROWID;

-- Each ISIL in the spelling that was seen first.
CREATE TABLE organisations (isil TEXT PRIMARY KEY COLLATE NOCASE) WITHOUT ROWID;

-- What is served and searched. An entry that changes gets a new seq; none is ever removed.
CREATE TABLE entries (
    seq         INTEGER PRIMARY KEY,
    key         TEXT NOT NULL UNIQUE,
    name        TEXT NOT NULL,   -- the local part of its OAI identifier, fixed for good
    record_id   INTEGER,         -- the preferred record; for a tombstone, the one that last described it
    profile_id  INTEGER NOT NULL,
    fingerprint INTEGER NOT NULL,
    sort_title  TEXT NOT NULL
);
CREATE INDEX entries_by_profile ON entries (profile_id);

-- A committed run of seqs. It is stamped only after the commit, once readers can see it.
CREATE TABLE changes (last_seq INTEGER PRIMARY KEY, stamped_at INTEGER);
CREATE INDEX changes_by_stamp ON changes (stamped_at);

-- The ISCIs that an entry names in its relations.
CREATE TABLE links (
    seq        INTEGER NOT NULL,
    property   TEXT NOT NULL,
    target_key TEXT NOT NULL,
    PRIMARY KEY (seq, property, target_key)
) WITHOUT ROWID;
CREATE INDEX links_by_target ON links (target_key, property);

-- Folded words of live entries; docid is the entry's seq.
CREATE VIRTUAL TABLE search USING fts4(title, text, matchinfo=fts3);

-- The profile of each seq in a change, four bytes each, little-endian. A search counts
-- its hits by facet from these, since a look-up in entries for each hit is too slow.
CREATE TABLE search_profiles (last_seq INTEGER PRIMARY KEY, profile_ids BLOB NOT NULL);
