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

/** One end of a telegram. The gateway is null where a link could name none, and the name is the directory's. */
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

    /** Whom the header names, for a telegram that was not routed to anybody. */
    static @Nullable EndpointView namedIn(TraceStep step) {
        Bytes content = step.telegram().content();
        return content != null
                        && step.telegram().destination() == null
                        && HeaderCodec.split(content) instanceof HeaderCodec.Split header
                ? new EndpointView(Texts.printable(header.subscriber()), header.port(), null)
                : null;
    }

    /** As a header has it. */
    public String address() {
        return subscriber + (gateway == null ? "" : " " + gateway);
    }

    @Override
    public String toString() {
        return address() + (name == null ? "" : " (" + name + ")");
    }
}
