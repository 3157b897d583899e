package dataswitch.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.net.SenderPartitions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One gateway on the two threads of the rig's node. */
class PartitionsTest {
    private static final int SENDERS = 16;

    @RegisterExtension
    static Rig rig = new Rig();

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "::"})
    void sendersSpreadOverThePartitionsAndEachStaysInOneWhateverItsPort(String listen) throws IOException {
        rig.gateways("$A = ${udp} { listen = \"" + listen + "\" }, $B = ${udp}");
        Peer receiver = rig.udp("127.0.0.2", rig.b());
        long[] expected = new long[2];

        for (int sender = 0; sender < SENDERS; sender++) {
            for (int number = 0; number < 10; number++) sendFromNewPort(sender, "<127.0.0.2 $B>" + number);
            for (int number = 0; number < 10; number++) receiver.expect("<" + host(sender) + " $A>" + number);
            expected[SenderPartitions.of(host(sender), 2)] += 10;
        }

        assertThat(new long[] {receivedIn(0), receivedIn(1)})
                .isEqualTo(expected)
                .doesNotContain(0);
    }

    @Test
    void eachSendersOrderHoldsWhileItsTelegramsChangeBetweenLeavingAtOnceAndWaiting() throws IOException {
        rig.gateways("$A = ${udp}, $B = ${udp}");
        Peer receiver = rig.udp("127.0.0.2", rig.b());
        Operator operator = new Operator(rig, "");
        Map<String, Integer> last = new HashMap<>();
        int number = 0;

        for (int round = 0; round < 20; round++) {
            operator.post("/gateways/$B/pause");
            CompletableFuture<?> resumed = CompletableFuture.runAsync(() -> operator.post("/gateways/$B/resume"));
            for (int i = 0; i < 200; i++) sendFromNewPort(i % 4, "<127.0.0.2 $B>" + number++);
            for (int i = 0; i < 200; i++) {
                String[] senderAndNumber = receiver.receiveText().split(">");
                int received = Integer.parseInt(senderAndNumber[1]);
                assertThat(received).isGreaterThan(last.getOrDefault(senderAndNumber[0], -1));
                last.put(senderAndNumber[0], received);
            }
            resumed.join();
        }

        assertThat(new long[] {receivedIn(0), receivedIn(1)}).doesNotContain(0);
    }

    @Test
    void tcpSendersSpreadOverThePartitions() throws IOException {
        rig.gateways("$A = ${udp} { service = tcp }, $B = ${udp}");
        Peer receiver = rig.udp("127.0.0.2", rig.b());
        long[] expected = new long[2];

        for (int sender = 0; sender < SENDERS; sender++) {
            for (int number = 0; number < 3; number++) {
                connectAndWrite(sender).close();
                receiver.expect("<" + host(sender) + " $A>x");
            }
            expected[SenderPartitions.of(host(sender), 2)] += 3;
        }

        assertThat(new long[] {receivedIn(0), receivedIn(1)})
                .isEqualTo(expected)
                .doesNotContain(0);
    }

    @Test
    void theApplicationsRateLimitHoldsOverAllPartitions() throws IOException {
        rig.application("rate-limit { per-second = 0.001, burst = 20 }, gateways { $A = ${udp}, $B = ${udp} }");

        for (int i = 0; i < 100; i++) sendFromNewPort(i % SENDERS, "<127.0.0.2 $B>x");

        rig.awaitDropped(rig.a(), "rate-limited", 80);
        rig.awaitMetric(metrics -> metrics.delivered(rig.b()), 20);
    }

    @Test
    void aDestinationWhoseTelegramsNeverWaitHasAnActorUntilItIsIdle() {
        rig.configure("node.idle-time = 1s, applications.fleet.gateways.$A = ${udp}");
        rig.awaitMetric(metrics -> metrics.sum("dataswitch_subscribers"), 0);
        Peer peer = rig.udp("127.0.0.2", rig.a());

        for (int round = 0; round < 2; round++) {
            Rig.eventually(() -> {
                peer.send("<127.0.0.2 $A>x");
                assertThat(rig.metrics().sum("dataswitch_subscribers")).isOne();
            });
            rig.awaitMetric(metrics -> metrics.sum("dataswitch_subscribers"), 0);
        }
    }

    private static long receivedIn(int partition) {
        return rig.metrics().sum("dataswitch_partition_received_total", "gateway=" + rig.a(), "partition=" + partition);
    }

    private static IpAddress host(int sender) {
        return IpAddress.parse("127.0.1." + (1 + sender)).orElseThrow();
    }

    private static SocketChannel connectAndWrite(int sender) throws IOException {
        SocketChannel socket = SocketChannel.open().bind(new Endpoint(host(sender), 0).toSocketAddress());
        socket.connect(new InetSocketAddress("127.0.0.1", rig.a()));
        socket.write(UTF_8.encode(rig.fill("<127.0.0.2 $B>x")));
        return socket;
    }

    private static void sendFromNewPort(int sender, String telegram) throws IOException {
        try (DatagramChannel socket = DatagramChannel.open().bind(new Endpoint(host(sender), 0).toSocketAddress())) {
            socket.send(UTF_8.encode(rig.fill(telegram)), new InetSocketAddress("127.0.0.1", rig.a()));
        }
    }
}
