package dataswitch.actors.subscriber;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * The downlink of one cell, for which outboxes compete. One that must wait leaves a bid and comes back. Bids lapse, so
 * an outbox whose link has gone down holds up no other.
 */
public final class DownlinkRateLimiter {
    private static final long GRACE_NS = MILLISECONDS.toNanos(100);
    private static final long ASK_AGAIN_NS = MILLISECONDS.toNanos(5);

    private record Bid(long turnNs, long expiresNs) {}

    private final LongSupplier gapNs;
    private final Map<SendOrder, Bid> bids = new HashMap<>();
    private long freeNs;
    private boolean used;

    public DownlinkRateLimiter(LongSupplier gapNs) {
        this.gapNs = gapNs;
    }

    /** Gives 0 if the messages may go now, or else how long to wait. The earliest turn wins. */
    synchronized long tryAcquire(SendOrder sendOrder, long turnNs, int messages, long nowNs) {
        bids.remove(sendOrder);
        bids.values().removeIf(bid -> nowNs - bid.expiresNs > 0);
        long waitNs = used ? freeNs - nowNs : 0;
        if (waitNs <= 0 && bids.values().stream().anyMatch(bid -> bid.turnNs - turnNs < 0)) waitNs = ASK_AGAIN_NS;
        if (waitNs > 0) {
            bids.put(sendOrder, new Bid(turnNs, nowNs + waitNs + GRACE_NS));
            return waitNs;
        }
        // A late timer is made up for, but a quiet time earns no burst.
        freeNs = (used && nowNs - freeNs < ASK_AGAIN_NS ? freeNs : nowNs) + messages * gapNs.getAsLong();
        used = true;
        return 0;
    }
}
