package dataswitch.config.transport.mail;

import dataswitch.config.directory.AddressRules;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.LinkType;
import dataswitch.config.transport.PatternSyntax;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.transport.Transport;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.Optional;

/** E-mail, by SMTP. */
public final class MailTransport implements Transport {
    public static final PatternSyntax PATTERNS =
            new PatternSyntax(Service.EMAIL, "*@depot.example", "Write a mailbox, *@depot.example or *.");

    @Override
    public List<Service> services() {
        return List.of(Service.EMAIL);
    }

    @Override
    public List<LinkType> linkTypes() {
        return List.of(
                new LinkType(SmtpSettings.TYPE, MailReader::link).suggestedBy("domain", LinkType.Strength.STRONG));
    }

    @Override
    public Optional<ServiceGatewaySettings> readGateway(GatewayBlock gateway) {
        return MailReader.gateway(gateway);
    }

    @Override
    public PatternSyntax patternSyntax() {
        return PATTERNS;
    }

    @Override
    public AddressRules addressRules() {
        return new MailboxRules();
    }
}
