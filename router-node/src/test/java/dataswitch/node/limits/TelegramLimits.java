package dataswitch.node.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The limits of UDP, TCP, queues, rates, the store and location reports. */
final class TelegramLimits {
    private static final String HOST = "127.0.0.3";
    static final String FIX = ",1,20260301,101500,1,1,,N";

    static final List<Limit> ALL = List.of(
            datagrams("Telegram", 1, "$SHORT", "x".repeat(101), "$SHORT", "too-long"),
            new Limit(
                    "Telegram",
                    node -> node.expectDrop("$TCP", "too-long", () -> node.sendTcp(HOST, "$TCP", "x".repeat(65_537)))),
            datagrams("Subscriber in a header", 1, "$UDP", "<" + "1".repeat(255) + " $UDP>x", "$UDP", "no-route"),
            datagrams("Telegrams for one destination", 3, "$UDP", "<7001 131>x", "131", "queue-full"),
            datagrams("Bytes for one destination", 2, "$UDP", "<7001 132>" + "x".repeat(60), "132", "queue-full"),
            datagrams("Time in a queue", 1, "$UDP", "<7001 133>x", "133", "expired"),
            datagrams("Rate of one sender", 3, "$SLOW", "x", "$SLOW", "rate-limited"),
            new Limit("Rate of an application", TelegramLimits::sendFromFourHosts),
            new Limit("Senders in a table of rates or reply ports", TelegramLimits::exceedMaxSenders),
            new Limit("Destinations in memory", TelegramLimits::sendToManyDestinations),
            new Limit("Time for a stop", TelegramLimits::removeAGatewayThatCannotDeliver),
            new Limit("Time in the store", TelegramLimits::storeForAnAbsentRadio),
            new Limit("Recordings", TelegramLimits::recordTooMuch),
            new Limit("All waiting telegrams", TelegramLimits::fillTheMemory),
            new Limit(
                    "All telegrams being read",
                    node -> node.expectDrop("$WIDE", "queue-full", () -> {
                        String unfinished = "x".repeat(4 << 20);
                        for (int i = 0; i < 80; i++) node.connect(HOST, "$WIDE", unfinished);
                    })),
            new Limit(
                    "TCP connections from one sender",
                    node -> node.expectDrop("$TCP", "too-many-connections", () -> {
                        for (int i = 0; i < 257; i++) node.connect("127.0.0.5", "$TCP", "");
                    })),
            new Limit(
                    "Time for an incoming TCP telegram",
                    node -> node.expectDrop("$HASTY", "incomplete", () -> node.connect(HOST, "$HASTY", "x"))),
            datagrams(
                    "Stored telegrams",
                    1,
                    "$STORED",
                    "<127.0.0.3 $STORED>" + "x".repeat(1024),
                    "$STORED",
                    "store-full"),
            tracking("Fields for a built-in handler", HOST, () -> "1" + FIX + ",a".repeat(2_000_000), "too-long"),
            tracking(
                    "Tracking records from one telegram",
                    "127.0.0.4",
                    () -> ("1" + FIX + "\n").repeat(5000),
                    "too-long"),
            tracking("Identifier in a report", HOST, () -> "1".repeat(65) + FIX, "malformed"),
            new Limit(
                    "Tracked units of an application",
                    node -> node.expectRise(
                            () -> node.sendTcp(
                                    HOST,
                                    "$TRACKING",
                                    IntStream.range(0, 5001)
                                            .mapToObj(unit -> "u" + unit + FIX)
                                            .collect(Collectors.joining("\n"))),
                            "dataswitch_location_reports_total",
                            "result=too-many-radios")));

    private TelegramLimits() {}

    static Limit datagrams(String row, int count, String gateway, String telegram, String droppedAt, String reason) {
        return new Limit(
                row,
                node -> node.expectDrop(droppedAt, reason, () -> {
                    for (int i = 0; i < count; i++) node.sendUdp(gateway, telegram);
                }));
    }

