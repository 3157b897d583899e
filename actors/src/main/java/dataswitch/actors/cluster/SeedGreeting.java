package dataswitch.actors.cluster;

/**
 * What a node tells the seeds before it serves, and what they answer. It is the only message that passes between nodes
 * that are not in the same cluster.
 *
 * @param node the sender's {@code cluster.listen}
 */
public record SeedGreeting(String node, Standing standing, boolean wantsAnswer) {}
