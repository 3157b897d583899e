package dataswitch.streams.net;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.GatewaySettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.Arrival;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.RecordingDeparture;
import dataswitch.streams.tcp.TcpChannel;
import dataswitch.streams.udp.UdpChannels;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.pekko.Done;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Faults of our own on UDP and TCP sockets. A fault with one telegram is counted and costs only that telegram. Any
 * other fault fails a stream, which fails {@code /alive}.
 */
class SocketFailuresTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final IpAddress HOST = IpAddress.of(LOOPBACK);
    private static ActorSystem system;

    private final BlockingQueue<Throwable> failures = new LinkedBlockingQueue<>();
    private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
    private final AtomicBoolean clockFailsOnce = new AtomicBoolean();
    private final AtomicBoolean budgetFailsOnce = new AtomicBoolean();
    private final EventLoops loops = EventLoops.fastest(1);
    private final SocketResources resources = new SocketResources(
            loops,
            new ReadBudget(() -> failOnce(budgetFailsOnce, 1 << 20)),
            () -> failOnce(clockFailsOnce, System.nanoTime()),
            failures::add);
    private int port;
    private CompletionStage<Done> arrivalsEnded;

    @TempDir
    Path folder;

    @BeforeAll
    static void startSystem() {
        system = ActorSystem.create("sockets");
    }

    @AfterAll
    static void stopSystem() {
        system.terminate();
    }

    @AfterEach
    void closeSockets() {
        loops.close();
    }

    private static long failOnce(AtomicBoolean armed, long value) {
        if (armed.getAndSet(false)) throw new IllegalStateException("injected");
        return value;
    }

    private ListeningChannel listen(String service) throws Exception {
        ListeningChannel channel;
        if (service.equals("udp")) {
            try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
                port = free.getLocalPort();
            }
            channel = UdpChannels.bind(new Endpoint(HOST, port), resources).get(0);
        } else {
            try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
                port = free.getLocalPort();
            }
            GatewaySettings gateway = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                    dataswitch.applications.a.gateways.5000 {
                      service = tcp, listen = "127.0.0.1", subscribers = "*"
                    }"""))
                    .gateways()
                    .get(5000);
            channel = TcpChannel.bind(new Endpoint(HOST, port), gateway, (IpSettings) gateway.transport(), resources)
                    .get(0);
        }
        arrivalsEnded = channel.arrivals().runForeach(arrivals::addAll, system);
        return channel;
    }

    private void sendDatagram() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
            socket.send(new DatagramPacket(new byte[1], 1, LOOPBACK, port));
        }
    }

    private void sendOnConnection() throws IOException {
        try (Socket socket = new Socket(LOOPBACK, port)) {
            socket.getOutputStream().write(1);
        }
    }

    /** Addressed to the channel's own socket. */
    private RecordingDeparture telegram() {
        return new RecordingDeparture(HOST, port, Bytes.of(1));
    }

    private static CompletionStage<Done> deliver(ListeningChannel channel, RecordingDeparture... telegrams) {
        return Source.from(List.of(telegrams))
                .map(telegram -> List.of(telegram.departure))
                .runWith(channel.departures(), system);
    }

    @Test
    void aFaultInReadingADatagramLosesOnlyThatDatagram() throws Exception {
        listen("udp");
        clockFailsOnce.set(true);
        sendDatagram();
        sendDatagram();

        assertThat(arrivals.poll(30, SECONDS)).isEqualTo(new Arrival.Lost(HOST, DropReason.INTERNAL_ERROR));
        assertThat(arrivals.poll(30, SECONDS)).isInstanceOf(Arrival.Received.class);
        assertThat(failures).hasSize(1);
    }

    @Test
    void aFaultInReadingAConnectionLosesOnlyThatTelegram() throws Exception {
        listen("tcp");
        budgetFailsOnce.set(true);
        sendOnConnection();
        assertThat(arrivals.poll(30, SECONDS)).isEqualTo(new Arrival.Lost(HOST, DropReason.INTERNAL_ERROR));

        sendOnConnection();
        assertThat(arrivals.poll(30, SECONDS)).isInstanceOf(Arrival.Received.class);
        assertThat(failures).hasSize(1);
    }

    @Test
    void aFaultInAcceptingClosesOnlyThatConnection() throws Exception {
        listen("tcp");
        clockFailsOnce.set(true);
        try (Socket socket = new Socket(LOOPBACK, port)) {
            socket.setSoTimeout(30_000);
            assertThat(socket.getInputStream().read()).isEqualTo(-1);
        }

        sendOnConnection();
        assertThat(arrivals.poll(30, SECONDS)).isInstanceOf(Arrival.Received.class);
        assertThat(failures).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp port", "udp body", "tcp port", "tcp body"})
    void aFaultInSendingDropsOnlyThatTelegram(String serviceAndMethod) throws Exception {
        ListeningChannel channel = listen(serviceAndMethod.substring(0, 3));
        RecordingDeparture faulty = telegram().failingIn(serviceAndMethod.substring(4));
        RecordingDeparture next = telegram();

        assertThat(deliver(channel, faulty, next)).succeedsWithin(TIMEOUT);
        assertThat(faulty.settlements).containsExactly(DropReason.SEND_FAILED);
        assertThat(next.settlements).containsExactly("delivered");
        assertThat(failures).hasSize(1);
    }

    @Test
    void aFaultInSettlingADatagramFailsTheDepartures() throws Exception {
        ListeningChannel channel = listen("udp");

        assertFails(deliver(channel, telegram().failingIn("delivered")));
    }

    @Test
    void aFaultInSettlingATcpTelegramFreesItsConnection() throws Exception {
        ListeningChannel channel = listen("tcp");

        assertThat(deliver(channel, telegram().failingIn("delivered"))).succeedsWithin(TIMEOUT);
        assertThat(failures.poll(30, SECONDS)).hasMessage("injected");
    }

    @ParameterizedTest
    @ValueSource(strings = {"history", "isExpired"})
    void aFaultInTheDialerFailsBothStreams(String method) throws Exception {
        ListeningChannel channel = listen("tcp");

        assertFails(deliver(channel, telegram().failingIn(method)));
        assertFails(arrivalsEnded);
    }

    @Test
    void aFaultInDecidingWhetherToReadFailsTheArrivals() throws IOException {
        ChannelReadControl control =
                new ChannelReadControl(new ListeningSocket.OfNetty(bareSocket()), resources, () -> {
                    throw new IllegalStateException("injected");
                });

        assertFails(control.source().runWith(Sink.ignore(), system));
    }

    @Test
    void aSocketThatClosesByItselfFailsTheArrivals() throws IOException {
        Channel socket = bareSocket();
        ChannelReadControl control = new ChannelReadControl(new ListeningSocket.OfNetty(socket), resources, () -> true);
        NettyFutures.close(socket);

        assertThat(control.source().runWith(Sink.ignore(), system))
                .failsWithin(TIMEOUT)
                .withThrowableThat()
                .withMessageContaining("closed by itself");
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void anOrderlyStopIsNoFault(String service) throws Exception {
        loops.watch(failures::add);
        ListeningChannel channel = listen(service);
        channel.stopListening(TIMEOUT, sender -> {});

        assertThat(arrivalsEnded).succeedsWithin(TIMEOUT);
        assertThat(channel.close()).succeedsWithin(TIMEOUT);
        loops.close();
        assertThat(failures).isEmpty();
    }

    @Test
    void anEventLoopThatEndsEarlyIsReported() throws InterruptedException {
        loops.watch(failures::add);
        loops.next().shutdownGracefully(0, 0, SECONDS).await();

        assertThat(failures.poll(30, SECONDS)).hasMessage("an event loop has ended");
    }

    private Channel bareSocket() throws IOException {
        return NettyFutures.bound(new Bootstrap()
                .group(loops.next())
                .channelFactory(loops.datagramChannels(HOST))
                .handler(new ChannelInboundHandlerAdapter())
                .bind(LOOPBACK, 0));
    }

    private static void assertFails(CompletionStage<Done> stream) {
        assertThat(stream).failsWithin(TIMEOUT).withThrowableThat().withMessageContaining("injected");
    }
}
