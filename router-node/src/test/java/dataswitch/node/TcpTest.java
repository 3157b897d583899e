package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TcpTest {
    @RegisterExtension
    static Rig rig = new Rig();

    private Peer receiver;

    private void gateway(String settings) {
        rig.gateways("$A = ${tcp} { " + settings + " }, $B = ${udp}");
        receiver = rig.udp("127.0.0.9", rig.b());
    }

    private static Socket start(String host, String text) throws IOException {
        Socket socket = rig.connect(host, rig.a());
        socket.getOutputStream().write(rig.bytes(text).toArray());
        return socket;
    }

    @Test
    void silenceEndsATelegramAndTheSwitchCloses() throws IOException {
        gateway("quiet-time = 50ms");
        Socket socket = start("127.0.0.2", "<127.0.0.9 $B>left open");
        receiver.expect("<127.0.0.2 $A>left open");
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }

    @Test
    void aTelegramMayArriveAByteAtATime() throws IOException {
        gateway("quiet-time = 1h");
        Socket socket = rig.connect("127.0.0.2", rig.a());
        socket.setTcpNoDelay(true);
        for (byte next : rig.bytes("<127.0.0.9 $B>in pieces").toArray()) {
            socket.getOutputStream().write(next);
        }
        socket.shutdownOutput();
        receiver.expect("<127.0.0.2 $A>in pieces");
    }

    @Test
    void aHealthCheckIsNoTelegram() throws IOException {
        gateway("");
        Socket probe = rig.connect("127.0.0.2", rig.a());
        probe.shutdownOutput();
        assertThat(probe.getInputStream().read()).isEqualTo(-1);
        start("127.0.0.2", "<127.0.0.9 $B>real").close();
        receiver.expect("<127.0.0.2 $A>real");
        assertThat(rig.metrics().received(rig.a())).isOne();
    }

    @Test
    void aSenderThatNeverFinishesIsCutOff() throws IOException {
        gateway("quiet-time = 1h, read-timeout = 1s");
        start("127.0.0.2", "<127.0.0.9 $B>half");
        rig.awaitDropped(rig.a(), "incomplete", 1);
    }

    @Test
    void aResetTelegramIsNotDeliveredInPart() throws IOException {
        gateway("quiet-time = 1h, max-connections-per-sender = 1000");
        // The delays spread the resets over the steps from the accept to the registration with an event loop.
        for (int delayUs = 0; delayUs < 500; delayUs++) {
            Socket socket = start("127.0.0.2", "<127.0.0.9 $B>half");
            socket.setSoLinger(true, 0);
            for (long untilNs = System.nanoTime() + 1000L * delayUs; System.nanoTime() - untilNs < 0; ) {
                Thread.onSpinWait();
            }
            socket.close();
        }
        rig.awaitDropped(rig.a(), "incomplete", 500);
    }

    @Test
    void anOverlongStreamIsDroppedNotTruncated() throws IOException {
        gateway("max-size = 100");
        start("127.0.0.2", "<127.0.0.9 $B>" + "x".repeat(100));
        rig.awaitDropped(rig.a(), "too-long", 1);
    }

    @Test
    void oneSenderCannotTakeAllConnections() throws IOException {
        gateway("quiet-time = 1h, read-timeout = 1h, max-connections-per-sender = 2");
        for (int i = 0; i < 3; i++) rig.connect("127.0.0.2", rig.a());
        rig.awaitDropped(rig.a(), "too-many-connections", 1);
        start("127.0.0.3", "<127.0.0.9 $B>another sender").close();
        receiver.expect("<127.0.0.3 $A>another sender");
    }

    @Test
    void atTheGatewaysLimitSendersWaitAndLoseNothing() throws IOException {
        gateway("quiet-time = 1h, read-timeout = 1h, max-connections = 1");
        Socket first = start("127.0.0.2", "<127.0.0.9 $B>first");
        awaitAccepted(first);
        // The limit holds over all partitions, and one of these two senders is in another partition.
        start("127.0.0.3", "<127.0.0.9 $B>second").shutdownOutput();
        start("127.0.0.4", "<127.0.0.9 $B>second").shutdownOutput();
        assertThat(receiver.poll(Duration.ofMillis(300))).isEmpty();
        first.shutdownOutput();
        assertThat(List.of(receiver.receiveText(), receiver.receiveText(), receiver.receiveText()))
                .containsExactlyInAnyOrder(
                        rig.fill("<127.0.0.2 $A>first"),
                        rig.fill("<127.0.0.3 $A>second"),
                        rig.fill("<127.0.0.4 $A>second"));
    }

    /** Linux gives the server's end of a connection an inode when it is accepted. Elsewhere there is one partition. */
    private static void awaitAccepted(Socket client) {
        Path table = Path.of("/proc/net/tcp");
        if (!Files.exists(table)) return;
        String ports = ".*:%04X \\w+:%04X .*".formatted(client.getPort(), client.getLocalPort());
        Rig.eventually(() -> assertThat(Files.readAllLines(table))
                .anyMatch(line ->
                        line.matches(ports) && !line.strip().split(" +", -1)[9].equals("0")));
    }

    @Test
    void aDestinationThatNeverAnswersTheHandshakeTimesOut() throws IOException {
        rig.gateways("$A = ${udp}, $B = ${tcp} { connect-timeout = 200ms }");
        // Linux ignores further handshakes once a backlog of one holds two connections.
        ServerSocket neverAccepting = rig.own(new ServerSocket(rig.b(), 1, InetAddress.getByName("127.0.0.3")));
        for (int i = 0; i < 2; i++) rig.own(new Socket(neverAccepting.getInetAddress(), rig.b()));
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $B>x");
        rig.awaitDropped(rig.b(), "send-failed", 1);
    }

    @Test
    void aDestinationThatNeverReadsTimesOut() {
        rig.gateways("$A = ${tcp} { max-size = 16MiB }, $B = ${tcp} { max-size = 16MiB, write-timeout = 200ms }");
        rig.tcp("127.0.0.3", rig.b());
        rig.tcp("127.0.0.2", rig.a()).send("<127.0.0.3 $B>" + "x".repeat(15 << 20));
        rig.awaitDropped(rig.b(), "send-failed", 1);
    }

    @Test
    void bytesThatOnlyOurKernelHasTakenAreNotDelivered() throws IOException {
        rig.gateways("$A = ${udp}, $B = ${tcp} { quiet-time = 10ms, write-timeout = 300ms }");
        listenerWithSmallBuffer();
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $B>" + "x".repeat(30_000));
        rig.awaitDropped(rig.b(), "send-failed", 1);
    }

    @Test
    void aDeliveryInterruptedByAStopIsResetAndNotClosed() throws IOException {
        rig.gateways("$A = ${udp}, $B = ${tcp} { write-timeout = 1h }");
        ServerSocket listener = listenerWithSmallBuffer();
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $B>" + "x".repeat(30_000));
        InputStream telegram = rig.own(listener.accept()).getInputStream();
        rig.configure("node.drain-time = 0s, applications {}");
        assertThatThrownBy(telegram::readAllBytes).isInstanceOf(SocketException.class);
        rig.awaitDropped(rig.b(), "shutdown", 1);
    }

    private static ServerSocket listenerWithSmallBuffer() throws IOException {
        ServerSocket listener = rig.own(new ServerSocket());
        listener.setReceiveBufferSize(1024);
        listener.bind(Rig.endpoint("127.0.0.3", rig.b()).toSocketAddress());
        return listener;
    }

    @Test
    void silentConnectionsMakeRoomAtTheLimitAndAreLeftAloneBelowIt() throws IOException {
        gateway("quiet-time = 100ms, read-timeout = 1h, max-connections = 20");
        for (int i = 0; i < 100; i++) rig.connect("127.0.1." + (i + 1), rig.a());

        start("127.0.0.3", "<127.0.0.9 $B>busy").shutdownOutput();

        receiver.expect("<127.0.0.3 $A>busy");
        Rig.eventually(() -> assertThat(rig.metrics().dropped(rig.a(), "too-many-connections"))
                .isGreaterThan(80));
        assertThat(receiver.poll(Duration.ofMillis(500))).isEmpty();
        Socket slow = rig.connect("127.0.0.4", rig.a());
        assertThat(receiver.poll(Duration.ofMillis(500))).isEmpty();
        slow.getOutputStream().write(rig.bytes("<127.0.0.9 $B>slow").toArray());
        receiver.expect("<127.0.0.4 $A>slow");
    }

    @Test
    void aListenerAcceptsItsBacklogBeforeItMoves() throws IOException {
        gateway("max-connections = 1, read-timeout = 1h");
        rig.connect("127.0.0.2", rig.a());
        for (int i = 0; i < 10; i++) start("127.0.0.3", "<127.0.0.9 $B>waiting").close();
        rig.configure("node.drain-time = 4s, applications.fleet.gateways { $A = ${tcp} { listen ="
                + " \"127.0.0.1:$C\" }, $B = ${udp} }");
        for (int i = 0; i < 10; i++) receiver.expect("<127.0.0.3 $A>waiting");
    }
}
