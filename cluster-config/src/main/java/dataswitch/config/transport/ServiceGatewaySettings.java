package dataswitch.config.transport;

import dataswitch.config.TransportSettings;
import dataswitch.protocol.SubscriberPattern;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;

/**
 * The part of a gateway's settings that its {@link Transport} reads.
 *
 * @param textCharset present for {@code format = text}
 * @param maxSize the most bytes in a telegram, header included
 * @param headerByDefault the default of {@code source-header}
 * @param alsoSubscribers patterns that count as subscribers though {@code subscribers} does not list them
 */
public record ServiceGatewaySettings(
        TransportSettings transport,
        Optional<Charset> textCharset,
        int maxSize,
        boolean headerByDefault,
        List<SubscriberPattern> alsoSubscribers) {
    /** The values of {@code format}. */
    public enum Format {
        RAW,
        TEXT
    }
}
