-- Where an annotation first came from, unless a person made or imported it here.
CREATE TABLE origins (
    annotation INTEGER PRIMARY KEY REFERENCES annotations,
    -- The remote's address, which outlasts the remote. NULL if a manifest brought it.
    remote TEXT
) STRICT;

-- Annotations that a person has chosen to send to a remote, whatever their origin.
CREATE TABLE shared (
    annotation INTEGER NOT NULL REFERENCES annotations,
    remote INTEGER NOT NULL REFERENCES remotes ON DELETE CASCADE,
    PRIMARY KEY (annotation, remote)
) STRICT, WITHOUT ROWID;

-- Ids that an annotation had on a server before it was deleted there. Replies may still name them.
CREATE TABLE former_ids (
    remote_id TEXT NOT NULL,
    remote INTEGER NOT NULL REFERENCES remotes ON DELETE CASCADE,
    annotation INTEGER NOT NULL REFERENCES annotations,
    PRIMARY KEY (remote_id, remote)
) STRICT, WITHOUT ROWID;
CREATE INDEX former_ids_by_annotation ON former_ids (annotation, remote);

-- Further names that a page has on a server, each with the size in which shapes under it are measured.
CREATE TABLE page_names (
    canvas INTEGER NOT NULL REFERENCES canvases,
    iri TEXT NOT NULL,
    width REAL NOT NULL CHECK (width > 0),
    height REAL NOT NULL CHECK (height > 0),
    -- 0 if Postil worked it out from a manifest.
    added INTEGER NOT NULL CHECK (added IN (0, 1)),
    PRIMARY KEY (canvas, iri)
) STRICT, WITHOUT ROWID;

-- What may be passed on to the remote, as JSON.
ALTER TABLE remotes ADD COLUMN sharing TEXT;

-- A fingerprint of who could read the record when it was last seen.
ALTER TABLE counterparts ADD COLUMN account TEXT;
-- The parts that the server lacks, as JSON. NULL until a sync has looked.
ALTER TABLE counterparts ADD COLUMN missing TEXT;
-- The ids that the server would not let a reply or a link be pointed at.
ALTER TABLE counterparts ADD COLUMN refused_references TEXT;

INSERT OR IGNORE INTO former_ids
SELECT theirs ->> 'id', remote, annotation FROM counterparts
WHERE remote_id IS NULL AND theirs ->> 'id' IS NOT NULL;

-- Format 1 did not record origins. What a sync first wrote came from a remote.
INSERT INTO origins
SELECT r.annotation, coalesce((
    SELECT settings ->> 'url' FROM counterparts JOIN remotes ON remotes.key = remote
    WHERE annotation = r.annotation ORDER BY remote LIMIT 1
), '')
FROM changes c JOIN revisions r ON r.change = c.key WHERE c.kind = 'sync' AND r.previous IS NULL;

-- It logged a manifest's annotations as an import. They are told from a person's own by lying on a
-- manifest's page, in a IIIF format, under an id that Postil did not make at random.
INSERT INTO origins
SELECT r.annotation, NULL
FROM changes c JOIN revisions r ON r.change = c.key
JOIN originals o ON o.key = r.original
JOIN annotations a ON a.key = r.annotation
JOIN canvases page ON page.key = r.canvases ->> 0
WHERE c.kind = 'import' AND r.previous IS NULL AND o.format IN ('w3c', 'iiif2')
    AND page.content IS NOT NULL AND page.kind != 'map' AND a.id NOT GLOB 'urn:uuid:????????-????-4*';

-- Mirador's editor writes its notes as HTML without saying so, and format 1 took them for plain text.
CREATE TEMP TABLE from_mirador AS
SELECT key FROM revisions WHERE instr(model, '"maeData"') AND json_type(model, '$.properties.maeData') = 'object';
UPDATE revisions SET model = json_set(model, '$.bodies', json((
    SELECT json_group_array(json(iif(
        value ->> 'value' IS NOT NULL AND value ->> 'purpose' IS NOT 'tagging',
        json_insert(value, '$.format', 'text/html'),
        value
    ))) FROM json_each(model, '$.bodies')
))) WHERE key IN from_mirador;
-- The next search indexes everything again.
DELETE FROM search WHERE EXISTS (SELECT 1 FROM from_mirador);
DELETE FROM meta WHERE name = 'search.revision' AND EXISTS (SELECT 1 FROM from_mirador);
DROP TABLE from_mirador;
