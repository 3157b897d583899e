-- A gateway's totals have a day as their period, as in 2026-12-24, and an empty subscriber. The share of one radio or
-- phone has a month, as in 2026-12. All nodes add to the same rows.
CREATE TABLE usage_total (
  period      TEXT ${bytewise} NOT NULL,
  application TEXT ${bytewise} NOT NULL,
  gateway     INTEGER NOT NULL,
  direction   TEXT ${bytewise} NOT NULL,
  kind        TEXT ${bytewise} NOT NULL,
  subscriber  TEXT ${bytewise} NOT NULL,
  telegrams   BIGINT NOT NULL,
  parts       BIGINT NOT NULL,
  bytes       BIGINT NOT NULL,
  dropped     BIGINT NOT NULL,
  admitted    BIGINT NOT NULL,
  PRIMARY KEY (period, application, gateway, direction, kind, subscriber)
) ${clustered};

-- The last batch that each run of a node has added. A batch that is sent again after a lost answer is not added twice.
-- A clean stop deletes the row, so any other row of a run that has ended marks counts that may have been lost.
CREATE TABLE usage_batch (
  run    BIGINT PRIMARY KEY,
  serial BIGINT NOT NULL,
  node   TEXT NOT NULL,
  at_ms  BIGINT NOT NULL
);

-- The other nodes of the cluster. Without PostgreSQL, a node that has left has taken its part of the records with it.
CREATE TABLE usage_peer (
  node     TEXT PRIMARY KEY,
  first_ms BIGINT NOT NULL,
  last_ms  BIGINT NOT NULL
);
