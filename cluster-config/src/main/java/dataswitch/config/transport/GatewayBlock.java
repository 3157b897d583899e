package dataswitch.config.transport;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Spelling;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The block of one gateway, as a {@link Transport} gets it for reading.
 *
 * @param services the services that the gateway names; it delivers by the first
 * @param declaredLinks every entry of {@code links} by name; a link with an error has no settings
 */
public record GatewayBlock(
        int gatewayId, List<Service> services, Section section, Map<String, Optional<LinkSettings>> declaredLinks) {
    public Service service() {
        return services.get(0);
    }

    /** Looks up one entry of the gateway's {@code link}, which must name a link of one of these types. */
    public Optional<LinkSettings> link(Value entry, String... types) {
        return entry.text()
                .flatMap(name -> declaredLinks.containsKey(name)
                        ? declaredLinks.get(name)
                        : entry.fault(
                                "there is no link \"" + name + "\"",
                                Spelling.suggest(name, declaredLinks.keySet(), "The links are")))
                .flatMap(link -> List.of(types).contains(link.type())
                        ? Optional.of(link)
                        : entry.fault(
                                "link " + link.name() + " does not carry " + service(),
                                "Name a link of type " + String.join(" or ", types) + "."));
    }
}
