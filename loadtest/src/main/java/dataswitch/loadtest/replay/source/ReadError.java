package dataswitch.loadtest.replay.source;

/** Why a file is not played to its end. A cut is routine: it is how a file looks while it is being written. */
public record ReadError(String text, boolean isDamage) {}
