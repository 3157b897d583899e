package dataswitch.actors.quorum;

/**
 * What a node tells the seeds before it serves, and what they answer. It is the only message that passes between nodes
 * that are not in the same cluster.
 *
 * <p>It travels as text. Release 0.1.0 can read that and ignores it, where it would log an error for an unknown class.
 *
 * @param node the sender's {@code cluster.listen}
 */
record SeedGreeting(String node, Standing standing, boolean wantsAnswer) {
    /** A later release may add words at the end. */
    static SeedGreeting parse(String text) {
        String[] words = text.split(" ", -1);
        return new SeedGreeting(words[0], Standing.valueOf(words[1]), Boolean.parseBoolean(words[2]));
    }

    String text() {
        return node + " " + standing.name() + " " + wantsAnswer;
    }
}
