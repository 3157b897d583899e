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
    record Deliver(Address source, GatewaySettings gateway, Subscriber destination, int port, Bytes header, Bytes body)
            implements Outcome {}

    /** The copy broke a rule. {@code destination} is null if it never came to have one. */
    record Drop(Refusal refusal, @Nullable Address destination) implements Outcome {}
}
