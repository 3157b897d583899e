-- The acknowledged parts of long messages that are not whole yet. Times are milliseconds, arrived_ms since 1970.
CREATE TABLE message_part (
  gateway INTEGER NOT NULL,
  sender TEXT NOT NULL,
  reference TEXT NOT NULL,
  number INTEGER NOT NULL,
  arrived_ms BIGINT NOT NULL,
  keep_ms BIGINT NOT NULL,
  content ${bytes} NOT NULL,
  PRIMARY KEY (gateway, sender, reference, number)
) ${clustered};
