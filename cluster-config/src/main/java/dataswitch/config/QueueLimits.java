package dataswitch.config;

import java.time.Duration;

/** The bounds of one destination's queue. */
public record QueueLimits(int maxCount, long maxBytes, Duration maxAge) {}
