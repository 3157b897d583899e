-- The idempotency keys of clients' telegrams, in blocks. A block holds the keys that one node has written in one commit.
CREATE TABLE idempotency_block (
  written_ms BIGINT NOT NULL,
  key_count INTEGER NOT NULL,
  content ${bytes} NOT NULL
);
CREATE INDEX idempotency_block_by_time ON idempotency_block (written_ms);
