package dataswitch.loadtest.load;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.loadtest.endpoint.AddressRange;
import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Runs the load tester against a relay with known faults. The first telegram that the relay gets is the probe. */
class LoadTestTest {
    private static final Pattern TELEGRAM = Pattern.compile("<(\\S+) (\\d+)>(.*)");

    private final List<String> relayed = new ArrayList<>();
    private DatagramSocket relay;
    private int outPort;
    private long skewNs;

    @BeforeEach
    void openRelay() throws IOException {
        relay = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        relay.setReceiveBufferSize(1 << 20);
        try (DatagramSocket free = new DatagramSocket(0)) {
            outPort = free.getLocalPort();
        }
    }

    @AfterEach
    void closeRelay() {
        relay.close();
    }

    @Test
    void itCountsEachKindOfFault() throws IOException {
        LoadReport report = run(new Pace.Constant(1000), (number, telegram) -> switch (number) {
            case 10, 11, 12, 20 -> List.of();
            case 30 -> List.of(telegram, relayed.get(21));
            case 40, 41 -> List.of(telegram, telegram);
            case 50 -> List.of(telegram + "x");
            case 60 -> List.of(telegram.replace("127.128.0.1 ", "127.128.0.2 "));
            case 70 -> List.of(telegram, telegram.replace('#', '*'));
            default -> List.of(telegram);
        });

        assertThat(report.result().total())
                .extracting(
                        FlowFigures::sent,
                        FlowFigures::delivered,
                        FlowFigures::lost,
                        FlowFigures::doubled,
                        FlowFigures::reordered,
                        FlowFigures::damaged,
                        FlowFigures::misdelivered)
                .containsExactly(100L, 95L, 5L, 2L, 1L, 1L, 1L);
        assertThat(report.result().strangers()).isOne();
        assertThat(report.passed()).isFalse();
    }

    @Test
    void aGeneratorStallDelaysEveryDueTelegramAndIsReported() throws IOException {
        skewNs = -1_000_000_000; // The clock jumps to the right time once the load has begun.
        LoadReport report = run(new Pace.Constant(1000), (number, telegram) -> List.of(telegram));

        FlowFigures all = report.result().total();
        assertThat(all.latency().maxMs()).isGreaterThan(900);
        assertThat(all.ownDelay().p99Ms()).isGreaterThan(900);
        assertThat(report.ownLimits()).anyMatch(limit -> limit.endsWith("late"));
    }

    @Test
    void noLoadFollowsAProbeThatIsLost() {
        assertThatThrownBy(() -> run(new Pace.Constant(1000), (number, telegram) -> null))
                .hasMessageContaining("No load was sent");
        assertThat(relayed).hasSize(1);
    }

    /**
     * The relay runs while the tester pauses, so no second thread can change the result. If {@code faults} returns
     * null, the probe is lost too.
     */
    private LoadReport run(Pace pace, BiFunction<Integer, String, List<String>> faults) throws IOException {
        relay.setSoTimeout(1);
        Flow flow = new Flow(
                "flow",
                TestEndpoint.parse("udp " + relay.getLocalPort()),
                TestEndpoint.parse("udp " + outPort),
                new AddressRange(AddressRange.firstSender(Service.UDP), 3),
                new AddressRange(AddressRange.firstDestination(Service.UDP), 2),
                new Flow.ByHeader(outPort),
                pace,
                new Body.Filler(List.of(new Body.Range(14, 90))),
                OptionalInt.empty());
        Thresholds noLoss = new Thresholds(
                Optional.of(new Thresholds.Allowance(4, true)),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                false);
        return LoadTest.run(
                new Scenario(
                        List.of(flow), Duration.ofMillis(100), Duration.ZERO, Duration.ofSeconds(2), false, noLoss),
                new LoadEnvironment() {
                    @Override
                    public Optional<LedgerSnapshot> ledger() {
                        return Optional.empty();
                    }

                    @Override
                    public Map<Endpoint, Long> kernelDrops() {
                        return Map.of();
                    }

                    @Override
                    public void progress(String line) {}

                    @Override
                    public boolean isInterrupted() {
                        return false;
                    }

                    @Override
                    public long nowNs() {
                        return skewNs + System.nanoTime();
                    }

                    @Override
                    public void pause(long timeNs) {
                        relayAll(faults);
                    }
                });
    }

    private void relayAll(BiFunction<Integer, String, List<String>> faults) {
        DatagramPacket packet = new DatagramPacket(new byte[200], 200);
        try {
            while (true) {
                relay.receive(packet);
                String telegram = new String(packet.getData(), 0, packet.getLength(), US_ASCII);
                relayed.add(telegram);
                if (relayed.size() == 2) skewNs = 0;
                for (String copy : requireNonNullElse(faults.apply(relayed.size() - 2, telegram), List.<String>of())) {
                    Matcher parts = TELEGRAM.matcher(copy);
                    assertThat(parts.matches()).isTrue();
                    byte[] body = parts.group(3).getBytes(US_ASCII);
                    relay.send(new DatagramPacket(body, body.length, InetAddress.getByName(parts.group(1)), outPort));
                }
            }
        } catch (SocketTimeoutException empty) {
            // Nothing more to relay, so the tester continues.
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
