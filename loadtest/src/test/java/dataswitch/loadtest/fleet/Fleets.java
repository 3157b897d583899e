package dataswitch.loadtest.fleet;

import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.protocol.Position;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Fleets for tests. They are never opened. */
final class Fleets {
    static final FleetScenario.Client CLIENT = new FleetScenario.Client("a", URI.create("ws://127.0.0.1:1"), "a");
    static final FleetScenario.Link RADIO = new FleetScenario.Link("radio", TestEndpoint.parse("pei a 10"), true);
    static final FleetScenario.Link ROUTER = new FleetScenario.Link("router", TestEndpoint.parse("sdr 1 10"), false);

    private Fleets() {}

    /** A hundred radios, of which ten are off. Each sends a status, and gets a text, every 100 s. */
    static FleetScenario.Group of(FleetScenario.Link link, int firstIssi) {
        return new FleetScenario.Group(
                link.name(),
                link,
                CLIENT,
                firstIssi,
                100,
                10,
                130,
                new FleetScenario.Movement(new Position(-33.9, 18.4), 0.5, Duration.ofSeconds(10)),
                new FleetScenario.Statuses(List.of(0x8001), Optional.empty()),
                new FleetScenario.Hourly(36, 0, 36, 0));
    }
}
