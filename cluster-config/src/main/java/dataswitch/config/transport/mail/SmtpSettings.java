package dataswitch.config.transport.mail;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.transport.carrier.CarrierListenerSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import dataswitch.config.value.ServerTls;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Mailbox;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An SMTP link for one domain. It receives if it has {@code listener}, and sends if it has {@code smartHost}.
 *
 * @param users passwords by user name. If there are any, a server must log in before it sends mail to the switch.
 * @param postmaster the mailbox to which the mail for the postmaster is forwarded
 */
public record SmtpSettings(
        String name,
        String domain,
        Optional<CarrierListenerSettings> listener,
        Map<String, Secret> users,
        Optional<ServerTls> startTls,
        int maxMailBytes,
        Optional<RemoteServerSettings> smartHost,
        Optional<Login> login,
        Duration timeout,
        Optional<Mailbox> postmaster,
        ErrorClasses errorClasses)
        implements LinkSettings {
    public static final String TYPE = "smtp";

    /** The switch's login at the smart host. */
    public record Login(String user, Secret password) {}

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public Optional<List<Server>> servers() {
        return Optional.of(smartHost.stream().map(RemoteServerSettings::server).toList());
    }

    @Override
    public Optional<Endpoint> listen() {
        return listener.map(CarrierListenerSettings::listen);
    }
}
