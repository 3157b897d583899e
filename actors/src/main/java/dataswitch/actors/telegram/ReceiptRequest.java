package dataswitch.actors.telegram;

import dataswitch.protocol.Address;
import dataswitch.streams.Arrival;
import org.jspecify.annotations.Nullable;

/**
 * A sender's wish to be told how a copy ends. It travels with the copy, because any node may see that end. {@code
 * reference} may be empty.
 */
public record ReceiptRequest(Address sender, String reference) {
    /** Returns null unless the sender has asked. */
    public static @Nullable ReceiptRequest of(Arrival.Received arrival, int gatewayId) {
        String reference = arrival.options().reference();
        return reference == null ? null : new ReceiptRequest(new Address(arrival.sender(), gatewayId), reference);
    }
}
