package dataswitch.actors.location;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Counted;
import dataswitch.actors.store.Database;
import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Address;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reason;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryTest {
    private static final Address SOURCE = new Address(TetraAddress.of(1), 10);

    @Test
    void aBacklogIsWrittenInBoundedTransactionsAndAllOfItAtAStop(@TempDir Path folder) throws Exception {
        try (LocationFixture node = new LocationFixture(folder)) {
            for (int i = 0; i < 170_000; i++) node.locations.report(node.position(7000 + i % 1000, 50));

            node.locations.tick().toCompletableFuture().get();
            assertThat(reportsOf7000(node)).isEqualTo(50);

            node.locations.historyWriter().removeCommitLimits();
            node.locations.tick().toCompletableFuture().get();
            assertThat(reportsOf7000(node)).isEqualTo(170);
        }
    }

    @Test
    void aHistoryAtItsSizeTakesNoReportsUntilOldOnesHaveGone(@TempDir Path folder) throws Exception {
        try (LocationFixture node = new LocationFixture(folder, "locations.max-history-size = 1KiB")) {
            for (int i = 0; i < 30; i++) node.locations.report(node.position(7000, 50));
            node.locations.tick().toCompletableFuture().get();

            node.locations.report(node.position(7000, 51));
            node.locations.tick().toCompletableFuture().get();
            assertThat(reportsOf7000(node)).isEqualTo(30);
            assertThat(Counted.of(node.registry, "dataswitch_location_history", "store-full"))
                    .isOne();

            node.nowMs.addAndGet(MINUTES.toMillis(121));
            node.locations.tick().toCompletableFuture().get();
            node.locations.report(node.position(7000, 52));
            node.locations.tick().toCompletableFuture().get();
            assertThat(reportsOf7000(node)).isOne();
        }
    }

    private static int reportsOf7000(LocationFixture node) {
        return node.locations
                .historyWriter()
                .history(new RadioId("fleet", "7000"), 0, Long.MAX_VALUE, 0, 1000)
                .join()
                .size();
    }

    @Test
    void theLastPositionsOfAnyFleetAreWrittenWithinSixtyTransactions(@TempDir Path folder) throws Exception {
        try (LocationFixture node = new LocationFixture(folder)) {
            UnsavedTracks unsaved = new UnsavedTracks();
            for (int i = 1; i <= 200_000; i++) unsaved.add(new MutableTrack(node.position(i, 50)));

            List<Integer> parts = Stream.generate(() -> unsaved.takeNextPart().size())
                    .limit(60)
                    .toList();

            assertThat(unsaved.isEmpty()).isTrue();
            assertThat(parts).allMatch(size -> size < 3400);
        }
    }

    @Test
    void eachApplicationsHistoryIsRemovedAtItsOwnAge(@TempDir Path folder) throws Exception {
        SwitchSettings settings = SettingsReader.read(Files.writeString(
                folder.resolve("a.conf"),
                "dataswitch { data-dir = \"%s\", applications { a.locations.history = 1h, b.locations.history = 2h } }"
                        .formatted(folder)));
        AtomicLong nowMs = new AtomicLong(Instant.parse("2026-03-01T00:00:00Z").toEpochMilli());
        Database store = Database.ofLocations(settings.node().store(), Assertions::fail);
        LocationService locations = new LocationService(
                settings,
                store,
                item -> {},
                () -> Instant.ofEpochMilli(nowMs.get()),
                new PrometheusRegistry(),
                Assertions::fail);
        for (int i = 0; i < 10; i++) {
            nowMs.addAndGet(MINUTES.toMillis(25));
            for (String application : List.of("a", "b")) {
                locations.report(PositionRecord.of(
                        application,
                        SOURCE,
                        LocationReport.of(Instant.ofEpochMilli(nowMs.get()), Optional.empty(), Reason.INTERVAL),
                        nowMs.get()));
            }
            locations.tick().toCompletableFuture().get();
        }
        assertThat(locations
                        .historyWriter()
                        .history(new RadioId("a", "1"), 0, Long.MAX_VALUE, 0, 100)
                        .get())
                .hasSize(3);
        assertThat(locations
                        .historyWriter()
                        .history(new RadioId("b", "1"), 0, Long.MAX_VALUE, 0, 100)
                        .get())
                .hasSize(5);
        store.close().toCompletableFuture().get();
    }
}
