package dataswitch.loadtest.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.loadtest.replay.source.CapturedTelegram;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.recording.Recorded;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReplayPlanTest {
    private final CaptureSummary summary = new CaptureSummary();

    @Test
    void theSwitchIsTheHubOnEachIpVersionEvenIfADeliveryComesFirst() {
        captured("192.0.2.1", "192.0.2.8", 6400, "<192.0.2.7 6400>a");
        captured("192.0.2.7", "192.0.2.1", 6400, "<192.0.2.8 6400>b");
        captured("2001:db8::7", "2001:db8::1", 6400, "c");
        captured("2001:db8::1", "2001:db8::7", 6400, "d");
        captured("192.0.2.9", "192.0.2.53", 53, "query");
        assertThat(summary.switchAddresses(recordedPort -> recordedPort.port() == 6400))
                .map(IpAddress::toString)
                .containsExactly("192.0.2.1", "2001:db8::1");
    }

    @Test
    void aTargetTakesItsOwnPortOrElseTheOnlyLikelyOne() {
        captured("192.0.2.7", "192.0.2.1", 6400, "<7034 131>a");
        captured("192.0.2.7", "192.0.2.1", 6402, "b");
        captured("192.0.2.7", "192.0.2.1", 5353, "noise");
        assertThat(ports("udp 127.0.0.1:7400", "udp 127.0.0.1:6402")).containsExactly(6402, 6400);
        assertThat(ports("6402=tcp 127.0.0.1:6400")).containsExactly(6402);
    }

    @Test
    void anAmbiguousTargetIsRejected() {
        captured("192.0.2.7", "192.0.2.1", 6400, "a");
        captured("192.0.2.7", "192.0.2.1", 6402, "b");
        assertThatThrownBy(() -> ports("udp 127.0.0.1:7400")).hasMessageContaining("[udp 6400, udp 6402]");
        assertThatThrownBy(() -> ports("udp 127.0.0.1:6400", "6400=udp 127.0.0.1:1"))
                .hasMessageContaining("two targets");
    }

    private List<Integer> ports(String... targets) {
        ReplayPlan plan = new ReplayPlan(Stream.of(targets).map(Target::parse).toList(), summary);
        return plan.targets().keySet().stream().map(RecordedPort::port).toList();
    }

    private void captured(String from, String to, int port, String text) {
        Recorded recorded =
                new Recorded(0, Service.UDP, port, IpAddress.parse(from).orElseThrow(), 1, Bytes.utf8(text));
        summary.add(new CapturedTelegram(recorded, IpAddress.parse(to).orElseThrow()));
    }
}
