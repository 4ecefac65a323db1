-- Times are seconds since the epoch.

CREATE TABLE members (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    "group" TEXT NOT NULL,
    level TEXT NOT NULL,
    roles TEXT NOT NULL,
    pin TEXT NOT NULL,
    phone TEXT NOT NULL,
    email TEXT NOT NULL,
    slack TEXT NOT NULL,
    telegram TEXT NOT NULL,
    pager TEXT NOT NULL,
    skills TEXT NOT NULL,
    birth_year INTEGER,
    gdo_order INTEGER,
    retired INTEGER NOT NULL
);

CREATE TABLE net (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    state TEXT NOT NULL
);
INSERT INTO net VALUES (1, '{}');

CREATE TABLE incidents (
    id INTEGER PRIMARY KEY,
    archived INTEGER NOT NULL,
    state TEXT NOT NULL
);
CREATE INDEX incidents_loaded ON incidents (id) WHERE NOT archived;

CREATE TABLE deadlines (
    incident INTEGER NOT NULL,
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    due_at REAL NOT NULL,
    PRIMARY KEY (incident, kind, key)
);

CREATE TABLE inbox (
    id INTEGER PRIMARY KEY,
    key TEXT UNIQUE,
    received_at REAL NOT NULL,
    event TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'waiting' CHECK (state IN ('waiting', 'done', 'set aside'))
);
CREATE INDEX inbox_waiting ON inbox (id) WHERE state = 'waiting';

CREATE TABLE log (
    id INTEGER PRIMARY KEY,
    at REAL NOT NULL,
    incident INTEGER,
    kind TEXT NOT NULL,
    author TEXT NOT NULL,
    text TEXT NOT NULL,
    recipients TEXT NOT NULL
);
CREATE INDEX log_incident ON log (incident, id);
CREATE TRIGGER log_keeps_rows BEFORE DELETE ON log
BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;
-- The one change allowed is to cut an entry short and say so, and never while its incident is in use.
CREATE TRIGGER log_keeps_words BEFORE UPDATE ON log
WHEN (NEW.id, NEW.at, NEW.incident, NEW.kind, NEW.author, NEW.recipients)
        IS NOT (OLD.id, OLD.at, OLD.incident, OLD.kind, OLD.author, OLD.recipients)
    OR NEW.text != substr(OLD.text, 1, length(NEW.text) - length('[erased]')) || '[erased]'
    OR OLD.incident IS NOT NULL AND NOT EXISTS (SELECT 1 FROM incidents WHERE id = OLD.incident AND archived)
BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;

-- One message for one recipient.
CREATE TABLE pages (
    id INTEGER PRIMARY KEY,
    created_at REAL NOT NULL,
    serial INTEGER NOT NULL,
    incident INTEGER,
    member INTEGER REFERENCES members (id),
    recipient TEXT NOT NULL,
    code TEXT,
    topic TEXT NOT NULL,
    message TEXT NOT NULL,
    live INTEGER NOT NULL,
    stopped_at REAL,
    answered_at REAL
);
CREATE INDEX pages_topic ON pages (topic);
CREATE INDEX pages_member ON pages (member, topic);

-- One route of a page.
CREATE TABLE outbox (
    id INTEGER PRIMARY KEY,
    page INTEGER NOT NULL REFERENCES pages (id),
    rung INTEGER NOT NULL,
    via TEXT NOT NULL,
    address TEXT NOT NULL,
    context TEXT NOT NULL,
    priority INTEGER NOT NULL,
    progress TEXT NOT NULL,
    due_at REAL,
    attempts INTEGER NOT NULL DEFAULT 0,
    -- Set once the next route has been started in this one's place.
    fell INTEGER NOT NULL DEFAULT 0,
    -- Rows that left as one provider message share a parcel.
    parcel INTEGER,
    ref TEXT NOT NULL DEFAULT '',
    error TEXT NOT NULL DEFAULT '',
    sent_at REAL,
    delivered_at REAL
);
CREATE INDEX outbox_queue ON outbox (via, priority, id) WHERE progress = 'queued';
CREATE INDEX outbox_address ON outbox (via, address) WHERE progress = 'queued';
CREATE INDEX outbox_sending ON outbox (id) WHERE progress = 'sending';
CREATE INDEX outbox_sent ON outbox (via, sent_at) WHERE progress = 'sent';
CREATE INDEX outbox_page ON outbox (page);
CREATE INDEX outbox_parcel ON outbox (parcel);
CREATE INDEX outbox_ref ON outbox (ref);

-- What adapters must remember: DM ids, poll positions, migrated chats.
CREATE TABLE adapter_notes (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL
);
