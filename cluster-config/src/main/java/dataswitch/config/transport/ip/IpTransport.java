package dataswitch.config.transport.ip;

import dataswitch.config.directory.AddressRules;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.LinkType;
import dataswitch.config.transport.PatternSyntax;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.transport.Transport;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.Optional;

/** UDP and TCP. Each gateway has its own listener, so there are no links. */
public final class IpTransport implements Transport {
    public static final PatternSyntax PATTERNS = new PatternSyntax(
            Service.UDP,
            "192.0.2.0/24",
            "Write an address, a block (192.0.2.0/24), a range (192.0.2.1-192.0.2.9), a prefix (192.0.2.*) or *.");

    @Override
    public List<Service> services() {
        return List.of(Service.UDP, Service.TCP);
    }

    @Override
    public List<LinkType> linkTypes() {
        return List.of();
    }

    @Override
    public Optional<ServiceGatewaySettings> readGateway(GatewayBlock gateway) {
        return IpGatewayReader.read(gateway.gatewayId(), gateway.services(), gateway.section());
    }

    @Override
    public PatternSyntax patternSyntax() {
        return PATTERNS;
    }

    @Override
    public AddressRules addressRules() {
        return new IpAddressRules();
    }
}
