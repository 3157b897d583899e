package dataswitch.config.link;

import dataswitch.config.LinkSettings;
import dataswitch.protocol.Endpoint;
import java.time.Duration;
import java.util.Optional;

/** Iridium's gateway by DirectIP, in either direction or both. */
public record DirectIpSettings(
        String name,
        Optional<CarrierListenerSettings> inbound,
        Optional<RemoteServerSettings> gateway,
        Duration timeout)
        implements LinkSettings {
    @Override
    public String type() {
        return "directip";
    }

    @Override
    public Optional<Endpoint> listen() {
        return inbound.map(CarrierListenerSettings::listen);
    }
}
