package dataswitch.actors.subscriber;

import dataswitch.protocol.Subscriber;
import org.jspecify.annotations.Nullable;

/** What an SDS gateway's outbox needs to know of the air. */
public interface DownlinkPacing {
    /** Null if the radio is in no cell that is paced. */
    @Nullable
    DownlinkRateLimiter limiterOf(Subscriber radio);

    boolean isInEmergency(Subscriber radio);

    long nowNs();

    void after(long delayNs, Runnable task);
}
