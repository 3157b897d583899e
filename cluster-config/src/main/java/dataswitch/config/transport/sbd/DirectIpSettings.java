package dataswitch.config.transport.sbd;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.ErrorClasses;
import dataswitch.config.transport.carrier.CarrierListenerSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.protocol.Endpoint;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** A DirectIP link to Iridium. It receives if it has {@code listener}, and sends if it has {@code server}. */
public record DirectIpSettings(
        String name,
        Optional<CarrierListenerSettings> listener,
        Optional<RemoteServerSettings> server,
        Duration timeout,
        ErrorClasses errorClasses)
        implements LinkSettings {
    static final String TYPE = "directip";

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public Optional<List<Server>> servers() {
        return Optional.of(server.stream().map(RemoteServerSettings::server).toList());
    }

    @Override
    public Optional<Endpoint> listen() {
        return listener.map(CarrierListenerSettings::listen);
    }
}
