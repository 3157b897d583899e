package dataswitch.node.journal;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * What the journal kept of steady, numbered traffic when its node was killed.
 *
 * @param sentMs when each telegram was sent, by its number
 */
public record Crash(List<Long> sentMs, long killedMs, Set<Integer> keptNumbers, long gapFromMs) {
    /** How long a telegram may take from the test's socket into the node, on a starved machine. */
    static final long ROUTING_MS = 1000;

    private static final int WRITES_BEFORE_THE_KILL = 3;
    private static final Duration GAP = Duration.ofMillis(10);

    /** The kill comes {@code afterWrite} after the test has noticed a write. */
    public static Crash duringTraffic(Path folder, Duration afterWrite) throws IOException, InterruptedException {
        JournalIT.Switch node = new JournalIT.Switch();
        List<Long> sentMs = new ArrayList<>();
        long killedMs;
        try (LaunchedProcess killed = node.start(folder);
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0))) {
            Set<Long> sizes = new HashSet<>(Set.of(0L));
            for (long more = 1 + afterWrite.dividedBy(GAP); more > 0; ) {
                int number = sentMs.size();
                assertThat(number).as("telegrams sent while waiting for writes").isLessThan(9000);
                sentMs.add(System.currentTimeMillis());
                sender.send(
                        Rig.endpoint("127.0.0.1", node.gateway()),
                        Bytes.utf8("<127.1.%s.%s %s>x".formatted(number / 100, number % 100, node.gateway())));
                LockSupport.parkNanos(GAP.toNanos());
                if (sizes.size() > WRITES_BEFORE_THE_KILL) {
                    more--;
                } else if (number % 20 == 0) {
                    sizes.add(Metrics.scrape(node.admin()).sum("dataswitch_journal_used_bytes"));
                }
            }
            killedMs = System.currentTimeMillis();
            killed.signal("KILL");
        }
        try (LaunchedProcess restarted = node.start(folder)) {
            JsonNode page = node.operator().get("/journal?limit=10000");
            assertThat(restarted.output()).doesNotContain("WARN");
            assertThat(Operator.each(page.get("gaps"), "/cause")).containsExactly("crash");
            Set<Integer> kept = Operator.each(page.get("entries"), "/destination/subscriber").stream()
                    .map(address -> address.split("\\."))
                    .map(parts -> 100 * Integer.parseInt(parts[2]) + Integer.parseInt(parts[3]))
                    .collect(toSet());
            return new Crash(
                    sentMs,
                    killedMs,
                    kept,
                    Instant.parse(page.at("/gaps/0/from").asText()).toEpochMilli());
        }
    }

    int firstLost() {
        return IntStream.iterate(0, number -> number + 1)
                .dropWhile(keptNumbers::contains)
                .findFirst()
                .orElseThrow();
    }

    /** How long before the kill the first telegram without an entry was sent. */
    public long lostMs() {
        return firstLost() == sentMs.size() ? 0 : killedMs - sentMs.get(firstLost());
    }
}
