package dataswitch.config;

import java.time.Duration;

/** The limits of one destination's queue. */
public record QueueLimits(int maxCount, long maxBytes, Duration maxAge) {}
