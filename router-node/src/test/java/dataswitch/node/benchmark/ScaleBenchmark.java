package dataswitch.node.benchmark;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.endpoint.AddressRange;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Metrics;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the switch's rate changes with more destinations, more routes, mixed traffic and more load. */
class ScaleBenchmark {
    private static final int MILLION = 1_000_000;

    @TempDir
    Path folder;

    @Test
    void destinations() throws IOException, InterruptedException {
        try (Bench bench = new Bench(folder)) {
            Map<Bench.Relay, String> loads = new LinkedHashMap<>();
            for (int count : new int[] {10_000, 100_000}) {
                int in = FreePorts.free();
                loads.put(
                        bench.node(count + " destinations", bench.gateways("udp", in), ""),
                        fullSpeedArguments(bench, in, count));
            }
            bench.compare("destinations", loads);
        }
    }

    /** Each sender has a route of its own, to a destination of its own. */
    @Test
    void routes() throws IOException, InterruptedException {
        try (Bench bench = new Bench(folder)) {
            Map<Bench.Relay, String> loads = new LinkedHashMap<>();
            for (int count : new int[] {10_000, 100_000}) {
                int in = FreePorts.free();
                AddressRange senders = new AddressRange(AddressRange.firstSender(Service.UDP), count);
                AddressRange destinations = new AddressRange(AddressRange.firstDestination(Service.UDP), count);
                String routes = IntStream.range(0, count)
                        .mapToObj(i -> "{ from = \"%s %s\", to = \"%s %s\" }"
                                .formatted(senders.get(i), in, destinations.get(i), bench.out))
                        .collect(joining("\n", "applications.bench.routes = [\n", "\n]"));
                loads.put(
                        bench.node(count + " routes", bench.gateways("udp", in) + routes, ""),
                        fullSpeedArguments(bench, in, count) + ", --routing=switch, --senders=" + count);
            }
            bench.compare("routes", loads);
        }
    }

    /** Six telegrams in ten have a header and one destination. The others are routed to three control rooms. */
    @Test
    void mix() throws IOException, InterruptedException {
        try (Bench bench = new Bench(folder)) {
            int in = FreePorts.free();
            Path mix = Files.writeString(folder.resolve("mix.conf"), """
                    shared { in = "udp %1$s", senders = 10000, size = [20-60, 20-60, 60-140, 140-1200] }
                    flows.messages = ${shared} { out = "udp %2$s", in-flight = 600, destinations = 10000 }
                    flows.alarms = ${shared} { out = "udp 127.130.0.1:%2$s", in-flight = 400,
                      routing = switch, destinations = 3, copies = 3 }
                    """.formatted(in, bench.out));
            String routes = """
                    applications.bench.routes = [{ from = "* %s",
                      to = ["127.130.0.1 %2$s", "127.130.0.2 %2$s", "127.130.0.3 %2$s"] }]
                    """.formatted(in, bench.out);
            Map<Bench.Relay, String> loads = new LinkedHashMap<>();
            loads.put(
                    bench.node("one sender and size", bench.gateways("udp", bench.in), ""),
                    fullSpeedArguments(bench, bench.in, 10_000));
            loads.put(bench.node("mix", bench.gateways("udp", in) + routes, ""), mix.toString());
            bench.compare("deliveries", loads);
        }
    }

    @Test
    void aMillionDestinationsInOneGigabyte() throws IOException, InterruptedException {
        try (Bench bench = new Bench(folder)) {
            Bench.Relay node = bench.node("dataswitch", bench.gateways("udp", bench.in), "-Xmx1g");
            AddressRange all = new AddressRange(AddressRange.firstDestination(Service.UDP), 8 * MILLION);
            int seen = 0;
            double seconds = 0;
            while (seen < MILLION) {
                JsonNode result = bench.load(
                                node,
                                fullSpeedArguments(bench, bench.in, 4 * MILLION)
                                        + ", --max-lost=0, --patience=10s, --first-destination=" + all.get(seen))
                        .path("result");
                seen += result.at("/total/delivered").asInt();
                seconds += result.path("duration_s").asDouble();
            }
            Bench.result(
                    "%,d destinations, %,.0f new ones a second, none lost; then %,d actors and %d MiB of heap",
                    seen,
                    seen / seconds,
                    Metrics.scrape(node.adminPort()).sum("dataswitch_subscribers"),
                    Bench.liveHeapMib(node.process(), node.adminPort()));
        }
    }

    @Test
    void twiceTheTopRate() throws IOException, InterruptedException {
        try (Bench bench = new Bench(folder)) {
            Bench.Relay node = bench.node("dataswitch", bench.gateways("udp", bench.in), "-Xmx1g");
            bench.load(node, fullSpeedArguments(bench, bench.in, 10_000) + ", --duration=20s");
            bench.pin(node);
            Rounds rounds = new Rounds("overload");
            List<Long> heapsMib = new ArrayList<>();
            for (int round = 0; round < Bench.ROUNDS; round++) {
                double top = Bench.settledRate(bench.runAtFullSpeed(node, fullSpeedArguments(bench, bench.in, 10_000)));
                JsonNode report = bench.load(
                        node,
                        endpointArguments(bench, bench.in, 10_000)
                                + ", --duration=7s, --patience=1s, --ledger-must-agree, --rate=" + Math.round(2 * top));
                JsonNode ledger = report.at("/result/ledger/change");
                long counted = ledger.path("kernel_dropped").asLong()
                        + report.at("/result/overflowed").asLong();
                for (JsonNode dropped : ledger.path("dropped")) counted += dropped.asLong();
                assertThat(counted)
                        .as("losses that were counted")
                        .isEqualTo(report.at("/result/total/lost").asLong());
                rounds.add("top rate", top);
                rounds.add("delivered when offered twice that", Bench.settledRate(report));
                double offered = report.at("/result/total/sent_per_second").asDouble();
                assertThat(offered).as("really offered").isGreaterThan(1.9 * top);
                rounds.add("really offered", offered);
                heapsMib.add(Bench.liveHeapMib(node.process(), node.adminPort()));
                Bench.result("overload: %,d lost and counted, then %d MiB of heap", counted, heapsMib.get(round));
            }
            rounds.print("a second");
            assertThat(Collections.max(heapsMib)).as("MiB of heap").isLessThanOrEqualTo(heapsMib.get(0) * 11 / 10);
        }
    }

    private static String fullSpeedArguments(Bench bench, int in, int destinations) {
        return endpointArguments(bench, in, destinations) + ", --in-flight=2048";
    }

    private static String endpointArguments(Bench bench, int in, int destinations) {
        return "--in=udp " + in + ", --out=udp " + bench.out + ", --destinations=" + destinations;
    }
}
