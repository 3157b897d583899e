package dataswitch.actors.location;

import dataswitch.actors.store.Database;
import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Address;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reason;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** A location service with its store, for one application whose radios are in the cell {@code town}. */
public final class LocationFixture implements AutoCloseable {
    public final PrometheusRegistry registry = new PrometheusRegistry();
    public final AtomicLong nowMs =
            new AtomicLong(Instant.parse("2026-03-01T00:00:00Z").toEpochMilli());
    public final InstantSource clock = () -> Instant.ofEpochMilli(nowMs.get());

    /** What the service and the store have reported as their own faults. */
    public final List<Throwable> failures = new CopyOnWriteArrayList<>();

    public final SwitchSettings settings;
    public final Database store;
    public final LocationService locations;

    /** Receives each event that is published to the other nodes. */
    public volatile Consumer<LocationEvent> peers = event -> {};

    public LocationFixture(Path folder) throws Exception {
        this(folder, "");
    }

    /** {@code more} goes into the application's block. */
    public LocationFixture(Path folder, String more) throws Exception {
        settings = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch {
                  data-dir = "%s"
                  links.radio { type = pei, device = none }
                  cells.town.radios = 7000-7999
                  applications.fleet {
                    gateways.10 { service = sds, link = radio, subscribers = 7000-7999, handler = lip }
                    locations.history = 1h
                    %s
                    mlp-clients.dispatch { password = not-a-real-password, push-to = ["http://127.0.0.1:9/"] }
                  }
                }""".formatted(folder, more)));
        store = Database.ofLocations(settings.node().store(), failures::add);
        locations = new LocationService(
                settings,
                store,
                item -> peers.accept(LocationEventCodec.decode(item.get()).orElseThrow()),
                clock,
                registry,
                failures::add);
    }

    /** A report that this radio sends a millisecond after the last report of any radio. */
    public PositionRecord position(int radio, double latitude) {
        Instant time = Instant.ofEpochMilli(nowMs.incrementAndGet());
        return PositionRecord.of(
                "fleet",
                new Address(TetraAddress.of(radio), 10),
                LocationReport.of(time, Optional.of(Fix.at(new Position(latitude, 1))), Reason.INTERVAL),
                time.toEpochMilli());
    }

    @Override
    public void close() {
        store.close().toCompletableFuture().join();
    }
}
