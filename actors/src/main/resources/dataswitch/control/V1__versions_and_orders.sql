-- The versions of the shared configuration. content is the text and the files that it names, and holds no secret.
CREATE TABLE config_version (
  number INTEGER PRIMARY KEY,
  id BIGINT NOT NULL,
  at_ms BIGINT NOT NULL,
  author TEXT NOT NULL,
  reason TEXT NOT NULL,
  content ${bytes} NOT NULL
);

-- The latest order for each thing that an operator can pause or block. kind is "pause" or "block", and entry is JSON.
CREATE TABLE operator_order (
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  at_ms BIGINT NOT NULL,
  entry TEXT NOT NULL,
  PRIMARY KEY (kind, name)
);
