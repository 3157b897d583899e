package dataswitch.actors.subscriber;

import dataswitch.protocol.Address;

/** What waits for one destination, in memory or in the store. {@code oldestNs} is when the oldest telegram arrived. */
public record QueueState(Address destination, int count, long bytes, long oldestNs, boolean stored) {}
