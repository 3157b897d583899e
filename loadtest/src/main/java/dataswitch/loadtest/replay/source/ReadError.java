package dataswitch.loadtest.replay.source;

/** Why a file is not played to its end. Truncation is not damage: a file looks truncated while it is being written. */
public record ReadError(String text, boolean isDamage) {}
