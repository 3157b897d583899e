package dataswitch.loadtest.load;

/**
 * Notices a telegram that a later telegram of the same sender has overtaken on the way to one destination. With more
 * pairs of sender and destination than slots, pairs share a slot. The check may then miss a case, but never
 * invents one.
 */
final class OrderCheck {
    private static final int MAX_SLOTS = 1 << 20;

    private final int senders;
    private final int destinations;
    private final long[] pairs;
    private final int[] latest;

    OrderCheck(int senders, int destinations) {
        this.senders = senders;
        this.destinations = destinations;
        this.pairs = new long[(int) Math.min(MAX_SLOTS, (long) senders * destinations)];
        this.latest = new int[pairs.length];
    }

    /** The senders take turns, so a telegram's number also tells its sender. */
    boolean wasOvertaken(int number, int destination) {
        long pair = (long) (number % senders) * destinations + destination;
        int slot = (int) (pair % pairs.length);
        if (pairs[slot] == pair && number < latest[slot]) return true;
        pairs[slot] = pair;
        latest[slot] = number;
        return false;
    }
}
