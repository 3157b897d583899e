package dataswitch.config.transport.tetra;

import dataswitch.config.directory.AddressRules;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.LinkType;
import dataswitch.config.transport.PatternSyntax;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.transport.Transport;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.Optional;

/** TETRA short data, through a radio on a serial port, a short data router, or a vendor's link. */
public final class TetraTransport implements Transport {
    static final PatternSyntax PATTERNS = new PatternSyntax(
            Service.SDS,
            "7000-7999",
            "Write an SSI or a TSI, a range (7000-7999), a prefix (70*), a suffix (*01) or *.");

    @Override
    public List<Service> services() {
        return List.of(Service.SDS);
    }

    @Override
    public List<LinkType> linkTypes() {
        return List.of(
                new LinkType(PeiSettings.TYPE, (name, link) -> new TetraLinkReader(name, link).pei()),
                new LinkType(SdrSettings.TYPE, (name, link) -> new TetraLinkReader(name, link).sdr())
                        .suggestedBy("connect", LinkType.Strength.WEAK),
                new LinkType(PluginLinkSettings.TYPE, PluginLinkReader::read, Optional.empty())
                        .suggestedBy("plugin", LinkType.Strength.STRONG));
    }

    @Override
    public Optional<ServiceGatewaySettings> readGateway(GatewayBlock gateway) {
        return SdsGatewayReader.read(gateway);
    }

    @Override
    public PatternSyntax patternSyntax() {
        return PATTERNS;
    }

    @Override
    public AddressRules addressRules() {
        return new TetraAddressRules();
    }

    @Override
    public List<String> gatewaySelectors() {
        return List.of("PIs");
    }
}
