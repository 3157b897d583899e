package dataswitch.actors.mlp;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Counted;
import dataswitch.actors.air.AirControl;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.store.LocationStore;
import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reason;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The queues behind location reports, with nobody to empty them. */
class LocationLimitsTest {
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final AtomicLong nowMs =
            new AtomicLong(Instant.parse("2026-03-01T00:00:00Z").toEpochMilli());
    private SwitchSettings settings;
    private LocationStore store;
    private LocationService locations;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        settings = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch {
                  data-dir = "%s"
                  links.radio { type = pei, device = none }
                  cells.town.radios = 7000-7999
                  applications.fleet {
                    gateways.10 { service = sds, link = radio, subscribers = 7000-7999, handler = lip }
                    locations.history = 1h
                  }
                }""".formatted(folder)));
        store = new LocationStore(settings.node().store());
        locations = new LocationService(settings, store, item -> {}, () -> Instant.ofEpochMilli(nowMs.get()), registry);
    }

    @AfterEach
    void stop() throws Exception {
        store.close().toCompletableFuture().get();
    }

    private PositionRecord positionRecord(double latitude) {
        OptionalDouble unknown = OptionalDouble.empty();
        Fix fix = new Fix(new Position(latitude, 1), unknown, unknown, unknown, unknown);
        return PositionRecord.of(
                "fleet",
                new Address(TetraAddress.of(7001), 10),
                LocationReport.of(Instant.ofEpochMilli(nowMs.incrementAndGet()), Optional.of(fix), Reason.INTERVAL),
                nowMs.get());
    }

    private static Xml entering() {
        return XmlCodec.read(Bytes.utf8("""
                <tlrr><msids><msid>7001</msid></msids><tlrr_event><change_area type="MS_ENTERING">
                  <target_area><shape><CircularArea>
                    <coord><X>1 00 00N</X><Y>1 00 00E</Y></coord><radius>1000</radius>
                  </CircularArea></shape></target_area>
                  <no_of_reports>30000</no_of_reports>
                </change_area></tlrr_event></tlrr>"""));
    }

    @Test
    void aPollIsAwaitedFor45SecondsAtMost() {
        Xml request = XmlCodec.read(
                Bytes.utf8("<slir><msids><msid>1</msid></msids><eqop><resp_timer>46</resp_timer></eqop></slir>"));

        assertThat(ImmediateRequest.of(request).timeout()).hasSeconds(45);
    }

    @Test
    void only20000EventsWaitInASubscription() {
        VisibleRadios visibleRadios = VisibleRadios.of("fleet", locations);
        RunningSubscription running =
                new RunningSubscription(Subscription.of("1", "a", "fleet", entering(), 0), List.of(), visibleRadios, 0);
        for (int i = 0; i < 20_001; i++) {
            running.onPosition(positionRecord(2), visibleRadios, nowMs.get());
            running.onPosition(positionRecord(1), visibleRadios, nowMs.get());
        }

        assertThat(running.due(() -> visibleRadios, nowMs.get()).size()).isEqualTo(20_000);
    }

    @Test
    void only65536PositionsWaitToBeChecked() throws Exception {
        Subscriptions subscriptions = new Subscriptions(store, id -> {});
        subscriptions
                .add(Subscription.of("1", "a", "fleet", entering(), 0), entering(), 0)
                .get();
        SubscriptionRunner runner =
                new SubscriptionRunner(locations, subscriptions, new ReportHttpClient(registry), () -> {}, ended -> {});
        runner.runDue(nowMs.get());
        for (int i = 0; i <= 65_536; i++) runner.onPosition(positionRecord(1));

        assertThat(Counted.of(registry, "dataswitch_mlp_pushes", "overflow")).isOne();
    }

    @Test
    void only200000ReportsWaitForTheHistory() {
        for (int i = 0; i <= 200_000; i++) locations.report(positionRecord(1));

        assertThat(Counted.of(registry, "dataswitch_location_history", "queue-full"))
                .isOne();
    }

    @Test
    void only16384ReportsWaitForACellsScheduler() {
        AirControl air = new AirControl(locations, Stream::empty, command -> {}, registry);
        assertThat(air.takeUp(AirControl.DUTY_PREFIX + "town", () -> {})).isPresent();
        for (int i = 0; i <= 16_384; i++) air.onLocationEvent(positionRecord(1));

        assertThat(Counted.of(registry, "dataswitch_cell_events", "news-missed"))
                .isOne();
    }

    @Test
    void aUnitIsForgottenAfter30SilentDays() throws Exception {
        locations.report(positionRecord(1));
        nowMs.addAndGet(Duration.ofDays(30).toMillis());
        locations.tick().toCompletableFuture().get();
        assertThat(locations.tracks().all()).hasSize(1);

        nowMs.addAndGet(Duration.ofHours(1).toMillis());
        locations.tick().toCompletableFuture().get();
        assertThat(locations.tracks().all()).isEmpty();
    }
}
