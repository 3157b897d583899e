package dataswitch.config.read;

import dataswitch.config.directory.AddressRules;
import dataswitch.config.transport.LinkType;
import dataswitch.config.transport.Transport;
import dataswitch.config.transport.app.AppTransport;
import dataswitch.config.transport.ip.IpTransport;
import dataswitch.config.transport.mail.MailTransport;
import dataswitch.config.transport.sbd.SbdTransport;
import dataswitch.config.transport.sms.SmsTransport;
import dataswitch.config.transport.tetra.TetraTransport;
import dataswitch.protocol.Service;
import java.util.List;

/** The transports that a configuration can use. A new transport is registered here, and its drivers in streams. */
final class Transports {
    /** Error messages list link types and kinds of address in this order. */
    static final List<Transport> ALL = List.of(
            new IpTransport(),
            new TetraTransport(),
            new SmsTransport(),
            new SbdTransport(),
            new MailTransport(),
            new AppTransport());

    private Transports() {}

    static Transport of(Service service) {
        return ALL.stream()
                .filter(transport -> transport.services().contains(service))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("no transport is registered for " + service));
    }

    static List<LinkType> linkTypes() {
        return ALL.stream().flatMap(transport -> transport.linkTypes().stream()).toList();
    }

    static List<AddressRules> addressRules() {
        return ALL.stream().map(Transport::addressRules).toList();
    }
}
