-- A block holds steps of telegrams that arrived in one bucket of 2^34 ns, which is about 17 s. A step that comes days
-- later is still filed under its telegram's bucket. A run is one life of one node, and numbers its own blocks.
-- min_ns and max_ns are the times in the first and the last id. tokens is a Bloom filter. format names the layout of steps.
CREATE TABLE journal_block (
  bucket BIGINT NOT NULL,
  run    BIGINT NOT NULL,
  serial BIGINT NOT NULL,
  node   TEXT NOT NULL,
  min_ns BIGINT NOT NULL,
  max_ns BIGINT NOT NULL,
  format INTEGER NOT NULL,
  size   INTEGER NOT NULL,
  tokens ${bytes} NOT NULL,
  steps  ${bytes} NOT NULL,
  PRIMARY KEY (bucket, run, serial)
);

-- Compressing these would cost the server more time than it saves, and a search reads only 8 bytes of a filter.
${postgres} ALTER TABLE journal_block ALTER COLUMN tokens SET STORAGE EXTERNAL, ALTER COLUMN steps SET STORAGE EXTERNAL;

-- One row. Blocks of earlier telegrams have been deleted, so what remains of those telegrams is incomplete.
CREATE TABLE journal_horizon (
  kept_since_ns BIGINT NOT NULL
);
INSERT INTO journal_horizon (kept_since_ns) VALUES (0);

-- Times in which a run has lost steps. Serial 0 is the time after the run's last write, and is deleted at a clean stop.
CREATE TABLE journal_gap (
  run     BIGINT NOT NULL,
  serial  BIGINT NOT NULL,
  node    TEXT NOT NULL,
  from_ms BIGINT NOT NULL,
  to_ms   BIGINT NOT NULL,
  steps   BIGINT NOT NULL,
  PRIMARY KEY (run, serial)
);
