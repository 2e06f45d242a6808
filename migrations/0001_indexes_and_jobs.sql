CREATE TABLE indexes (
    id TEXT PRIMARY KEY,
    -- Its name in the folder indexes/.
    file TEXT NOT NULL,
    -- For a file named on the command line, its path, size and time. NULL for an upload.
    origin TEXT
) STRICT, WITHOUT ROWID;

CREATE TABLE jobs (
    -- The order of the queue.
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    index_id TEXT NOT NULL,
    -- What the user called the file.
    source TEXT NOT NULL,
    -- Its name in the folder uploads/. NULL if the job failed on arrival.
    upload TEXT,
    origin TEXT,
    -- JSON: the alphabet and the mask.
    reading TEXT NOT NULL,
    status TEXT NOT NULL CHECK (status IN ('queued', 'running', 'succeeded', 'failed', 'canceled')),
    starts INTEGER NOT NULL DEFAULT 0,
    error_code TEXT,
    error_detail TEXT,
    -- Seconds since 1970.
    created_at REAL NOT NULL,
    started_at REAL,
    finished_at REAL
) STRICT;

CREATE INDEX jobs_by_status ON jobs (status, number);
CREATE INDEX jobs_by_index ON jobs (index_id, status);
CREATE INDEX jobs_by_end ON jobs (finished_at);

-- Files in indexes/ that nothing needs any more. No other index file is ever deleted.
CREATE TABLE discarded (file TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;
