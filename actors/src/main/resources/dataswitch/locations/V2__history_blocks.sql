-- A row holds the reports of one transaction whose units hash to the same slot. A row for each report costs more than
-- all other work on the report. The table location_history stays, and is read and purged, but no longer written.
-- The bucket is the ten seconds in which the reports were heard. The block number only keeps the key unique.
-- The rows are not stored in the order of their key, which would leave most pages half empty.
CREATE TABLE location_history_block (
  bucket      BIGINT NOT NULL,
  application TEXT NOT NULL,
  slot        INTEGER NOT NULL,
  block       BIGINT NOT NULL,
  reports     ${bytes} NOT NULL,
  PRIMARY KEY (bucket, application, slot, block)
);
