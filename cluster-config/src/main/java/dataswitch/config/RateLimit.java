package dataswitch.config;

/** A token bucket: a sustained rate of telegrams, and the burst that is allowed after an idle period. */
public record RateLimit(double perSecond, int burst) {}
