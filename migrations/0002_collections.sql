CREATE TABLE collections (id TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;

CREATE TABLE members (
    collection TEXT NOT NULL REFERENCES collections ON DELETE CASCADE,
    index_id TEXT NOT NULL REFERENCES indexes ON DELETE CASCADE,
    -- Negative for a listed member, and the job's number for an uploaded one, which so comes after those listed.
    position INTEGER NOT NULL,
    PRIMARY KEY (collection, index_id)
) STRICT, WITHOUT ROWID;

CREATE INDEX members_by_index ON members (index_id);

-- The collection that the index joins once it is built.
ALTER TABLE jobs ADD COLUMN collection TEXT REFERENCES collections ON DELETE SET NULL;
