package dataswitch.actors.subscriber;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * Limits the rate on one cell's downlink, for which several outboxes compete. An outbox that must wait leaves a bid,
 * which keeps its place until it asks again. Bids expire, so an outbox whose link is down blocks no other outbox.
 */
public final class DownlinkRateLimiter {
    private static final long GRACE_NS = MILLISECONDS.toNanos(100);
    private static final long ASK_AGAIN_NS = MILLISECONDS.toNanos(5);

    /** A telegram that takes {@code slots} of the downlink. */
    record Request(long turnNs, int slots, boolean urgent) {
        static final Request ONE_SLOT = new Request(0, 1, false);
    }

    private record Bid(long turnNs, long expiresNs) {}

    private final LongSupplier gapNs;
    private final Map<SendOrder, Bid> bids = new HashMap<>();
    private long freeNs;
    /** An urgent telegram waits for only one slot of an ordinary telegram, since a long text takes seconds. */
    private long freeForUrgentNs;

    private boolean used;

    /** {@code gapNs} is the time between two messages of one slot. */
    public DownlinkRateLimiter(LongSupplier gapNs) {
        this.gapNs = gapNs;
    }

    /** Returns 0 if the telegram may go now, or else the nanoseconds to wait. The earliest turn goes first. */
    synchronized long tryAcquire(SendOrder sendOrder, Request request, long nowNs) {
        long turnNs = request.turnNs;
        bids.remove(sendOrder);
        bids.values().removeIf(bid -> nowNs - bid.expiresNs > 0);
        long waitNs = used ? (request.urgent ? freeForUrgentNs : freeNs) - nowNs : 0;
        if (waitNs <= 0 && bids.values().stream().anyMatch(bid -> bid.turnNs - turnNs < 0)) waitNs = ASK_AGAIN_NS;
        if (waitNs > 0) {
            bids.put(sendOrder, new Bid(turnNs, nowNs + waitNs + GRACE_NS));
            return waitNs;
        }
        // Catch up after a late timer, but do not allow a burst after an idle time.
        long slotNs = gapNs.getAsLong();
        freeNs = (used && nowNs - freeNs < ASK_AGAIN_NS ? freeNs : nowNs) + request.slots * slotNs;
        freeForUrgentNs = Math.min(freeNs - nowNs, (request.urgent ? request.slots : 1) * slotNs) + nowNs;
        used = true;
        return 0;
    }
}
