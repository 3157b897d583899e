package dataswitch.actors.subscriber;

import dataswitch.protocol.IpAddress;
import java.util.Arrays;

/**
 * A set of IP destinations in one array of numbers, so that a look-up touches one cache line and no object. It is a
 * cache: when it is at its limit, it forgets everything.
 */
final class DestinationSet {
    private static final int MIN_SLOTS = 1 << 10;
    static final int MAX_SLOTS = 1 << 18;
    private static final long SPREAD = 0x9E37_79B9_7F4A_7C15L;

    private long[] slots = new long[MIN_SLOTS];
    private int size;

    /** Two destinations share a key with a chance of one in 2^63. That would only delay the start of an actor. */
    static long keyOf(int gatewayId, IpAddress host) {
        return ((((host.high() * SPREAD) ^ host.low()) * SPREAD + gatewayId) * SPREAD) | 1;
    }

    /** Returns false if the destination was in the set already. */
    boolean add(long key) {
        if (!insert(slots, key)) return false;
        if (++size > slots.length / 2) grow();
        return true;
    }

    private static boolean insert(long[] table, long key) {
        int mask = table.length - 1;
        for (int slot = (int) (key >>> 40) & mask; table[slot] != key; slot = (slot + 1) & mask) {
            if (table[slot] == 0) {
                table[slot] = key;
                return true;
            }
        }
        return false;
    }

    private void grow() {
        if (slots.length == MAX_SLOTS) {
            clear();
            return;
        }
        long[] larger = new long[2 * slots.length];
        for (long key : slots) {
            if (key != 0) insert(larger, key);
        }
        slots = larger;
    }

    void clear() {
        Arrays.fill(slots, 0);
        size = 0;
    }
}
