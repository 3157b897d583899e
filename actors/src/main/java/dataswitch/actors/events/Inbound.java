package dataswitch.actors.events;

import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.CopyId;
import org.jspecify.annotations.Nullable;

/** A telegram that has arrived at a gateway and has its id, but has not been routed. */
public record Inbound(TelegramId id, GatewaySettings gateway, Arrival.Received arrival) {
    public Address source() {
        return new Address(arrival.sender(), gateway.id());
    }

    public TelegramDetails details(int copy, @Nullable Address destination) {
        return new TelegramDetails(new CopyId(id, copy), source(), destination, arrival.telegram());
    }
}
