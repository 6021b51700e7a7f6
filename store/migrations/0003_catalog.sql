-- One operation on our own records: an import, a merge, a save in the editor.
CREATE TABLE own_changes (
    id      INTEGER PRIMARY KEY,
    made_at INTEGER NOT NULL,
    author  TEXT NOT NULL,
    action  TEXT NOT NULL
);

-- Every version of our own records. The newest has no content here: that is the record itself.
CREATE TABLE own_versions (
    record_id   INTEGER NOT NULL,
    number      INTEGER NOT NULL,
    change_id   INTEGER NOT NULL,
    content_id  INTEGER,
    PRIMARY KEY (record_id, number)
) WITHOUT ROWID;

CREATE TABLE own_contents (
    id          INTEGER PRIMARY KEY,
    state       TEXT NOT NULL,
    sets        TEXT NOT NULL,
    description TEXT NOT NULL
);

-- Who made each part-of or succession link that our records hold. Either end may be unknown or another's.
CREATE TABLE own_links (
    id        INTEGER PRIMARY KEY,
    kind      TEXT NOT NULL,
    upper_key TEXT NOT NULL,    -- the folded ISCI of the whole, or of the earlier collection
    lower_key TEXT NOT NULL,    -- that of the part, or of the later one
    makers    INTEGER NOT NULL, -- a sum: 1 the upper end, 2 the lower end, 4 an operation
    UNIQUE (upper_key, kind, lower_key)
);
CREATE INDEX own_links_by_lower ON own_links (lower_key, kind);

-- Records that an operation made and that no import has named since.
CREATE TABLE own_unlisted (key TEXT PRIMARY KEY) WITHOUT ROWID;
