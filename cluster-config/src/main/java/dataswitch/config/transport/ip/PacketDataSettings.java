package dataswitch.config.transport.ip;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.air.PacketData;
import java.time.Duration;
import java.util.Optional;

/**
 * The settings of an IP gateway whose subscribers are reached by a radio network's packet data.
 *
 * @param minGap the least time between deliveries, or zero
 * @param longTracking present if its telegrams are tracking reports: what to do with a report over 40 bytes
 */
public record PacketDataSettings(Network network, Duration minGap, Optional<LongTracking> longTracking) {
    /** The values of {@code over-the-air}. */
    public enum Network {
        TETRA,
        GPRS
    }

    /** The values of {@code long-tracking}. */
    public enum LongTracking {
        FLAG,
        REFUSE
    }

    public boolean isLongTracking(Bytes telegram) {
        return longTracking.isPresent() && telegram.size() > PacketData.TRACKING_BYTES;
    }
}
