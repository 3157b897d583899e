-- A bit for each target of a subscription, in hex, that says whether a tlrsr has stopped it.
ALTER TABLE mlp_subscription ADD COLUMN stopped TEXT;
