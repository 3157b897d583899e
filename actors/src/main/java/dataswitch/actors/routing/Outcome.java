package dataswitch.actors.routing;

import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import org.jspecify.annotations.Nullable;

/** What becomes of one copy of a telegram. */
public sealed interface Outcome {
    /**
     * The copy is to be delivered.
     *
     * @param port the gateway's identifier, unless it replies to the sender's own port
     */
    record Deliver(
            Address source,
            GatewaySettings gateway,
            Subscriber destination,
            int port,
            Bytes header,
            Bytes body,
            Precedence precedence)
            implements Outcome {
        public Deliver(
                Address source, GatewaySettings gateway, Subscriber destination, int port, Bytes header, Bytes body) {
            this(source, gateway, destination, port, header, body, Precedence.ORDINARY);
        }

        /** A message of the switch's own, which has no header. */
        public static Deliver toRadio(GatewaySettings gateway, Subscriber radio, Bytes body, Precedence precedence) {
            return new Deliver(
                    new Address(radio, gateway.port()), gateway, radio, gateway.port(), Bytes.EMPTY, body, precedence);
        }
    }

    /** The copy broke a rule. {@code destination} is null if it never came to have one. */
    record Drop(Refusal refusal, @Nullable Address destination) implements Outcome {}
}
