package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * A node's right to deliver. The lease lasts only while a majority of the nodes has answered recently. It expires well
 * before the other nodes would take over this node's shards. So a node that was paused or cut off never delivers at the
 * same time as the new owner. The lease also ends with the quorum of the cluster.
 */
public final class DeliveryLease implements BooleanSupplier {
    static final long TERM_NS = SECONDS.toNanos(5);

    private final LongSupplier clockNs;
    private final AtomicBoolean hasRefused = new AtomicBoolean();
    private volatile boolean unlimited;
    private volatile long untilNs;
    private volatile OptionalLong quorumUntilNs = OptionalLong.empty();

    public DeliveryLease(LongSupplier clockNs) {
        this.clockNs = clockNs;
        this.untilNs = clockNs.getAsLong();
    }

    /**
     * {@code askedNs} has, for each other node, the time at which this node sent the latest heartbeat that the other
     * node has echoed.
     */
    void renew(List<Long> askedNs) {
        long nowNs = clockNs.getAsLong();
        List<Long> ages =
                askedNs.stream().map(timeNs -> nowNs - timeNs).sorted().toList();
        if (!ages.isEmpty()) untilNs = nowNs - ages.get((ages.size() + 1) / 2 - 1) + TERM_NS;
        unlimited = ages.isEmpty();
    }

    void revoke() {
        untilNs = clockNs.getAsLong();
        unlimited = false;
    }

    /** Empty lifts the limit. */
    public void limitTo(OptionalLong limitNs) {
        quorumUntilNs = limitNs;
    }

    /**
     * Whether the lease is held again after it has refused some caller, who now waits to be woken. It can lapse and
     * return between two renewals, because the quorum's limit changes on another thread.
     */
    boolean hasReturned() {
        return isHeld() && hasRefused.getAndSet(false);
    }

    @Override
    public boolean getAsBoolean() {
        if (isHeld()) return true;
        hasRefused.set(true);
        return false;
    }

    private boolean isHeld() {
        OptionalLong limitNs = quorumUntilNs;
        if (unlimited && limitNs.isEmpty()) return true;
        long nowNs = clockNs.getAsLong();
        return (unlimited || nowNs - untilNs < 0) && (limitNs.isEmpty() || nowNs - limitNs.getAsLong() < 0);
    }
}
