package dataswitch.actors.routing;

import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What the router has decided for one copy of a telegram. */
public sealed interface RoutingDecision {
    /**
     * The copy is to be delivered through {@code gateway}.
     *
     * @param port the gateway's id, unless the gateway replies to the sender's own port
     */
    record Deliver(
            Address source,
            GatewaySettings gateway,
            Subscriber destination,
            int port,
            Bytes header,
            Bytes body,
            Precedence precedence)
            implements RoutingDecision {

        /** A message of the switch's own, which has no header. */
        public static Deliver toRadio(GatewaySettings gateway, Subscriber radio, Bytes body, Precedence precedence) {
            return new Deliver(
                    new Address(radio, gateway.id()), gateway, radio, gateway.id(), Bytes.EMPTY, body, precedence);
        }

        /** Puts the copy into its envelope. The destination's gateway decides when the copy expires. */
        public Telegram toTelegram(TelegramId id, int copy, long arrivedNs) {
            Duration lifetime = gateway.storeAndForward().orElse(gateway.queue().maxAge());
            return new Telegram(
                    id,
                    copy,
                    source,
                    new Address(destination, gateway.id()),
                    port,
                    header,
                    body,
                    precedence,
                    arrivedNs,
                    arrivedNs + lifetime.toNanos());
        }
    }

    /**
     * The copy is to be dropped.
     *
     * @param refusal the routing rule that the copy broke, if it broke one
     * @param destination null if the copy never had one
     */
    record Drop(
            DropReason reason,
            @Nullable Refusal refusal,
            @Nullable Address destination) implements RoutingDecision {
        public Drop(Refusal refusal, @Nullable Address destination) {
            this(refusal.reason(), refusal, destination);
        }

        public Drop(DropReason reason) {
            this(reason, null, null);
        }
    }
}
