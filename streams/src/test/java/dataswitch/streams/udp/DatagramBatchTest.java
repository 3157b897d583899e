package dataswitch.streams.udp;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.net.EventLoops;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class DatagramBatchTest {
    private static final Bytes HEADER = Bytes.utf8("<>");

    private final EventLoops loops = EventLoops.fastest(1);
    private final DatagramBatch batch = new DatagramBatch();
    private final List<AutoCloseable> owned = new ArrayList<>();

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable resource : owned) resource.close();
        loops.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "::"})
    void eachDestinationGetsItsDatagramsWholeAndInOrder(String local) throws IOException {
        List<UdpSocket> sockets = List.of(socket(local), socket(local));
        List<DatagramSocket> receivers = List.of(receiver("127.0.0.2"), receiver("127.0.0.3"), receiver("127.0.0.3"));
        Random random = new Random(1);
        for (int round = 0; round < 50; round++) {
            Map<DatagramSocket, List<Bytes>> expected = new HashMap<>();
            // Few sizes, so that runs form. One is too long to be a segment.
            for (int i = 0; i < 1 + 3 * round; i++) {
                int to = random.nextInt(receivers.size());
                Bytes body = Bytes.utf8(
                        "%03d".formatted(i) + "x".repeat(random.nextInt(8) > 0 ? 5 : 1300 * random.nextInt(2)));
                add(sockets.get(to % 2), receivers.get(to), body);
                expected.computeIfAbsent(receivers.get(to), first -> new ArrayList<>())
                        .add(HEADER.concat(body));
            }

            assertThat(send()).containsOnly(DatagramBatch.Result.SENT);

            for (Map.Entry<DatagramSocket, List<Bytes>> receiver : expected.entrySet()) {
                for (Bytes datagram : receiver.getValue()) {
                    assertThat(receive(receiver.getKey())).isEqualTo(datagram);
                }
            }
        }
    }

    @Test
    void aRunLongerThanTheKernelTakesAtOnceArrivesWhole() throws IOException {
        UdpSocket socket = socket("127.0.0.1");
        DatagramSocket receiver = receiver("127.0.0.2");
        while (!batch.isFull()) add(socket, receiver, Bytes.of(batch.size()));

        assertThat(send()).hasSize(DatagramBatch.CAPACITY).containsOnly(DatagramBatch.Result.SENT);

        for (int i = 0; i < DatagramBatch.CAPACITY; i++) {
            assertThat(receive(receiver).at(2)).isEqualTo(i);
        }
    }

    @Test
    void datagramsThatTheKernelRefusesCostTheOthersNothing() throws IOException {
        UdpSocket socket = socket("127.0.0.1");
        DatagramSocket receiver = receiver("127.0.0.2");
        add(socket, receiver, Bytes.of(1));
        for (int i = 0; i < 2; i++) {
            batch.add(socket, IpAddress.parse("127.0.0.3").orElseThrow(), 0, HEADER, Bytes.EMPTY);
        }
        add(socket, receiver, Bytes.wrap(new byte[65_510]));
        add(socket, receiver, Bytes.wrap(new byte[1 << 20]));
        add(socket, receiver, Bytes.of(2));

        assertThat(send())
                .extracting(Enum::name)
                .containsExactly("SENT", "FAILED", "FAILED", "FAILED", "FAILED", "SENT");

        assertThat(List.of(receive(receiver).at(2), receive(receiver).at(2))).containsExactly(1, 2);
    }

    @Test
    void nothingIsSentThroughAClosedSocket() throws IOException {
        UdpSocket socket = socket("127.0.0.1");
        add(socket, receiver("127.0.0.2"), Bytes.of(1));
        socket.close();

        assertThat(send()).containsExactly(DatagramBatch.Result.NOT_SENT);
    }

    private List<DatagramBatch.Result> send() {
        batch.send(0);
        List<DatagramBatch.Result> results =
                IntStream.range(0, batch.size()).mapToObj(batch::result).toList();
        batch.clear();
        return results;
    }

    private void add(UdpSocket socket, DatagramSocket receiver, Bytes body) {
        batch.add(socket, IpAddress.of(receiver.getLocalAddress()), receiver.getLocalPort(), HEADER, body);
    }

    private UdpSocket socket(String local) throws IOException {
        assertThat(Libc.IS_AVAILABLE).isTrue();
        IpAddress host = IpAddress.parse(local).orElseThrow();
        UdpSocket socket = new UdpSocket(!host.isV4(), loops.next(), () -> 0);
        owned.add(socket::close);
        socket.bind(new Endpoint(host, 0));
        return socket;
    }

    private DatagramSocket receiver(String host) throws IOException {
        DatagramSocket receiver = new DatagramSocket(new InetSocketAddress(host, 0));
        owned.add(receiver);
        receiver.setReceiveBufferSize(1 << 20);
        receiver.setSoTimeout(30_000);
        return receiver;
    }

    private static Bytes receive(DatagramSocket receiver) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
        receiver.receive(packet);
        return Bytes.wrap(packet.getData()).slice(0, packet.getLength());
    }
}
