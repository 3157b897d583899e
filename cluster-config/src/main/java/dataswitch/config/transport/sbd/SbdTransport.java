package dataswitch.config.transport.sbd;

import dataswitch.config.directory.AddressRules;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.LinkType;
import dataswitch.config.transport.PatternSyntax;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.transport.Transport;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.Optional;

/** Iridium Short Burst Data, by DirectIP. A gateway can also receive by e-mail, on an SMTP link. */
public final class SbdTransport implements Transport {
    private static final PatternSyntax PATTERNS = new PatternSyntax(
            Service.SBD, "300234010000010", "Write an IMEI, a range of them, a prefix (300234*), a suffix (*01) or *.");

    @Override
    public List<Service> services() {
        return List.of(Service.SBD);
    }

    @Override
    public List<LinkType> linkTypes() {
        return List.of(
                new LinkType(DirectIpSettings.TYPE, SbdReader::link).suggestedBy("listen", LinkType.Strength.MEDIUM));
    }

    @Override
    public Optional<ServiceGatewaySettings> readGateway(GatewayBlock gateway) {
        return SbdReader.gateway(gateway);
    }

    @Override
    public PatternSyntax patternSyntax() {
        return PATTERNS;
    }

    @Override
    public AddressRules addressRules() {
        return new ImeiRules();
    }
}
