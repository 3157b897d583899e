package dataswitch.node.campaign;

import dataswitch.protocol.Words;
import java.util.Locale;
import java.util.Set;

/**
 * One fault of a plan. Times are seconds from the start of the faults.
 *
 * @param node the node that it strikes, which faults of the database ignore
 * @param seconds how long it lasts, or how long the supervisor waits before it starts the node again
 */
record Fault(Kind kind, int node, int atSecond, int seconds) {
    /** The manual promises that a pause of this length causes no fail-over. */
    private static final int HARMLESS_PAUSE_S = 2;

    enum Kind {
        KILL,
        STOP,
        FREEZE,
        /** From the other nodes, but not from the database or the subscribers. */
        ISOLATE,
        /** Only the packets from this node to the next are dropped. */
        CUT_ONE_WAY,
        CUT_FROM_DATABASE,
        STOP_DATABASE,
        CRASH_DATABASE,
        /** The database's disk. */
        FILL_DISK,
        RELOAD
    }

    /** Reads the form that {@link #toString} writes. */
    static Fault parse(String text) {
        String[] words = text.strip().split(" ");
        return new Fault(
                Kind.valueOf(words[0].toUpperCase(Locale.ROOT).replace('-', '_')),
                Integer.parseInt(words[1]),
                Integer.parseInt(words[3]),
                Integer.parseInt(words[5]));
    }

    boolean mayDownNodes() {
        return switch (kind) {
            case KILL, ISOLATE, CUT_ONE_WAY -> true;
            case FREEZE -> seconds > HARMLESS_PAUSE_S;
            default -> false;
        };
    }

    boolean strikesDatabase() {
        return Set.of(Kind.CUT_FROM_DATABASE, Kind.STOP_DATABASE, Kind.CRASH_DATABASE, Kind.FILL_DISK)
                .contains(kind);
    }

    @Override
    public String toString() {
        return "%s %s at %s for %s".formatted(Words.of(kind), node, atSecond, seconds);
    }
}
