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

    private record Bid(long turnNs, long expiresNs) {}

    private final LongSupplier gapNs;
    private final Map<SendOrder, Bid> bids = new HashMap<>();
    private long freeNs;
    private boolean used;

    public DownlinkRateLimiter(LongSupplier gapNs) {
        this.gapNs = gapNs;
    }

    /** Returns 0 if the messages may go now, or else the nanoseconds to wait. The earliest turn goes first. */
    synchronized long tryAcquire(SendOrder sendOrder, long turnNs, int messages, long nowNs) {
        bids.remove(sendOrder);
        bids.values().removeIf(bid -> nowNs - bid.expiresNs > 0);
        long waitNs = used ? freeNs - nowNs : 0;
        if (waitNs <= 0 && bids.values().stream().anyMatch(bid -> bid.turnNs - turnNs < 0)) waitNs = ASK_AGAIN_NS;
        if (waitNs > 0) {
            bids.put(sendOrder, new Bid(turnNs, nowNs + waitNs + GRACE_NS));
            return waitNs;
        }
        // Catch up after a late timer, but do not allow a burst after an idle time.
        freeNs = (used && nowNs - freeNs < ASK_AGAIN_NS ? freeNs : nowNs) + messages * gapNs.getAsLong();
        used = true;
        return 0;
    }
}
