package dataswitch.config;

/** A steady rate of telegrams, and how many may come at once after a quiet spell. */
public record RateLimit(double perSecond, int burst) {}
