package dataswitch.node.benchmark;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.SimulatedRouter;
import dataswitch.node.admin.Json;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three nodes under load for 20 minutes. In each minute the second or the third node restarts, and the SMS centre and
 * the router disconnect four times. The first node runs throughout, and so shows any leak.
 */
class SoakBenchmark {
    private static final int MINUTES_LONG = Integer.getInteger("soak.minutes", 20);
    private static final int LOAD_S = 55;

    private record Sample(long heapMib, long threads, long files) {}

    private final int[] ports = IntStream.range(0, 9).map(i -> FreePorts.free()).toArray();
    private final LongAdder atHandsets = new LongAdder();
    private final Map<String, Long> totals = new TreeMap<>();

    @TempDir
    Path folder;

    @Test
    void nothingGrowsAndTheLedgerBalances() throws Exception {
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        try (NodeProcesses nodes = new NodeProcesses(folder);
                Air air = new Air(airMessage -> atHandsets.increment(), null, Set.of());
                SimulatedRouter router = SimulatedRouter.start(air, Rig.endpoint("127.0.0.1", ports[0]), 48_888, 1);
                SimulatedSmsc centre =
                        SimulatedSmsc.start(Rig.endpoint("127.0.0.1", ports[1]), message -> atHandsets.increment())) {
            for (int node = 1; node <= 3; node++) nodes.write(node, nodes.seeds() + settings());
            nodes.start(1, 2, 3);
            nodes.awaitSettled();
            AtomicInteger ticks = new AtomicInteger();
            Future<?> disconnections = timer.scheduleAtFixedRate(
                    () -> playLinks(ticks.incrementAndGet(), air, router, centre), 0, 50, MILLISECONDS);
            List<Sample> samples = new ArrayList<>();
            for (int minute = 0; minute < MINUTES_LONG; minute++) samples.add(minute(nodes, 2 + minute % 2));
            assertThat(disconnections.cancel(false))
                    .as("the links were played to the end")
                    .isTrue();
            nodes.awaitLedgerBalanced();
            Bench.result("soak: %s; %,d messages reached handsets; the ledger balances", totals, atHandsets.sum());
            assertFlat("MiB of heap", samples, Sample::heapMib);
            assertFlat("threads", samples, Sample::threads);
            assertFlat("open files", samples, Sample::files);
        } finally {
            timer.shutdownNow();
        }
    }

    private String settings() {
        return """
                links.router { type = sdr, connect = "127.0.0.1:%s", issi = 48888, pass-number = 1 }
                links.smsc { type = smpp, connect = "127.0.0.1:%s", system-id = soak, password = soak }
                applications.fleet {
                  gateways {
                    %3$s { service = udp, listen = "$HOST:%4$s", subscribers = "127.0.0.0/8" }
                    %5$s { service = tcp, listen = "$HOST:%6$s", subscribers = "127.0.0.0/8" }
                    %7$s { service = udp, listen = "$HOST", subscribers = "127.0.0.0/8", handler = tracking }
                    130 { service = sds, link = router, subscribers = "*", request-reports = none }
                    100 { service = sms, link = smsc, subscribers = "999*", number = "40404" }
                  }
                  routes = [{ from = "* %7$s", to = "127.129.0.1 %3$s" }]
                }""".formatted(IntStream.of(ports).boxed().toArray());
    }

    /** Radios and phones write to each other, 20 times a second each way. */
    private static void playLinks(int tick, Air air, SimulatedRouter router, SimulatedSmsc centre) {
        air.sendText(String.valueOf(7000 + tick % 100), "48888", "<9990000" + (100 + tick % 100) + " 100>" + tick);
        centre.send("9990000" + (100 + tick % 100), "40404", "<" + (7000 + tick % 100) + " 130>" + tick);
        try {
            if (tick % 300 == 0) router.disconnect();
            if (tick % 300 == 150) centre.disconnect();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Sample minute(NodeProcesses nodes, int restarting) throws IOException, InterruptedException {
        Path scenario = Files.writeString(folder.resolve("soak.conf"), """
                flows {
                  first.size = 20-400, other.size = 20-400
                  first { in = "udp %1$s", out = "udp %3$s", rate = 1000, senders = 1000, destinations = 5000 }
                  other { in = "udp %2$s", out = "udp %3$s", rate = 1000, senders = 1000, destinations = 5000 }
                  calls { in = "tcp %4$s:%5$s", out = "tcp %6$s", rate = 50, senders = 100, destinations = 100 }
                  fleet { in = "udp %4$s:%7$s", out = "udp 127.129.0.1:%3$s", fleet = 2000, every = 10s }
                }""".formatted(
                        nodes.gateway(1),
                        nodes.gateway(5 - restarting),
                        ports[2],
                        NodeProcesses.host(1),
                        ports[5],
                        ports[4],
                        ports[6]));
        Path report = folder.resolve("soak.json");
        long atHandsetsBefore = atHandsets.sum();
        try (LaunchedProcess load = LaunchedProcess.dataswitch(
                folder,
                "load",
                scenario.toString(),
                "--duration=" + LOAD_S + "s",
                "--patience=15s",
                "--max-lost=0.1%",
                "--max-doubled=0",
                "--admin=" + nodes.adminPort(1),
                "--json=" + report)) {
            load.awaitOutput("load   10 s");
            nodes.terminate(restarting);
            nodes.start(restarting);
            nodes.awaitSettled();
            assertThat(load.exit(Duration.ofMinutes(3))).as(load.output()).isZero();
        }
        JsonNode total = Json.MAPPER.readTree(report.toFile()).at("/result/total");
        for (String figure : List.of("sent", "delivered", "lost", "doubled", "reordered")) {
            totals.merge(figure, total.path(figure).asLong(), Long::sum);
        }
        // 2,200 messages are sent in that time, but none while a link is down.
        assertThat(atHandsets.sum() - atHandsetsBefore)
                .as("messages that reached handsets")
                .isGreaterThan(1000);
        Metrics first = nodes.metrics(1);
        Sample sample = new Sample(
                Bench.liveHeapMib(nodes.process(1), nodes.adminPort(1)),
                first.sum("jvm_threads_current"),
                first.sum("process_open_fds"));
        System.out.println(sample + " " + totals);
        return sample;
    }

    /** The first quarter of the run is left out, since bounded tables are still filling then. */
    private static void assertFlat(String what, List<Sample> samples, ToLongFunction<Sample> figure) {
        int quarter = Math.max(1, samples.size() / 4);
        long early = samples.subList(quarter, 2 * quarter).stream()
                .mapToLong(figure)
                .max()
                .orElseThrow();
        long late = samples.subList(samples.size() - quarter, samples.size()).stream()
                .mapToLong(figure)
                .max()
                .orElseThrow();
        Bench.result("soak: at most %d %s in the second quarter, and %d in the last", early, what, late);
        assertThat(early).as(what).isPositive();
        assertThat(late).as(what).isLessThanOrEqualTo(early + early / 10);
    }
}
