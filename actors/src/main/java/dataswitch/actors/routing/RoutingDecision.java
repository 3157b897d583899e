package dataswitch.actors.routing;

import dataswitch.actors.telegram.Precedence;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import org.jspecify.annotations.Nullable;

/** What becomes of one copy of a telegram. */
public sealed interface RoutingDecision {
    /** The same, as part of a journey that is being traced. */
    RoutingDecision on(long journey);

    /**
     * The copy is to be delivered.
     *
     * @param port the gateway's identifier, unless it replies to the sender's own port
     * @param journey its number in the trace, or zero
     */
    record Deliver(
            Address source,
            GatewaySettings gateway,
            Subscriber destination,
            int port,
            Bytes header,
            Bytes body,
            Precedence precedence,
            long journey)
            implements RoutingDecision {
        public Deliver(
                Address source, GatewaySettings gateway, Subscriber destination, int port, Bytes header, Bytes body) {
            this(source, gateway, destination, port, header, body, Precedence.ORDINARY, 0);
        }

        @Override
        public Deliver on(long traced) {
            return new Deliver(source, gateway, destination, port, header, body, precedence, traced);
        }

        /** A message of the switch's own, which has no header. */
        public static Deliver toRadio(GatewaySettings gateway, Subscriber radio, Bytes body, Precedence precedence) {
            return new Deliver(
                    new Address(radio, gateway.id()), gateway, radio, gateway.id(), Bytes.EMPTY, body, precedence, 0);
        }
    }

    /** The copy broke a rule. {@code destination} is null if it never came to have one. */
    record Drop(Refusal refusal, @Nullable Address destination) implements RoutingDecision {
        @Override
        public Drop on(long journey) {
            return this;
        }
    }
}
