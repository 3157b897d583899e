package dataswitch.config;

import dataswitch.config.value.Listener;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a gateway needs to know about the transport that carries its telegrams. */
public interface TransportSettings {
    /** The service by which the gateway delivers. */
    Service service();

    /** The sockets that the gateway listens on by itself. */
    default List<Listener> listeners() {
        return List.of();
    }

    /** The links that it shares with other gateways. */
    default List<? extends LinkSettings> links() {
        return List.of();
    }

    /** False for one of its links by which it only receives. */
    default boolean sendsBy(LinkSettings link) {
        return true;
    }

    /** Whether an incoming message could belong to either gateway, senders aside. */
    default boolean competesWith(TransportSettings other) {
        return service() == other.service() && sharesLinkWith(other);
    }

    default boolean sharesLinkWith(TransportSettings other) {
        return links().stream().anyMatch(other.links()::contains);
    }

    /** Whether the gateway has {@code reports-to}. */
    default boolean hasReportsTo() {
        return false;
    }

    /** As {@link Service#subscriber}, but knowing the gateway's country. */
    default @Nullable Subscriber subscriber(Bytes text) {
        return service().subscriber(text);
    }

    /** As {@link Service#pattern}, likewise. */
    default SubscriberPattern pattern(String text) {
        return service().pattern(text);
    }

    /** Null if the transport could deliver to this address, or else why not. */
    @Nullable
    Refusal refusalOf(Subscriber destination);

    /** Null if the transport can carry these bytes, or else why not. */
    default @Nullable Refusal refusalOf(Bytes header, Bytes body) {
        return null;
    }

    /** False where a telegram is all body, as a status is. */
    default boolean carriesHeaders() {
        return true;
    }

    /** Whether the network itself estimates where senders are, so that the gateway yields positions with no handler. */
    default boolean estimatesPositions() {
        return false;
    }

    /** Whether the gateway has {@code reply-to = sender-port}, and so delivers to a port that only traffic reveals. */
    default boolean repliesToSenderPort() {
        return false;
    }
}
