package dataswitch.node.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.ledger.CounterSnapshot;
import dataswitch.actors.ledger.Ledger;
import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrafficHistoryTest {
    private static final long START_MS = Instant.parse("2026-03-01T10:00:00Z").toEpochMilli();
    private static SwitchSettings settings;

    @BeforeAll
    static void readSettings(@TempDir Path folder) throws Exception {
        settings = SettingsReader.read(Files.writeString(folder.resolve("switch.conf"), """
                dataswitch.applications {
                  police.gateways.6400 { service = udp, listen = "127.0.0.1", subscribers = ["127.0.0.0/8"] }
                  medical.gateways.6401 { service = udp, listen = "127.0.0.1", subscribers = ["127.0.0.0/8"] }
                }
                """));
    }

    private static CounterSnapshot counted(String gateway, long telegrams) {
        return new CounterSnapshot(gateway, telegrams, 0, telegrams, 0, Map.of(), 0, 0, 0, List.of(0L, telegrams));
    }

    /** The police get 10 telegrams a second and the medics 2. The node's timer is up to a second late. */
    private static TrafficHistory nodeRunning(int fromS, int toS) {
        TrafficHistory history = new TrafficHistory();
        for (long ms = fromS * 1000L; ms <= toS * 1000L; ms += 1500) {
            List<CounterSnapshot> counters = List.of(counted("6400", ms / 100), counted("6401", ms / 500));
            history.sample(START_MS + ms, () -> counters, settings);
        }
        return history;
    }

    private static HistoryView sum(String application, TrafficHistory... nodes) {
        return HistoryView.of(new Replies<>(Stream.of(nodes)
                .map(node -> new Replies.Reply<>("node", "up", false, Optional.of(node.of(application))))
                .toList()));
    }

    @Test
    void itKeepsOneHourAndAnApplicationGetsOnlyItsOwnRate() {
        TrafficHistory node = nodeRunning(0, 7200);

        assertThat(sum(null, node).points()).hasSize(720).allMatch(point -> point.received() == 12);
        assertThat(sum("medical", node).points()).allMatch(point -> point.delivered() == 2);
        assertThat(sum("medical", node).points().get(0).p99S())
                .isEqualTo(Ledger.latencyBoundsS().get(1));
        assertThat(sum("water", node).points()).allMatch(point -> point.received() == 0 && point.medianS() == null);
    }

    @Test
    void theSumEndsWhereANodeHasYetToSampleAndSaysSinceWhenItIsWhole() {
        HistoryView sum = sum("police", nodeRunning(0, 21), nodeRunning(6, 18));

        assertThat(sum.points()).extracting(HistoryView.Point::received).containsExactly(10.0, 20.0, 20.0);
        assertThat(sum.wholeSince()).startsWith("2026-03-01T10:00:10");
    }

    @Test
    void aClockThatIsSetBackLeavesNoSampleInTheFuture() {
        TrafficHistory node = nodeRunning(0, 60);
        node.sample(START_MS + 20_000, List::of, settings);

        assertThat(sum(null, node).points()).hasSize(3);
    }
}
