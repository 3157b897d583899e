package dataswitch.config.transport.tetra;

import dataswitch.config.LinkSettings;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.link.TetraLink;
import java.time.Duration;
import java.util.Optional;

/** A connection to a TETRA network. */
public sealed interface TetraLinkSettings extends LinkSettings permits PeiSettings, SdrSettings, PluginLinkSettings {
    Common common();

    @Override
    default boolean isOutbound() {
        return serialPort().isEmpty();
    }

    boolean carries(TetraLink.Feature feature);

    /** The highest rate that the link's {@code min-gap} allows. */
    default double messagesPerSecond() {
        return 1000.0 / Math.max(1, common().minGap().toMillis());
    }

    /**
     * The settings that all TETRA links share.
     *
     * @param identity the link's own address, if the configuration sets it
     * @param minGap from the start of one send to the start of the next
     * @param retryTime how long a failed transmission is retried
     */
    record Common(
            Optional<TetraAddress> identity,
            Duration minGap,
            Duration commandTimeout,
            Duration retryTime,
            References references,
            Duration reassemblyTime,
            Gsm7.Packing packing) {}

    /** The message references that the link uses, both ends included. */
    record References(int first, int last) {}
}
