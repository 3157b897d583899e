package dataswitch.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * Runs inside a network namespace of {@link NamespacesInterop}, where the kernel lets packets for one address through
 * only slowly. So a UDP socket's buffer fills up, and a TCP handshake takes time, as on a real network.
 */
final class SlowNetwork {
    private static final String SLOW_HOST = "127.0.0.9";
    private static final String SLOW_CLASS = "dev lo parent 1: classid 1:1 htb quantum 1500 rate ";
    private static final int TELEGRAMS = 12_000;
    private static final int BURST = 50;
    private static final String PADDING = " " + "x".repeat(1300); // Too long for segmentation offload.

    private SlowNetwork() {}

    public static void main(String[] args) throws Exception {
        keepToOneCore();
        run("ip link set lo up");
        run("tc qdisc add dev lo root handle 1: htb");
        // Until telegrams wait, the network is so slow that even a busy machine sends faster.
        run("tc class add " + SLOW_CLASS + "1mbit");
        run("tc qdisc add dev lo parent 1:1 pfifo limit 100000");
        run("tc filter add dev lo parent 1: protocol ip u32 match ip dst " + SLOW_HOST + " flowid 1:1");
        Path file = Files.writeString(Path.of("slow.conf"), """
                dataswitch {
                  admin.listen = "127.0.0.1:8080", node.io-threads = 2
                  applications.a.gateways {
                    6400 {
                      service = udp, listen = "127.0.0.1", subscribers = "*", source-header = off
                      queue { max-count = 100000, max-bytes = 100MiB }
                    }
                    6401 {
                      service = tcp, listen = "127.0.0.1", subscribers = "*", source-header = off
                      connect-timeout = 60s, write-timeout = 60s
                    }
                  }
                }""");
        try (Node node = Node.start(file);
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0));
                IpPeer udp = IpPeer.open(Service.UDP, Rig.endpoint(SLOW_HOST, 6400));
                IpPeer tcp = IpPeer.open(Service.TCP, Rig.endpoint(SLOW_HOST, 6401))) {
            CompletableFuture<Void> received = CompletableFuture.runAsync(() -> receiveInOrder(udp));
            long mostQueued = 0;
            for (int number = 0; number < TELEGRAMS; number++) {
                send(sender, 6400, number + PADDING);
                long sent = number + 1;
                if (sent % BURST == 0) {
                    await().pollDelay(Duration.ZERO)
                            .pollInterval(Duration.ofMillis(1))
                            .until(() -> node.totals().received() == sent);
                }
                long queued = node.totals().queued();
                if (queued > BURST && mostQueued <= BURST) run("tc class change " + SLOW_CLASS + "20mbit");
                mostQueued = Math.max(mostQueued, queued);
            }
            send(sender, 6401, "behind the datagrams");

            assertThat(mostQueued).as("telegrams that had to wait").isGreaterThan(BURST);
            assertThat(tcp.receive(NodeProcesses.TIMEOUT).orElseThrow().telegram())
                    .isEqualTo(Bytes.utf8("behind the datagrams"));
            received.get(90, SECONDS);
            Rig.eventually(() -> assertThat(node.totals().delivered()).isEqualTo(TELEGRAMS + 1));
        }
        System.out.println("The slow network is over");
    }

    /** Two cores that take packets from a queue on loopback each deliver their own, which can swap two neighbours. */
    private static void keepToOneCore() throws IOException, InterruptedException {
        String core = Files.readString(Path.of("/proc/self/status"))
                .replaceFirst("(?s).*Cpus_allowed_list:\\s*(\\d+).*", "$1");
        run("taskset -a -p -c " + core + " " + ProcessHandle.current().pid());
    }

    private static void send(IpPeer sender, int gatewayId, String body) throws IOException {
        sender.send(Rig.endpoint("127.0.0.1", 6400), Bytes.utf8("<" + SLOW_HOST + " " + gatewayId + ">" + body));
    }

    private static void receiveInOrder(IpPeer receiver) {
        try {
            for (int number = 0; number < TELEGRAMS; number++) {
                assertThat(receiver.receive(Rig.TIMEOUT)
                                .orElseThrow()
                                .telegram()
                                .text(UTF_8))
                        .isEqualTo(number + PADDING);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void run(String command) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder(command.split(" ")).inheritIO().start().waitFor())
                .as(command)
                .isZero();
    }
}
