package dataswitch.config;

import dataswitch.config.value.Listener;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings of a gateway that depend on its transport, and the routing rules that follow from them. */
public interface TransportSettings {
    /** The service by which the gateway delivers. */
    Service service();

    /** The gateway's own listeners. A link's listener is not among them. */
    default List<Listener> listeners() {
        return List.of();
    }

    /** The links that the gateway uses. Other gateways may use them too. */
    default List<? extends LinkSettings> links() {
        return List.of();
    }

    /** Returns false if the gateway can only receive on this link. */
    default boolean sendsBy(LinkSettings link) {
        return true;
    }

    /** Whether an incoming message could belong to either gateway, if both had its sender among their subscribers. */
    default boolean competesWith(TransportSettings other) {
        return service() == other.service() && sharesLinkWith(other);
    }

    default boolean sharesLinkWith(TransportSettings other) {
        return links().stream().anyMatch(other.links()::contains);
    }

    /** Describes the settings that are valid, but cannot do what their user probably expects. */
    default List<String> warnings(boolean storesAndForwards) {
        return List.of();
    }

    /** Whether the gateway has {@code reports-to}. */
    default boolean hasReportsTo() {
        return false;
    }

    /** As {@link Service#subscriber}, but it applies the gateway's settings, such as a country code. */
    default @Nullable Subscriber subscriber(Bytes text) {
        return service().subscriber(text);
    }

    /** The same for a part of a telegram. A busy transport can read it without making a slice. */
    default @Nullable Subscriber subscriber(Bytes telegram, int from, int to) {
        return subscriber(telegram.slice(from, to));
    }

    /** As {@link Service#pattern}, but it applies the gateway's settings, such as a country code. */
    default SubscriberPattern pattern(String text) {
        return service().pattern(text);
    }

    /** Returns why the transport cannot deliver to this address, or null if it can. */
    @Nullable
    Refusal refusalOf(Subscriber destination);

    /** Returns why the transport cannot carry these bytes, or null if it can. */
    default @Nullable Refusal refusalOf(Bytes header, Bytes body) {
        return null;
    }

    /** Returns false if the gateway's telegrams have no room for a header, as with an SDS status. */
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
