package dataswitch.streams.carrier;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Imei;
import dataswitch.protocol.Repair;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.sbd.DirectIp;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.connection.WakeSignal;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.sbd.SbdSessions;
import dataswitch.streams.sms.smpp.SmppCarrier;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The limits on what a carrier's link buffers for slow gateways, and on what the link remembers. */
class CarrierLimitsTest {
    private static final Imei UNIT = new Imei("300234010000010");

    private final List<Object> drops = new ArrayList<>();
    private final List<CompletableFuture<Boolean>> arrived = new ArrayList<>();
    private final AtomicLong nowNs = new AtomicLong();
    private long stepNs;
    private SwitchSettings settings;
    private AttachedGateways gateways;
    private ServerSocket centre;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        centre = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        settings =
                SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch.links {
                  smsc { type = smpp, connect = "127.0.0.1:%s", system-id = a, password = b }
                  sky { type = directip, listen = "127.0.0.1:1" }
                }
                dataswitch.applications.a.gateways {
                  100 { service = sms, link = smsc, subscribers = "*" }
                  300 { service = sbd, link = sky, subscribers = "*" }
                }""".formatted(centre.getLocalPort())));
        LinkObserver observer = (LinkObserver) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {LinkObserver.class},
                (self, method, args) -> method.getName().equals("dropped") ? drops.add(args[args.length - 2]) : null);
        gateways = new AttachedGateways(new LinkDriver.Context(
                "link",
                observer,
                new WakeSignal(),
                new ReadBudget(() -> 1 << 30),
                () -> nowNs.addAndGet(stepNs),
                new RateLimitedLog(getClass(), nowNs::get)));
    }

    @AfterEach
    void stop() throws IOException {
        centre.close();
    }

    /** Attaches a gateway that only records its arrivals. If {@code accepts}, it accepts each arrival at once. */
    private void attach(int gateway, boolean accepts) {
        gateways.attachments().add(new GatewayAttachment(settings.gateways().get(gateway), gateways.context()) {
            @Override
            public void arrive(
                    Subscriber sender,
                    Bytes telegram,
                    int parts,
                    Set<Repair> repairs,
                    CompletableFuture<Boolean> accepted) {
                arrived.add(accepted);
                if (accepts) accepted.complete(true);
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"1024, 1", "16, 65536"})
    void anArrivalIsDroppedWhenTheBufferStaysFullForTwoSeconds(int capacity, int size) {
        GatewayAttachment attachment = new GatewayAttachment(settings.gateways().get(300), gateways.context());
        stepNs = SECONDS.toNanos(2);
        for (int i = 0; i < capacity; i++) {
            attachment.arrive(UNIT, Bytes.wrap(new byte[size]), new CompletableFuture<>());
        }
        assertThat(drops).isEmpty();

        CompletableFuture<Boolean> accepted = new CompletableFuture<>();
        attachment.arrive(UNIT, Bytes.utf8("x"), accepted);
        assertThat(drops).containsExactly(DropReason.QUEUE_FULL);
        assertThat(accepted).isCompletedWithValue(false);
    }

    @Test
    void aTelegramThatIsNotStoredWithin20SecondsIsNotConfirmed() {
        CompletableFuture<Boolean> neverStored = new CompletableFuture<>() {
            @Override
            public Boolean get(long time, TimeUnit unit) throws TimeoutException {
                nowNs.addAndGet(unit.toNanos(time));
                throw new TimeoutException();
            }
        };

        assertThat(AttachedGateways.await(neverStored)).isFalse();
        assertThat(nowNs).hasValue(SECONDS.toNanos(20));
    }

    @Test
    void aDuplicateIsDetectedAmong65536SessionsForAnHour() {
        attach(300, true);
        SbdSessions sessions = new SbdSessions();
        for (int i = 0; i <= 65_536; i++) sessions.accept(session(i), gateways);
        nowNs.set(MINUTES.toNanos(60) - 1);
        sessions.accept(session(1), gateways);
        assertThat(drops).containsExactly(DropReason.DUPLICATE);

        sessions.accept(session(0), gateways);
        nowNs.incrementAndGet();
        sessions.accept(session(1), gateways);
        assertThat(arrived).hasSize(65_537 + 2);
    }

    private static DirectIp.Mo session(int number) {
        return new DirectIp.Mo(0, UNIT, 0, 0, 0, Instant.EPOCH, Optional.empty(), Bytes.bigEndian(number, 4));
    }

    @Test
    void with512MessagesUnansweredTheCentreIsNotRead() throws Exception {
        attach(100, false);
        SmppSettings link =
                (SmppSettings) settings.gateways().get(100).transport().links().get(0);
        SmppCarrier carrier = new SmppCarrier(link, gateways);
        FutureTask<Socket> bound = new FutureTask<>(this::bindAndDeliver600);
        new Thread(bound).start();
        carrier.connect(link);
        try (Socket connection = bound.get()) {
            pollUntil(carrier, 512);
            for (int i = 0; i < 10; i++) carrier.poll();
            assertThat(arrived).hasSize(512);

            arrived.get(0).complete(true);
            pollUntil(carrier, 513);
            connection.shutdownOutput();
        } finally {
            carrier.disconnect();
        }
    }

    private void pollUntil(SmppCarrier carrier, int arrivals) {
        await().pollInSameThread().atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
            carrier.poll();
            assertThat(arrived).hasSize(arrivals);
        });
    }

    private Socket bindAndDeliver600() throws IOException {
        Socket socket = centre.accept();
        Bytes sequence = Bytes.wrap(socket.getInputStream().readNBytes(16)).drop(12);
        Bytes pdus = Bytes.hex("00000011 80000009 00000000").concat(sequence).concat(Bytes.of(0));
        Bytes body = Bytes.utf8("\0\0\0" + "27831\0\0\0" + "1\0").concat(Bytes.hex("00".repeat(9) + "0178"));
        for (int i = 1; i <= 600; i++) {
            pdus = pdus.concat(Bytes.bigEndian(16 + body.size(), 4))
                    .concat(Bytes.hex("00000005 00000000"))
                    .concat(Bytes.bigEndian(i, 4))
                    .concat(body);
        }
        socket.getOutputStream().write(pdus.toArray());
        return socket;
    }
}
