-- One row. Every writer locks it first, so ids become visible in their order.
CREATE TABLE store_totals (
  next_id BIGINT NOT NULL,
  used_bytes BIGINT NOT NULL
);
INSERT INTO store_totals (next_id, used_bytes) VALUES (1, 0);

-- A subscriber is "ip:" or "tetra:" and its address as a header writes it. Times are milliseconds since 1970.
CREATE TABLE telegram (
  id ${key} PRIMARY KEY,
  gateway INTEGER NOT NULL,
  subscriber TEXT NOT NULL,
  source_gateway INTEGER NOT NULL,
  source TEXT NOT NULL,
  size INTEGER NOT NULL,
  arrived_ms BIGINT NOT NULL,
  expires_ms BIGINT NOT NULL,
  header ${bytes} NOT NULL,
  body ${bytes} NOT NULL
);
