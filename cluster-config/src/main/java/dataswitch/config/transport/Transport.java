package dataswitch.config.transport;

import dataswitch.config.directory.AddressRules;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.Optional;

/**
 * Everything that the configuration must know about one way of carrying telegrams: its link types, the settings of its
 * gateways, and how its addresses are written. The general readers know a transport only through this interface.
 */
public interface Transport {
    /** The values of a gateway's {@code service} that select this transport. */
    List<Service> services();

    /** The values of a link's {@code type} that belong to this transport. Empty if it needs no links. */
    List<LinkType> linkTypes();

    /** Reads the gateway's keys that belong to this transport. Returns empty if an error leaves them unusable. */
    Optional<ServiceGatewaySettings> readGateway(GatewayBlock gateway);

    /** How its subscribers are written in the configuration. */
    PatternSyntax patternSyntax();

    /** How its subscribers are written in the directory. */
    AddressRules addressRules();

    /**
     * The settings, other than links and subscribers, by which an incoming message picks its gateway. They are in the
     * plural, for the error that says that two gateways would take the same messages.
     */
    default List<String> gatewaySelectors() {
        return List.of();
    }
}
