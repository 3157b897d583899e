package dataswitch.config;

import dataswitch.config.error.SourceLocation;
import dataswitch.config.location.HandlerSettings;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Service;
import dataswitch.protocol.SubscriberSet;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A gateway: one identifier on one service, owned by one application.
 *
 * @param subscribersText the entries of {@code subscribers} as they were written
 * @param textCharset present for {@code format = text}: the charset that the gateway's subscribers use
 * @param maxSize the most bytes in a telegram, header included
 * @param storeAndForward present if its telegrams are stored: how long their delivery is retried
 */
public record GatewaySettings(
        int id,
        ApplicationSettings application,
        TransportSettings transport,
        SubscriberSet subscribers,
        List<String> subscribersText,
        Routing routing,
        boolean sourceHeader,
        Optional<Charset> textCharset,
        int maxSize,
        QueueLimits queue,
        Optional<Duration> storeAndForward,
        Optional<HandlerSettings> handler,
        SourceLocation origin) {

    /** Which kinds of routing the gateway's senders may use. */
    public enum Routing {
        USER,
        SWITCH,
        COMBINED
    }

    public GatewaySettings withSubscribers(SubscriberSet others) {
        return new GatewaySettings(
                id,
                application,
                transport,
                others,
                subscribersText,
                routing,
                sourceHeader,
                textCharset,
                maxSize,
                queue,
                storeAndForward,
                handler,
                origin);
    }

    /** The service by which the gateway delivers. */
    public Service service() {
        return transport.service();
    }

    public List<Listener> listeners() {
        return transport.listeners();
    }

    /** Whether the switch can send LIP control messages to the gateway's radios. */
    public boolean steersRadios() {
        return service() == Service.SDS
                && handler.filter(HandlerSettings::isLip).isPresent();
    }
}
