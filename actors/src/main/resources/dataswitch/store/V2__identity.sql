-- The rest of a telegram's envelope. A node of release 0.1.0 leaves these null, also while it shares the store.
ALTER TABLE telegram ADD COLUMN telegram_id TEXT;
ALTER TABLE telegram ADD COLUMN copy_number INTEGER;
-- "ordinary", "location", "emergency-poll" or "emergency".
ALTER TABLE telegram ADD COLUMN precedence TEXT;
-- For "location", in UTF-8. It comes from the sender, and may hold characters that a text column refuses.
ALTER TABLE telegram ADD COLUMN topic ${bytes};
