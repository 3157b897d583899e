-- Telegrams that came back with a restore, and may have been delivered already. No release sends from this table.
-- It has the columns of the table telegram, and a row keeps the id that it had there.
CREATE TABLE held_telegram (
    id ${key} PRIMARY KEY,
    gateway INTEGER NOT NULL,
    subscriber TEXT NOT NULL,
    source_gateway INTEGER NOT NULL,
    source TEXT NOT NULL,
    size INTEGER NOT NULL,
    arrived_ms BIGINT NOT NULL,
    expires_ms BIGINT NOT NULL,
    telegram_id TEXT,
    copy_number INTEGER,
    precedence TEXT,
    topic ${bytes},
    reference ${bytes},
    header ${bytes} NOT NULL,
    body ${bytes} NOT NULL
);
CREATE INDEX held_telegram_by_destination ON held_telegram (gateway, subscriber);

-- One row. held counts the rows of held_telegram. The other columns say where in PostgreSQL the store was last opened,
-- and are 0 if that is not known. A dump carries them to a place where they no longer fit.
CREATE TABLE store_origin (
    held BIGINT NOT NULL,
    system_id BIGINT NOT NULL,
    database_oid BIGINT NOT NULL,
    table_oid BIGINT NOT NULL
);
INSERT INTO store_origin (held, system_id, database_oid, table_oid) VALUES (0, 0, 0, 0);
