package dataswitch.config.transport.sms;

import dataswitch.config.directory.AddressRules;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.LinkType;
import dataswitch.config.transport.PatternSyntax;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.transport.Transport;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.Optional;

/** GSM SMS, through an SMS centre or a modem. */
public final class SmsTransport implements Transport {
    private static final PatternSyntax PATTERNS = new PatternSyntax(
            Service.SMS,
            "2783*",
            "Write a number, a range (27830000-27839999), a prefix (2783*), a suffix (*01) or *.");

    @Override
    public List<Service> services() {
        return List.of(Service.SMS);
    }

    @Override
    public List<LinkType> linkTypes() {
        return List.of(
                new LinkType(SmppSettings.TYPE, SmppLinkReader::read)
                        .suggestedBy("system-id", LinkType.Strength.STRONG),
                new LinkType(ModemSettings.TYPE, SmsLinkReader::modem));
    }

    @Override
    public Optional<ServiceGatewaySettings> readGateway(GatewayBlock gateway) {
        return SmsGatewayReader.read(gateway);
    }

    @Override
    public PatternSyntax patternSyntax() {
        return PATTERNS;
    }

    @Override
    public AddressRules addressRules() {
        return new PhoneNumberRules();
    }

    @Override
    public List<String> gatewaySelectors() {
        return List.of("numbers", "application ports");
    }
}
