CREATE TABLE meta (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- Counts changes to sources, canvases and files, so that a window knows when to read them again.
CREATE TABLE library_version (number INTEGER NOT NULL) STRICT;
INSERT INTO library_version VALUES (0);

CREATE TABLE files (
    key INTEGER PRIMARY KEY AUTOINCREMENT,
    -- Relative to the project's folder where it can be, with forward slashes.
    path TEXT NOT NULL,
    -- Where it was last seen, for when the project has moved without it.
    absolute_path TEXT NOT NULL,
    size INTEGER NOT NULL,
    modified INTEGER NOT NULL,
    -- SHA-256 in base64url. NULL until it has been computed.
    digest TEXT,
    changed INTEGER NOT NULL DEFAULT 0 CHECK (changed IN (0, 1))
) STRICT;
CREATE INDEX files_by_path ON files (path);
CREATE INDEX files_by_digest ON files (digest);

CREATE TABLE sources (
    key INTEGER PRIMARY KEY AUTOINCREMENT,
    parent INTEGER REFERENCES sources,
    kind TEXT NOT NULL,
    label TEXT NOT NULL,
    location TEXT NOT NULL UNIQUE,
    details TEXT,
    loaded INTEGER NOT NULL DEFAULT 1 CHECK (loaded IN (0, 1)),
    removed INTEGER NOT NULL DEFAULT 0 CHECK (removed IN (0, 1))
) STRICT;

CREATE TABLE canvases (
    key INTEGER PRIMARY KEY AUTOINCREMENT,
    iri TEXT NOT NULL UNIQUE,
    source INTEGER NOT NULL REFERENCES sources,
    label TEXT NOT NULL,
    kind TEXT NOT NULL,
    width REAL CHECK (width > 0),
    height REAL CHECK (height > 0),
    duration REAL CHECK (duration >= 0),
    file INTEGER REFERENCES files,
    page INTEGER NOT NULL DEFAULT 0,
    -- What a IIIF canvas is painted with, as JSON.
    content TEXT,
    -- Its file says where on the Earth it lies.
    placed INTEGER NOT NULL DEFAULT 0 CHECK (placed IN (0, 1)),
    kept INTEGER NOT NULL DEFAULT 0 CHECK (kept IN (0, 1)),
    -- The canvas that this one turned out to be. Its annotations are shown there.
    same_as INTEGER REFERENCES canvases,
    annotations INTEGER NOT NULL DEFAULT 0 CHECK (annotations >= 0)
) STRICT;
CREATE INDEX canvases_by_source ON canvases (source);
CREATE INDEX canvases_by_file ON canvases (file);

-- Manifests may share canvases.
CREATE TABLE pages (
    source INTEGER NOT NULL REFERENCES sources,
    position INTEGER NOT NULL,
    canvas INTEGER NOT NULL REFERENCES canvases,
    PRIMARY KEY (source, position)
) STRICT, WITHOUT ROWID;

-- One thing that a person did, or that a sync brought.
CREATE TABLE changes (
    key INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    time TEXT NOT NULL,
    author TEXT,
    gesture TEXT,
    -- NULL if it is not a step that can be undone or redone.
    step TEXT CHECK (step IN ('done', 'undone')),
    -- What it did besides writing revisions, as JSON.
    effect TEXT
) STRICT;
CREATE INDEX changes_by_step ON changes (step, key) WHERE step IS NOT NULL;

CREATE TABLE annotations (
    key INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    -- The id that its own format gives it, if that is no IRI.
    alias TEXT,
    head INTEGER NOT NULL,
    state TEXT NOT NULL CHECK (state IN ('live', 'trashed', 'withdrawn'))
) STRICT;
CREATE INDEX annotations_by_alias ON annotations (alias) WHERE alias IS NOT NULL;
CREATE INDEX annotations_in_trash ON annotations (head) WHERE state = 'trashed';

-- Records as other tools wrote them.
CREATE TABLE originals (
    key INTEGER PRIMARY KEY,
    format TEXT NOT NULL,
    alias TEXT,
    json TEXT NOT NULL
) STRICT;

-- The log. An annotation is its `head` revision, and `previous` leads back through its history.
CREATE TABLE revisions (
    key INTEGER PRIMARY KEY AUTOINCREMENT,
    annotation INTEGER NOT NULL,
    change INTEGER NOT NULL REFERENCES changes,
    previous INTEGER,
    state TEXT NOT NULL CHECK (state IN ('live', 'trashed', 'withdrawn')),
    -- The key of each target's canvas, as a JSON array.
    canvases TEXT NOT NULL,
    original INTEGER REFERENCES originals,
    -- Whether the original says all that the model does.
    original_is_current INTEGER NOT NULL CHECK (original_is_current IN (0, 1)),
    model TEXT NOT NULL
) STRICT;
CREATE INDEX revisions_by_change ON revisions (change);

-- Derived from the live annotations' head revisions.
CREATE TABLE placements (
    canvas INTEGER NOT NULL REFERENCES canvases,
    annotation INTEGER NOT NULL,
    PRIMARY KEY (canvas, annotation)
) STRICT, WITHOUT ROWID;

CREATE TABLE marks (
    mark TEXT NOT NULL,
    annotation INTEGER NOT NULL,
    PRIMARY KEY (mark, annotation)
) STRICT, WITHOUT ROWID;

CREATE TABLE tags (
    tag TEXT PRIMARY KEY,
    uses INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE remotes (
    key INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    -- As JSON. Credentials are never among them.
    settings TEXT NOT NULL,
    last_synced TEXT
) STRICT;

-- An annotation's standing with one remote. Both sides are kept as they were at the last sync.
CREATE TABLE counterparts (
    annotation INTEGER NOT NULL REFERENCES annotations,
    remote INTEGER NOT NULL REFERENCES remotes ON DELETE CASCADE,
    -- NULL while the server is not known to have it.
    remote_id TEXT,
    etag TEXT,
    -- The revision of which nothing is left to send.
    settled INTEGER,
    refusal TEXT,
    may_edit INTEGER NOT NULL CHECK (may_edit IN (0, 1)),
    -- A write that was begun and has had no answer.
    intent TEXT CHECK (intent IN ('create', 'update', 'delete')),
    sent TEXT,
    mine TEXT NOT NULL,
    theirs TEXT,
    UNIQUE (annotation, remote)
) STRICT;
CREATE INDEX counterparts_by_id ON counterparts (remote_id, remote);

CREATE TABLE kept_local (annotation INTEGER PRIMARY KEY REFERENCES annotations) STRICT;

-- A local scan that servers know as another canvas, usually a smaller one.
CREATE TABLE links (
    canvas INTEGER PRIMARY KEY REFERENCES canvases,
    iri TEXT NOT NULL UNIQUE,
    width REAL NOT NULL CHECK (width > 0),
    height REAL NOT NULL CHECK (height > 0),
    manifest TEXT NOT NULL
) STRICT;

-- The other version of an annotation that was changed both here and elsewhere.
CREATE TABLE conflicts (
    annotation INTEGER PRIMARY KEY REFERENCES annotations,
    -- NULL if it came by import.
    remote INTEGER REFERENCES remotes ON DELETE CASCADE,
    original INTEGER REFERENCES originals,
    -- NULL if it was deleted there.
    model TEXT
) STRICT;

-- What has been kept for offline use. It is the person's data, so it travels with the project.
CREATE TABLE offline_copies (
    name TEXT NOT NULL UNIQUE,
    bytes BLOB NOT NULL
) STRICT;

-- Derived, and caught up with the log before each search. Its rowid is the annotation's key.
CREATE VIRTUAL TABLE search USING fts5 (
    tokens, content = '', contentless_delete = 1, tokenize = 'ascii', prefix = '1 2'
);
CREATE TABLE words (word TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;

CREATE TABLE terms (
    vocabulary TEXT NOT NULL,
    iri TEXT NOT NULL,
    label TEXT NOT NULL,
    -- All its labels, folded for search.
    words TEXT NOT NULL,
    PRIMARY KEY (vocabulary, iri)
) STRICT, WITHOUT ROWID;
