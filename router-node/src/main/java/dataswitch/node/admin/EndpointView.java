package dataswitch.node.admin;

import dataswitch.actors.events.Place;
import dataswitch.actors.trace.TraceStep;
import dataswitch.config.Directory;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Texts;
import org.jspecify.annotations.Nullable;

/**
 * The source or destination of a telegram. The gateway is null if a link could not choose one. The name comes from the
 * directory.
 */
public record EndpointView(
        String subscriber,
        @Nullable Integer gateway,
        @Nullable String name) {
    public static EndpointView of(Address address, SwitchSettings settings, Principal principal) {
        GatewaySettings gateway = settings.gateways().get(address.port());
        String name = gateway == null || !principal.sees(gateway)
                ? null
                : settings.directory()
                        .find(gateway.application().name(), address.subscriber())
                        .map(Directory.Entry::name)
                        .filter(text -> !text.isEmpty())
                        .orElse(null);
        return new EndpointView(
                address.subscriber().toString(), address.port() == Place.NO_GATEWAY ? null : address.port(), name);
    }

    /** Returns the destination in the header of a telegram that was not routed, or else null. */
    static @Nullable EndpointView namedIn(TraceStep step) {
        Bytes content = step.telegram().content();
        return content != null
                        && step.telegram().destination() == null
                        && HeaderCodec.split(content) instanceof HeaderCodec.Split header
                ? new EndpointView(Texts.printable(header.subscriber()), header.port(), null)
                : null;
    }

    /** Returns the address as it is written in a header. */
    public String address() {
        return subscriber + (gateway == null ? "" : " " + gateway);
    }

    @Override
    public String toString() {
        return address() + (name == null ? "" : " (" + name + ")");
    }
}
