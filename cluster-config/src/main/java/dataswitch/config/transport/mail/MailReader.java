package dataswitch.config.transport.mail;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.tls.KeyStores;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.transport.carrier.CarrierGatewayReader;
import dataswitch.config.transport.carrier.CarrierLinkReader;
import dataswitch.config.transport.carrier.CarrierListenerSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import dataswitch.config.value.ServerTls;
import dataswitch.protocol.Mailbox;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Reads SMTP links and e-mail gateways. */
final class MailReader {
    private MailReader() {}

    static Optional<LinkSettings> link(String name, Section link) {
        CarrierLinkReader carrier = new CarrierLinkReader(link);
        Duration timeout = carrier.duration("timeout", 60);
        Optional<String> domain = link.require("domain", "domain = \"switch.example\"")
                .flatMap(it -> it.parsed(MailReader::domain, "Write what follows the @."));
        Map<String, Secret> users = new TreeMap<>();
        carrier.listenerKey("users")
                .flatMap(Value::section)
                .map(Section::entries)
                .orElse(List.of())
                .forEach(user -> CarrierLinkReader.secret(user, ".+", "it is empty")
                        .ifPresent(password -> users.put(user.key(), password)));
        Optional<CarrierListenerSettings> listener = carrier.listener(25, timeout, !users.isEmpty());
        Optional<ServerTls> startTls =
                carrier.listenerKey("starttls").flatMap(Value::section).flatMap(KeyStores::serverTls);
        int maxMailBytes = carrier.listenerKey("max-mail-size")
                .flatMap(it -> it.bytes(1024, 64 << 20))
                .orElse(4L << 20)
                .intValue();
        Optional<RemoteServerSettings> smartHost =
                carrier.server(link.get("connect"), 25, RemoteServerSettings.Security.STARTTLS);
        Optional<SmtpSettings.Login> login = link.only(link.has("connect"), "user", "it needs connect")
                .flatMap(Value::text)
                .flatMap(user -> link.require("password", "password = ${MAIL_PASSWORD}")
                        .flatMap(Value::secret)
                        .map(password -> new SmtpSettings.Login(user, password)));
        Optional<Mailbox> postmaster = link.only(
                        link.has("listen") && link.has("connect"), "postmaster", "it needs listen and connect")
                .flatMap(it -> it.parsed(
                        text -> postmaster(text, domain), "Write one plain address, such as it@depot.example."));
        ErrorClasses errors = ErrorClasses.read(link, 400, 599);
        return domain.map(it -> new SmtpSettings(
                name,
                it,
                listener,
                Map.copyOf(users),
                startTls,
                maxMailBytes,
                smartHost,
                login,
                timeout,
                postmaster,
                errors));
    }

    static Optional<ServiceGatewaySettings> gateway(GatewayBlock block) {
        Section gateway = block.section();
        CarrierGatewayReader carrier = new CarrierGatewayReader(block);
        boolean automatic =
                gateway.get("accept-automatic").flatMap(Value::onOff).orElse(false);
        boolean hasReportsTo = carrier.hasReportsTo();
        Optional<Charset> charset = carrier.charset(ServiceGatewaySettings.Format.TEXT);
        int maxSize = carrier.size("max-size", 64 << 10, 16 << 20);
        return carrier.links(SmtpSettings.TYPE)
                .map(all -> new ServiceGatewaySettings(
                        new EmailSettings(all, automatic, hasReportsTo), charset, maxSize, true, List.of()));
    }

    private static Mailbox postmaster(String text, Optional<String> ownDomain) {
        Mailbox mailbox = Mailbox.parse(text);
        if (mailbox == null) throw new IllegalArgumentException("it is not a mailbox");
        if (ownDomain.equals(Optional.of(mailbox.domain()))) {
            throw new IllegalArgumentException("it is in the link's own domain, so its mail would come back");
        }
        return mailbox;
    }

    private static String domain(String text) {
        Mailbox sample = Mailbox.parse("a@" + text);
        if (sample == null) throw new IllegalArgumentException("it is not a domain");
        return sample.domain();
    }
}