    private static Limit tracking(String row, String host, Supplier<String> telegram, String reason) {
        return new Limit(
                row,
                node -> node.expectDrop("$TRACKING", reason, () -> node.sendTcp(host, "$TRACKING", telegram.get())));
    }

    private static void sendFromFourHosts(SmallNode node) throws Exception {
        node.expectDrop("$SLOW", "rate-limited", () -> {
            for (int host = 1; host <= 4; host++) {
                try (IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.1." + host, 0))) {
                    sender.send(node.endpoint("$SLOW"), Bytes.utf8("x"));
                }
            }
        });
    }

    /** A sender that was evicted from the rate limiter's table may send a full burst again. */
    private static void exceedMaxSenders(SmallNode node) throws Exception {
        node.reload("""
                dataswitch.node.max-senders = 2
                dataswitch.applications.few {
                  gateways.$FEW = ${tcp}
                  sender-rate-limit { per-second = 0.001, burst = 1 }
                }""");
        for (int host : List.of(1, 1, 2, 3, 1)) node.sendTcp("127.0.1." + host, "$FEW", "x");
        Rig.eventually(() -> {
            assertThat(node.metrics().dropped(node.port("$FEW"), "no-route")).isEqualTo(4);
            assertThat(node.metrics().dropped(node.port("$FEW"), "rate-limited"))
                    .isOne();
        });
    }

    /** Half of the memory budget holds at most 32,768 subscribers. */
    private static void sendToManyDestinations(SmallNode node) throws IOException {
        int port = node.port("$UDP");
        long before = node.metrics().delivered(port);
        node.flood(34_000, i -> "<127.3.%s.%s $UDP>x".formatted(i / 250, 1 + i % 250));
        Rig.eventually(() -> {
            assertThat(node.metrics().delivered(port) - before).isGreaterThan(34_000);
            assertThat(node.metrics().sum("dataswitch_subscribers")).isLessThanOrEqualTo(32_768);
        });
    }

    /** A reload drains a removed gateway in the same way as a stop of the node does. */
    private static void removeAGatewayThatCannotDeliver(SmallNode node) throws Exception {
        node.add("", "134 = ${down}");
        node.flood(1, i -> "<7001 134>x");
        node.expectDrop("134", "shutdown", () -> node.reload(""));
    }

    private static void storeForAnAbsentRadio(SmallNode node) throws Exception {
        node.add("", "135 = ${down} { store-and-forward = 1s }");
        node.expectDrop("135", "expired", () -> node.sendUdp("$UDP", "<7001 135>x"));
    }

    private static void recordTooMuch(SmallNode node) throws IOException {
        node.reload("""
                dataswitch.recording { dir = tapes, file-size = 1KiB, max-files = 2 }
                dataswitch.applications.fleet.gateways.$TAPED = ${tcp} { record = on }""");
        for (int i = 0; i < 5; i++) node.sendTcp(HOST, "$TAPED", "x".repeat(800));
        Rig.eventually(() -> assertThat(node.metrics().sum("dataswitch_recording_written_total"))
                .isEqualTo(5));
        assertThat(node.file("tapes").toFile().list()).hasSize(2);
    }

    /** Sends more bytes than the heap holds. Each telegram has a destination of its own. */
    private static void fillTheMemory(SmallNode node) throws Exception {
        node.operator().post("/gateways/$WIDE/pause");
        String body = "x".repeat(1 << 20);
        node.expectDrop("$WIDE", "queue-full", () -> {
            for (int i = 0; i < 300; i++) {
                node.sendTcp(HOST, "$WIDE", node.fill("<127.2.%s.%s $WIDE>".formatted(i / 250, 1 + i % 250)) + body);
            }
        });
        node.assertRoutes();
        node.operator().call("DELETE", "/queues/$WIDE", "").json();
    }
}
