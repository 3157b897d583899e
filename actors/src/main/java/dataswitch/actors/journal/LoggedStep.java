package dataswitch.actors.journal;

/** A step, with the node that has recorded it. {@code run} is a random number that is new each time a node starts. */
public record LoggedStep(String node, long run, Step step) {}
