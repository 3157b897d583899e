package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RadioIpTest {
    @RegisterExtension
    static Rig rig = new Rig();

    @Test
    void slotsAreCountedAndLongTrackingIsFlaggedOrRefused() {
        rig.gateways("""
                $A = ${udp} { over-the-air = tetra, long-tracking = flag }
                $B = ${udp} { over-the-air = gprs, long-tracking = refuse }""");
        for (int gateway : List.of(rig.a(), rig.b())) {
            Peer unit = rig.udp("127.0.0.2", gateway);
            unit.send("x".repeat(100));
            unit.send("x".repeat(40));
            rig.awaitMetric(it -> it.sum("dataswitch_packet_data_slots_total", "gateway=" + gateway), 3 + 1);
            rig.awaitMetric(it -> it.sum("dataswitch_packet_data_long_tracking_total", "gateway=" + gateway), 1);
        }
        rig.awaitDropped(rig.a(), "no-route", 2);
        rig.awaitDropped(rig.b(), "too-long", 1);
    }

    @ParameterizedTest
    @CsvSource({
        "22, 0",
        "23, 1",
        "51, 1",
        "52, 2",
        "79, 2",
        "80, 3",
        "100, 3",
        "108, 3",
        "109, 4",
        "1447, 50",
        "1448, 51",
        "1472, 51"
    })
    void capacityGivesTheSlotsOfThePublishedTable(int bytes, int slots) {
        assertThat(CommandRun.of("capacity", "--bytes", String.valueOf(bytes), "--json")
                        .out())
                .contains("\"additional_slots\":" + slots + "}");
    }

    @Test
    void pacedDeliveriesWaitUntilAReloadRemovesThePacing() {
        rig.gateways("$A = ${udp}, $B = ${udp} { over-the-air = tetra, min-gap = 1h, source-header = off }");
        Peer unit = rig.udp("127.0.0.3", rig.b());
        Peer server = rig.udp("127.0.0.2", rig.a());
        for (int i = 0; i < 3; i++) server.send("<127.0.0.3 $B>" + i);
        unit.expect("0");
        rig.awaitMetric(it -> it.queued(rig.b()), 2);
        rig.gateways("$A = ${udp}, $B = ${udp} { over-the-air = tetra, min-gap = 20ms, source-header = off }");
        unit.expect("1", "2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ${tcp} { over-the-air = gprs }                                        | allow-tcp = on
            ${udp} { tetrapol.service-bits = [1, 2] }                             | names 2 bits
            ${udp} { tetrapol { service-bits = [1, 2, 3, 4], encryption-bit = 4 } } | a bit that is taken
            ${udp} { tetrapol.deliver-as.service = fast }                         | it needs service-bits
            """)
    void incompleteOrWastefulSettingsAreRefused(String gateway, String fault) {
        assertThat(rig.tryToConfigure("applications.fleet.gateways.$A = " + gateway)
                        .orElseThrow())
                .contains(fault);
    }

    /** Bit b10 is the port's lowest bit, so a service code is written in the reverse order of {@code bits}. */
    private static int freePortEndingIn(int bits) {
        return IntStream.generate(FreePorts::free)
                .filter(port -> (port & 0xF) == bits)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theSourcePortPicksTheRouteAndATerminalIsItsAddressAlone() {
        rig.application("""
                gateways { $A = ${udp} { tetrapol.service-bits = [0, 1, 2, 3] }, $B = ${udp} }
                routes = [{ from = "* $A", to = "127.0.0.3 $B", radio-service = [fast, datagram-or-polling] }]""");
        Peer server = rig.udp("127.0.0.3", rig.b());
        for (int bits : List.of(0b0000, 0b0100, 0b0010, 0b1111)) {
            rig.peer(Service.UDP, Rig.endpoint("127.0.0.2", freePortEndingIn(bits)), rig.a())
                    .send("" + bits);
        }
        server.expect("<127.0.0.2 $A>2", "<127.0.0.2 $A>15");
        rig.awaitDropped(rig.a(), "no-route", 2);
        for (String service : List.of("standard", "unknown", "fast", "datagram-or-polling")) {
            rig.awaitMetric(
                    it -> it.sum("dataswitch_tetrapol_telegrams_total", "gateway=" + rig.a(), "service=" + service), 1);
        }
        assertThat(CommandRun.of(
                                "explain",
                                "--config",
                                rig.file().toString(),
                                "--from",
                                rig.fill("127.0.0.2 $A"),
                                "--source-port",
                                "2",
                                "x")
                        .out())
                .contains("source port 2: radio service fast");
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void deliveriesLeaveFromAPortThatCodesTheChosenService(String service) {
        int port = freePortEndingIn(0b1010);
        rig.gateways("""
                $A = ${udp}
                $B = ${%s} { tetrapol {
                  towards = terminals, service-bits = [0, 1, 2, 3]
                  deliver-as { service = fast-unannounced, base-port = %s }
                } }""".formatted(service, port | 0xF));
        Peer terminal = service.equals("udp") ? rig.udp("127.0.0.3", rig.b()) : rig.tcp("127.0.0.3", rig.b());
        Peer server = rig.udp("127.0.0.2", rig.a());
        for (int i = 0; i < 3; i++) server.send("<127.0.0.3 $B>x");
        for (int i = 0; i < 3; i++) assertThat(terminal.receive().from().port()).isEqualTo(port);
    }

    @Test
    void nothingIsDecodedUntilTheLayoutIsGiven() {
        rig.gateways("$A = ${udp} { tetrapol {} }, $B = ${udp}");
        for (int gateway : List.of(rig.a(), rig.b())) {
            rig.udp("127.0.0.2", gateway).send("x");
            rig.awaitDropped(gateway, "no-route", 1);
        }
        assertThat(rig.metrics().sum("dataswitch_tetrapol_telegrams_total", "gateway=" + rig.a(), "service=unknown"))
                .isOne();
        assertThat(rig.metrics().sum("dataswitch_tetrapol_telegrams_total", "gateway=" + rig.b()))
                .isZero();
    }
}
