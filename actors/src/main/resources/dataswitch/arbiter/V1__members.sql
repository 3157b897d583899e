-- The members of the cluster that may deliver. uid is new at each start of a node. Each member raises its renewals
-- every second, and exits if its row has gone.
CREATE TABLE cluster_member (
  uid BIGINT PRIMARY KEY,
  node TEXT NOT NULL,
  renewals BIGINT NOT NULL
);
