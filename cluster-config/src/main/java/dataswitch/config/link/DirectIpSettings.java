package dataswitch.config.link;

import dataswitch.protocol.Endpoint;
import java.time.Duration;
import java.util.Optional;

/** Iridium's gateway by DirectIP, in either direction or both. */
public record DirectIpSettings(String name, Optional<Inbound> inbound, Optional<Remote> gateway, Duration timeout)
        implements LinkSettings {
    @Override
    public String type() {
        return "directip";
    }

    @Override
    public Optional<Endpoint> listen() {
        return inbound.map(Inbound::listen);
    }
}
