-- Emergencies, open and closed. entry is JSON. progress only grows, so that no node overwrites a later state.
CREATE TABLE emergency (
  id TEXT PRIMARY KEY,
  progress BIGINT NOT NULL,
  entry TEXT NOT NULL
);
