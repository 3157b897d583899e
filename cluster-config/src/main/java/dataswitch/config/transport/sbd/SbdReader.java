package dataswitch.config.transport.sbd;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.transport.carrier.CarrierGatewayReader;
import dataswitch.config.transport.carrier.CarrierLinkReader;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.transport.mail.MailTransport;
import dataswitch.config.transport.mail.SmtpSettings;
import dataswitch.protocol.Service;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.sbd.DirectIp;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Reads DirectIP links and SBD gateways. */
final class SbdReader {
    private static final int DIRECT_IP_PORT = 10_800;

    /** The longest message that the smallest satellite units can receive. */
    private static final int DEFAULT_MT_BYTES = 270;

    private static final SubscriberPattern IRIDIUM_MAILBOX = Service.EMAIL.pattern("sbdservice@sbd.iridium.com");

    private SbdReader() {}

    static Optional<LinkSettings> link(String name, Section link) {
        CarrierLinkReader carrier = new CarrierLinkReader(link);
        Duration timeout = carrier.duration("timeout", 30);
        return Optional.of(new DirectIpSettings(
                name,
                carrier.listener(DIRECT_IP_PORT, timeout, false),
                carrier.server(link.get("connect"), DIRECT_IP_PORT, RemoteServerSettings.Security.OFF),
                timeout,
                ErrorClasses.read(link, Short.MIN_VALUE, -1)));
    }

    static Optional<ServiceGatewaySettings> gateway(GatewayBlock block) {
        Section gateway = block.section();
        CarrierGatewayReader carrier = new CarrierGatewayReader(block);
        int maxMtBytes = carrier.size("max-mt-size", DEFAULT_MT_BYTES, DirectIp.MAX_MT_BYTES);
        Duration duplicateTime = gateway.get("duplicate-time")
                .flatMap(it -> it.duration(Duration.ZERO))
                .orElse(Duration.ofHours(1));
        SubscriberPattern mailFrom = gateway.get("mail-from")
                .flatMap(MailTransport.PATTERNS::readList)
                .<SubscriberPattern>map(SubscriberPattern.AnyOf::new)
                .orElse(IRIDIUM_MAILBOX);
        boolean hasReportsTo = carrier.hasReportsTo();
        Optional<Charset> charset = carrier.charset(ServiceGatewaySettings.Format.RAW);
        int maxSize = carrier.size("max-size", DirectIp.MAX_MO_BYTES, DirectIp.MAX_MO_BYTES);
        return carrier.links(DirectIpSettings.TYPE, SmtpSettings.TYPE)
                .map(all -> new ServiceGatewaySettings(
                        new SbdSettings(all, maxMtBytes, duplicateTime, hasReportsTo, mailFrom),
                        charset,
                        maxSize,
                        true,
                        List.of()));
    }
}
