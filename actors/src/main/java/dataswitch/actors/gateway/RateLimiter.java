package dataswitch.actors.gateway;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.RateLimit;
import dataswitch.protocol.Subscriber;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** An application's rate limits, which all of its gateways share. */
public final class RateLimiter {
    private final ApplicationSettings application;
    private final @Nullable Bucket applicationBucket;
    private final @Nullable RateLimit senderLimit;
    private final RecentSenders<Bucket> senderBuckets;

    public RateLimiter(ApplicationSettings application, IntSupplier maxSenders, long nowNs) {
        this.application = application;
        this.applicationBucket =
                application.rateLimit().map(limit -> new Bucket(limit, nowNs)).orElse(null);
        this.senderLimit = application.senderRateLimit().orElse(null);
        this.senderBuckets = new RecentSenders<>(maxSenders);
    }

    /** Whether the reloaded limits are the same. The limiter is then kept, so that a reload allows no new burst. */
    public boolean enforces(ApplicationSettings reloaded) {
        return application.rateLimit().equals(reloaded.rateLimit())
                && application.senderRateLimit().equals(reloaded.senderRateLimit());
    }

    /** The sender's limit comes first, so that one noisy sender cannot spend its application's allowance. */
    boolean tryPass(Subscriber sender, long nowNs) {
        if (senderLimit == null && applicationBucket == null) return true;
        synchronized (this) {
            return (senderLimit == null || bucketOf(sender, senderLimit, nowNs).tryTake(nowNs))
                    && (applicationBucket == null || applicationBucket.tryTake(nowNs));
        }
    }

    private Bucket bucketOf(Subscriber sender, RateLimit limit, long nowNs) {
        Bucket bucket = senderBuckets.get(sender);
        if (bucket == null) {
            bucket = new Bucket(limit, nowNs);
            senderBuckets.put(sender, bucket);
        }
        return bucket;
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

        boolean tryTake(long nowNs) {
            // Gateways on different threads can present their times slightly out of order.
            if (nowNs - filledNs > 0) {
                tokens = Math.min(limit.burst(), tokens + (double) (nowNs - filledNs) * limit.perSecond() / 1e9);
                filledNs = nowNs;
            }
            if (tokens < 1) return false;
            tokens--;
            return true;
        }
    }
}
