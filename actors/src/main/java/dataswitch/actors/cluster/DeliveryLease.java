package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * A node's right to deliver. It lasts only while a majority has answered lately, and runs out well before the others
 * would give the node's shards away. So a node that was paused or cut off never delivers beside its successor.
 */
public final class DeliveryLease implements BooleanSupplier {
    static final long TERM_NS = SECONDS.toNanos(6);

    private final LongSupplier clockNs;
    private volatile boolean unlimited;
    private volatile long untilNs;

    public DeliveryLease(LongSupplier clockNs) {
        this.clockNs = clockNs;
        this.untilNs = clockNs.getAsLong();
    }

    /** {@code askedNs} has, for each other node, when we sent the last heartbeat that it has answered. */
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

    @Override
    public boolean getAsBoolean() {
        return unlimited || clockNs.getAsLong() - untilNs < 0;
    }
}
