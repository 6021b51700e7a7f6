-- What the harvester knows about a source. Times are Unix seconds.

CREATE TABLE source_settings (
    source_id    INTEGER PRIMARY KEY REFERENCES sources (id) ON DELETE CASCADE,
    settings     TEXT    NOT NULL,           -- SourceSettings as JSON
    generation   INTEGER NOT NULL DEFAULT 0, -- counts changes to what is harvested
    paused       INTEGER NOT NULL DEFAULT 0,
    next_run     INTEGER NOT NULL DEFAULT 0,
    planned      INTEGER NOT NULL DEFAULT 0, -- when next_run was worked out
    not_before   INTEGER NOT NULL DEFAULT 0, -- the end of a ban
    last_success INTEGER NOT NULL DEFAULT 0,
    failures     INTEGER NOT NULL DEFAULT 0
);

CREATE TABLE source_progress (
    source_id INTEGER PRIMARY KEY REFERENCES sources (id) ON DELETE CASCADE,
    progress  TEXT NOT NULL -- Progress as JSON
);

-- The records that the pass under way has met: a row for each page, 8 bytes a record.
CREATE TABLE seen_pages (
    source_id INTEGER NOT NULL REFERENCES sources (id) ON DELETE CASCADE,
    marks     BLOB    NOT NULL
);
CREATE INDEX seen_pages_by_source ON seen_pages (source_id);

-- Records that a source no longer lists, too many to delete without approval.
CREATE TABLE held_deletions (
    source_id  INTEGER NOT NULL REFERENCES sources (id) ON DELETE CASCADE,
    identifier TEXT    NOT NULL,
    PRIMARY KEY (source_id, identifier)
) WITHOUT ROWID;

CREATE TABLE runs (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    source_id INTEGER NOT NULL REFERENCES sources (id) ON DELETE CASCADE,
    status    TEXT    NOT NULL,
    account   TEXT    NOT NULL -- Run as JSON
);
CREATE INDEX runs_by_source ON runs (source_id, id);
