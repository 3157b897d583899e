package dataswitch.actors.journal;

/**
 * A time for which a node's part of the journal is incomplete.
 *
 * @param steps how many steps were lost, or 0 if that is not known
 */
public record Gap(String node, long run, Cause cause, long fromMs, long toMs, long steps) {
    /** Why steps are missing. */
    public enum Cause {
        /** The disk or the database was too slow, full or away for longer than the node could hold the steps. */
        OVERFLOW,
        /** The node still holds the steps, but cannot write them at the moment. */
        UNWRITTEN,
        /** The node has ended without writing its last steps. */
        CRASH
    }

    public boolean overlaps(long sinceMs, long untilMs) {
        return fromMs <= untilMs && toMs >= sinceMs;
    }
}
