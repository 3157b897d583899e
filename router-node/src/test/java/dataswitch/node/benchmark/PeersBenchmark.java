package dataswitch.node.benchmark;

import static java.util.stream.Collectors.joining;

import dataswitch.loadtest.endpoint.AddressRange;
import dataswitch.node.rig.FreePorts;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the switch with nginx and Kannel, from Debian's packages. */
class PeersBenchmark {
    private static final int UNITS = 256;
    private static final String UDP_NGINX = """
            server { listen 127.0.0.1:%s udp rcvbuf=4m; proxy_pass 127.128.0.1:%s; proxy_timeout 10m; }""";

    @TempDir
    Path folder;

    /** nginx reads no header, so its settings name each sender's destination. Both relays get the same load. */
    @Test
    void tcp() throws IOException, InterruptedException {
        try (Bench bench = new Bench(folder)) {
            int port = FreePorts.free();
            AddressRange senders = new AddressRange(AddressRange.firstSender(Service.TCP), UNITS);
            AddressRange destinations = new AddressRange(AddressRange.firstDestination(Service.TCP), UNITS);
            String map = IntStream.range(0, UNITS)
                    .mapToObj(i -> senders.get(i) + " " + destinations.get(i) + ":" + bench.out + ";")
                    .collect(joining("\n"));
            String load = "--in=tcp %s, --out=tcp " + bench.out + ", --senders=" + UNITS + ", --destinations=" + UNITS
                    + ", --connections=64, --in-flight=256";
            Map<Bench.Relay, String> loads = new LinkedHashMap<>();
            loads.put(
                    nginx(
                            bench,
                            "map $remote_addr $to { " + map + " } server { listen 127.0.0.1:" + port
                                    + " backlog=4096; proxy_pass $to; }"),
                    load.formatted(port));
            loads.put(bench.node("dataswitch", bench.gateways("tcp", bench.in), ""), load.formatted(bench.in));
            bench.compare("TCP", loads, Duration.ofSeconds(60));
        }
    }

    /**
     * Kannel cannot change a message's recipient, so it has one destination. The switch has one submit in flight for
     * each destination.
     */
    @Test
    void smpp() throws IOException, InterruptedException {
        try (Bench bench = new Bench(folder)) {
            int in = FreePorts.free();
            int out = FreePorts.free();
            String load = "--in=smpp %s, --out=smpp %s, --gateway=101, --senders=1000, --in-flight=1000, ";
            Map<Bench.Relay, String> loads = new LinkedHashMap<>();
            loads.put(
                    bench.peer(
                            "Kannel",
                            KannelSettings.core(FreePorts.free())
                                    + KannelSettings.centre("in", in, "reroute-smsc-id = out", "allowed-smsc-id = in")
                                    + KannelSettings.centre("out", out, "allowed-smsc-id = out"),
                            "/usr/sbin/bearerbox",
                            "-v",
                            "4"),
                    load.formatted(in, out) + "--first-destination=40404");
            loads.put(
                    bench.node("dataswitch", """
                            links.in { type = smpp, system-id = a, password = b, window = 100,
                              connect = "127.0.0.1:%s" }
                            links.out { type = smpp, system-id = a, password = b, window = 100,
                              connect = "127.0.0.1:%s" }
                            applications.bench.gateways {
                              100 { service = sms, link = in, subscribers = "*", number = "40404" }
                              101 { service = sms, link = out, subscribers = "*", number = "40405",
                                request-reports = off }
                            }""".formatted(bench.in, bench.out), ""),
                    load.formatted(bench.in, bench.out) + "--destinations=1000");
            bench.compare("SMPP", loads);
        }
    }

    /** Compares UDP relaying with nginx, under our own load generator. */
    @ParameterizedTest
    @ValueSource(ints = {10_000, 8})
    void udp(int destinations) throws IOException, InterruptedException {
        try (Bench bench = new Bench(folder)) {
            int port = FreePorts.free();
            String load = "--in=udp %s, --out=udp " + bench.out + ", --in-flight=2048, --destinations=%s";
            Map<Bench.Relay, String> loads = new LinkedHashMap<>();
            loads.put(nginx(bench, UDP_NGINX.formatted(port, bench.out)), load.formatted(port, 1));
            loads.put(
                    bench.node("dataswitch", bench.gateways("udp", bench.in), ""),
                    load.formatted(bench.in, destinations));
            bench.compare("UDP to " + destinations, loads);
        }
    }

    private Bench.Relay nginx(Bench bench, String stream) throws IOException {
        String settings = """
                load_module /usr/lib/nginx/modules/ngx_stream_module.so;
                daemon off; master_process off; pid %s; error_log stderr;
                events { multi_accept on; worker_connections 4096; }
                stream { %s }""".formatted(folder.resolve("nginx.pid"), stream);
        return bench.peer("nginx", settings, "/usr/sbin/nginx", "-e", "stderr", "-c");
    }
}
