-- A fingerprint of the file's compressed pixels or sound, which editing its metadata leaves as it is.
ALTER TABLE files ADD COLUMN coded TEXT;
CREATE INDEX files_by_coded ON files (coded) WHERE coded IS NOT NULL;
-- The encoding that a person has chosen for a text or a table.
ALTER TABLE files ADD COLUMN encoding TEXT;
-- Its pages were numbered by a release that took some pages of a TIFF for levels, and some thumbnails for pages.
ALTER TABLE files ADD COLUMN has_old_numbering INTEGER NOT NULL DEFAULT 0 CHECK (has_old_numbering IN (0, 1));
UPDATE files SET has_old_numbering = 1 WHERE path NOT LIKE '%.jpg' AND path NOT LIKE '%.png';

-- What an annotated page was like, so that it is known again in a file that has been rewritten.
CREATE TABLE page_fingerprints (
    file INTEGER NOT NULL REFERENCES files ON DELETE CASCADE,
    page INTEGER NOT NULL,
    -- Of its decoded pixels or its packets. NULL if it could not be decoded.
    decoded TEXT,
    -- A small JPEG of a picture.
    thumbnail BLOB,
    UNIQUE (file, page)
) STRICT;

-- What a IIIF canvas and its images say of themselves, such as their rights, as JSON.
ALTER TABLE canvases ADD COLUMN iiif_properties TEXT;

-- The coordinate system that a person has chosen for a sheet, instead of what its file says.
ALTER TABLE canvases ADD COLUMN system TEXT;

-- People's own gazetteers.
CREATE TABLE named_places (
    gazetteer TEXT NOT NULL,
    -- All its names in the form in which they are looked for, each after "| " and before " |".
    words TEXT NOT NULL,
    name TEXT NOT NULL,
    country TEXT NOT NULL,
    region TEXT NOT NULL,
    population INTEGER NOT NULL,
    longitude REAL NOT NULL,
    latitude REAL NOT NULL,
    iri TEXT
) STRICT;

-- The attributes of features are searched too, so the index is made again.
INSERT INTO search (search) VALUES ('delete-all');
DELETE FROM meta WHERE name = 'search.revision';

-- The lines and words of each picture that has any, as JSON.
CREATE TABLE page_texts (
    canvas INTEGER PRIMARY KEY REFERENCES canvases ON DELETE CASCADE,
    -- The change that left it so.
    version INTEGER NOT NULL,
    content TEXT NOT NULL
) STRICT;

-- The history of pages' text. Each row says how to get back to the text before it.
CREATE TABLE text_changes (
    key INTEGER PRIMARY KEY,
    canvas INTEGER NOT NULL REFERENCES canvases ON DELETE CASCADE,
    change INTEGER NOT NULL REFERENCES changes,
    -- The step of undo that it carries out, undoes or redoes.
    step INTEGER NOT NULL REFERENCES changes,
    -- From the line with this index on, so many lines are new.
    first INTEGER NOT NULL,
    count INTEGER NOT NULL,
    -- The text before, with only the lines that those replaced.
    replaced TEXT NOT NULL,
    -- Of the content afterwards.
    checksum INTEGER NOT NULL
) STRICT;
CREATE INDEX text_changes_by_canvas ON text_changes (canvas, key);
CREATE INDEX text_changes_by_step ON text_changes (step);

-- Pages whose text is in their PDF or on a server, and has not been read yet.
CREATE TABLE unread_texts (
    canvas INTEGER PRIMARY KEY REFERENCES canvases ON DELETE CASCADE,
    -- Addresses to try, as JSON. NULL for a PDF.
    links TEXT
) STRICT;
INSERT INTO unread_texts SELECT c.key, NULL FROM canvases c JOIN files f ON f.key = c.file WHERE f.path LIKE '%.pdf';

-- Derived from page_texts, with a row for each canvas.
CREATE VIRTUAL TABLE text_search USING fts5 (tokens, content = '', contentless_delete = 1, tokenize = 'ascii');
CREATE TABLE text_words (word TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;
