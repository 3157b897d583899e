package dataswitch.actors.subscriber;

import dataswitch.protocol.Subscriber;
import org.jspecify.annotations.Nullable;

/** What an outbox needs to pace its telegrams: the cells' rate limiters, a clock and a timer. */
public interface DownlinkPacing {
    /** Returns null if the radio is in no cell that is paced. */
    @Nullable
    DownlinkRateLimiter limiterOf(Subscriber radio);

    boolean isInEmergency(Subscriber radio);

    long nowNs();

    void after(long delayNs, Runnable task);
}
