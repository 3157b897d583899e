package dataswitch.config.transport.mail;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.carrier.CarrierListenerSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import dataswitch.config.value.ServerTls;
import dataswitch.protocol.Endpoint;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * E-mail for one domain, in either direction or both.
 *
 * @param users if there are any, one of them must log in to send us mail
 */
public record SmtpSettings(
        String name,
        String domain,
        Optional<CarrierListenerSettings> inbound,
        Map<String, Secret> users,
        Optional<ServerTls> startTls,
        int maxMailBytes,
        Optional<RemoteServerSettings> smartHost,
        Optional<Login> login,
        Duration timeout)
        implements LinkSettings {
    public static final String TYPE = "smtp";

    /** Ours at the smart host. */
    public record Login(String user, Secret password) {}

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public Optional<Endpoint> listen() {
        return inbound.map(CarrierListenerSettings::listen);
    }
}
