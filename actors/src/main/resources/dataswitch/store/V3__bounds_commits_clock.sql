-- For counting one destination's backlog before a telegram is added to it.
CREATE INDEX telegram_by_destination ON telegram (gateway, subscriber, size);

-- Each node's last commit of new telegrams. A node whose connection broke during a commit looks its outcome up here.
CREATE TABLE store_commit (
  node TEXT PRIMARY KEY,
  token BIGINT NOT NULL
);

-- The store's times are the time of day plus this. It changes when the time of day is set, so that they do not jump.
ALTER TABLE store_totals ADD COLUMN clock_shift_ms BIGINT NOT NULL DEFAULT 0;
