package dataswitch.actors.gateway;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.RateLimit;
import dataswitch.protocol.Subscriber;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An application's rate limits, which all of its gateways and their partitions share. A sender's bucket is used only by
 * the sender's own partition. The application's bucket is locked once or twice for each batch, not for each telegram.
 */
public final class RateLimiter {
    private final ApplicationSettings application;
    private final @Nullable Bucket applicationBucket;
    private final @Nullable RateLimit senderLimit;
    private final RecentSenders<Bucket> senderBuckets;

    public RateLimiter(ApplicationSettings application, IntSupplier maxSenders, int partitions, long nowNs) {
        this.application = application;
        this.applicationBucket =
                application.rateLimit().map(limit -> new Bucket(limit, nowNs)).orElse(null);
        this.senderLimit = application.senderRateLimit().orElse(null);
        this.senderBuckets = new RecentSenders<>(maxSenders, partitions);
    }

    /** Whether the reloaded limits are the same. The limiter is then kept, so that a reload allows no new burst. */
    public boolean enforces(ApplicationSettings reloaded) {
        return application.rateLimit().equals(reloaded.rateLimit())
                && application.senderRateLimit().equals(reloaded.senderRateLimit());
    }

    Partition newPartition() {
        return new Partition();
    }

    /** The limits as one gateway actor sees them. It borrows the application's tokens for a batch at a time. */
    final class Partition {
        private int leftInBatch;
        private int borrowed;
        private boolean isExhausted;
        private long exhaustedAtNs;

        void startBatch(int size) {
            leftInBatch = size;
            isExhausted = false;
        }

        /** The sender's limit comes first, so that one noisy sender cannot spend its application's allowance. */
        boolean tryPass(Subscriber sender, long nowNs) {
            int wanted = Math.max(1, leftInBatch--);
            if (senderLimit != null && bucketOf(sender, senderLimit, nowNs).take(1, nowNs) == 0) return false;
            if (applicationBucket == null) return true;
            if (borrowed == 0 && !(isExhausted && nowNs == exhaustedAtNs)) {
                borrowed = applicationBucket.take(wanted, nowNs);
                isExhausted = borrowed < wanted;
                exhaustedAtNs = nowNs;
            }
            if (borrowed == 0) return false;
            borrowed--;
            return true;
        }

        void endBatch() {
            if (applicationBucket != null && borrowed > 0) applicationBucket.giveBack(borrowed);
            borrowed = 0;
        }
    }

    private Bucket bucketOf(Subscriber sender, RateLimit limit, long nowNs) {
        Bucket bucket = senderBuckets.get(sender);
        return bucket != null ? bucket : senderBuckets.putIfAbsent(sender, new Bucket(limit, nowNs));
    }

    /** A token bucket that starts full. */
    private static final class Bucket {
        private final RateLimit limit;
        private double tokens;
        private long filledNs;

        Bucket(RateLimit limit, long nowNs) {
            this.limit = limit;
            this.tokens = limit.burst();
            this.filledNs = nowNs;
        }

        /** Takes as many of the wanted tokens as there are, and returns their number. */
        synchronized int take(int wanted, long nowNs) {
            // Gateways on different threads can present their times slightly out of order.
            if (nowNs - filledNs > 0) {
                tokens = Math.min(limit.burst(), tokens + (double) (nowNs - filledNs) * limit.perSecond() / 1e9);
                filledNs = nowNs;
            }
            int taken = (int) Math.min(wanted, tokens);
            tokens -= taken;
            return taken;
        }

        synchronized void giveBack(int unused) {
            tokens = Math.min(limit.burst(), tokens + unused);
        }
    }
}
