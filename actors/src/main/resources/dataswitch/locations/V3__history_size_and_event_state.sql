-- The bytes of history that each run of a node has written in each hour since 1970, for max-history-size.
CREATE TABLE location_history_size (
  application TEXT NOT NULL,
  hour BIGINT NOT NULL,
  run BIGINT NOT NULL,
  bytes BIGINT NOT NULL,
  PRIMARY KEY (application, hour, run)
);

-- What a subscription to events has seen: the time of the last position, a space, and a bit for each target, in hex,
-- that says whether it was inside the area.
ALTER TABLE mlp_subscription ADD COLUMN seen TEXT;
