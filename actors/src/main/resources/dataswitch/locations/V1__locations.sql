-- The key starts with the ten seconds in which a report was heard. New rows then land on few pages however large the
-- fleet is, and old ones are removed by range.
CREATE TABLE location_history (
  bucket         BIGINT NOT NULL,
  application    TEXT NOT NULL,
  radio          TEXT NOT NULL,
  time_ms        BIGINT NOT NULL,
  heard_ms       BIGINT NOT NULL,
  source         TEXT NOT NULL,
  source_gateway INTEGER NOT NULL,
  latitude       DOUBLE PRECISION,
  longitude      DOUBLE PRECISION,
  radius_m       DOUBLE PRECISION,
  altitude_m     DOUBLE PRECISION,
  speed_kmh      DOUBLE PRECISION,
  heading_deg    DOUBLE PRECISION,
  reason         INTEGER NOT NULL,
  ignition       TEXT NOT NULL,
  coarse         BOOLEAN NOT NULL,
  PRIMARY KEY (bucket, application, radio, time_ms, heard_ms)
) ${clustered};

-- For each unit its last report and, where that is another, its last fix and its last emergency.
CREATE TABLE location_latest (
  application    TEXT NOT NULL,
  radio          TEXT NOT NULL,
  role           TEXT NOT NULL,
  time_ms        BIGINT NOT NULL,
  heard_ms       BIGINT NOT NULL,
  source         TEXT NOT NULL,
  source_gateway INTEGER NOT NULL,
  latitude       DOUBLE PRECISION,
  longitude      DOUBLE PRECISION,
  radius_m       DOUBLE PRECISION,
  altitude_m     DOUBLE PRECISION,
  speed_kmh      DOUBLE PRECISION,
  heading_deg    DOUBLE PRECISION,
  reason         INTEGER NOT NULL,
  ignition       TEXT NOT NULL,
  coarse         BOOLEAN NOT NULL,
  PRIMARY KEY (application, radio, role)
) ${clustered};

-- The request is the tlrr element. Progress is the number of events reported for each of its radios, in their order.
CREATE TABLE mlp_subscription (
  id          TEXT PRIMARY KEY,
  client      TEXT NOT NULL,
  application TEXT NOT NULL,
  request     TEXT NOT NULL,
  created_ms  BIGINT NOT NULL,
  progress    TEXT NOT NULL
);
