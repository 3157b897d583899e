package dataswitch.config.read;

import dataswitch.config.TransportSettings;
import dataswitch.protocol.SubscriberPattern;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;

/**
 * What a gateway's service decides about it. {@code alsoSubscribers} need not be named again under {@code subscribers}.
 */
record ServiceGatewaySettings(
        TransportSettings transport,
        Optional<Charset> textCharset,
        int maxSize,
        boolean headerByDefault,
        List<SubscriberPattern> alsoSubscribers) {
    /** The values of {@code format}. */
    enum Format {
        RAW,
        TEXT
    }
}
