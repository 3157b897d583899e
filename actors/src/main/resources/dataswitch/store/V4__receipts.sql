-- The sender's own name for the telegram, in UTF-8. It is null unless the sender has asked for receipts.
ALTER TABLE telegram ADD COLUMN reference ${bytes};
