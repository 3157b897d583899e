package dataswitch.loadtest.load;

import dataswitch.protocol.Subscriber;
import java.util.BitSet;

/** Counts the deliveries of one flow in one trial. */
final class DeliveryCounter {
    private final Flow flow;
    private final boolean checksOrder;
    private final BitSet seen;
    private final OrderCheck order;

    long delivered;
    long doubled;
    long reordered;
    long misdelivered;
    long damaged;

    DeliveryCounter(Flow flow, int expected, boolean checksOrder) {
        this.flow = flow;
        this.checksOrder = checksOrder;
        this.seen = new BitSet(expected);
        this.order = new OrderCheck(flow.senders().count(), flow.destinations().count());
    }

    /** Counts a delivery. Returns true if this copy reached the right destination and had not arrived before. */
    boolean add(Subscriber destination, int number) {
        int index = flow.destinations().indexOf(destination);
        int copy = Math.floorMod(
                index - flow.firstDestinationOf(number), flow.destinations().count());
        if (index < 0 || copy >= flow.copies()) {
            misdelivered++;
            return false;
        }
        int bit = number * flow.copies() + copy;
        if (seen.get(bit)) {
            doubled++;
            return false;
        }
        seen.set(bit);
        delivered++;
        if (checksOrder && order.wasOvertaken(number, index)) reordered++;
        return true;
    }
}
