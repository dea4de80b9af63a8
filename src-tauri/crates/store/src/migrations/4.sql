-- The library as people arrange it. Each source has a node, and each of its pages.
CREATE TABLE nodes (
    key INTEGER PRIMARY KEY AUTOINCREMENT,
    -- 0 at the top.
    parent INTEGER NOT NULL,
    position REAL NOT NULL,
    kind TEXT NOT NULL CHECK (kind IN ('folder', 'document', 'page', 'search')),
    -- NULL while it goes by its source's or its canvas's label.
    name TEXT,
    source INTEGER REFERENCES sources,
    canvas INTEGER REFERENCES canvases,
    -- Of a saved search.
    query TEXT,
    -- 0 for a page that its source no longer has.
    listed INTEGER NOT NULL DEFAULT 1 CHECK (listed IN (0, 1)),
    removed INTEGER NOT NULL DEFAULT 0 CHECK (removed IN (0, 1)),
    -- A person or an import has put it where it is.
    moved INTEGER NOT NULL DEFAULT 0 CHECK (moved IN (0, 1)),
    -- It is shown though it has no pages, or as a placeholder no annotations.
    kept INTEGER NOT NULL DEFAULT 0 CHECK (kept IN (0, 1)),
    -- A folder that was added as a whole, under which the folders inside it go.
    whole INTEGER NOT NULL DEFAULT 0 CHECK (whole IN (0, 1))
) STRICT;

INSERT INTO nodes (parent, position, kind, source)
SELECT 0, key, iif(kind IN ('file', 'manifest', 'map'), 'document', 'folder'), key FROM sources ORDER BY key;
CREATE INDEX nodes_by_source ON nodes (source, canvas);
UPDATE nodes SET parent = coalesce(
    (SELECT above.key FROM sources JOIN nodes above ON above.source = sources.parent WHERE sources.key = nodes.source), 0);
INSERT INTO nodes (parent, position, kind, source, canvas)
SELECT n.key, min(p.position), 'page', p.source, p.canvas FROM pages p JOIN nodes n USING (source)
GROUP BY p.source, p.canvas ORDER BY 1, 2;
INSERT INTO nodes (parent, position, kind, source, canvas)
SELECT n.key, c.key, 'page', c.source, c.key FROM sources s JOIN canvases c ON c.source = s.key
JOIN nodes n ON n.source = s.key AND n.canvas IS NULL WHERE s.kind = 'placeholder';
CREATE INDEX nodes_by_parent ON nodes (parent, position);
CREATE INDEX nodes_by_canvas ON nodes (canvas) WHERE canvas IS NOT NULL;
CREATE INDEX nodes_removed ON nodes (source) WHERE removed;
-- The folders are nested by their paths when the project is next opened, since SQL cannot resolve those.
INSERT INTO meta SELECT 'tree.flat', '' WHERE EXISTS (SELECT 1 FROM sources);

CREATE TABLE descriptions (
    node INTEGER PRIMARY KEY REFERENCES nodes ON DELETE CASCADE,
    -- A JSON object of texts.
    fields TEXT NOT NULL,
    -- Its values, folded for search, with a space before each word.
    words TEXT NOT NULL
) STRICT;

-- The pictures that another tool's file names, and that `relink` looks for.
CREATE TABLE awaited_files (
    canvas INTEGER PRIMARY KEY REFERENCES canvases,
    -- As that file writes it.
    path TEXT NOT NULL,
    size INTEGER,
    page INTEGER NOT NULL
) STRICT;

-- Derived with the search index: the fields and attributes that annotations have had.
CREATE TABLE field_names (name TEXT PRIMARY KEY, type TEXT NOT NULL) STRICT;

-- The index gains those names, so it is made again.
INSERT INTO search (search) VALUES ('delete-all');
DELETE FROM meta WHERE name = 'search.revision';
