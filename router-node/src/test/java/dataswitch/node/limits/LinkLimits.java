package dataswitch.node.limits;

import static dataswitch.node.limits.TelegramLimits.datagrams;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.SimulatedIridium;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.tetra.SdrCodec;
import dataswitch.protocol.tetra.SdrFrame;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The limits of TETRA through a router, of SMS through a centre, and of Iridium. */
final class LinkLimits {
    private static final String UNIT = "300234010000010";
    private static final AtomicInteger REFERENCE = new AtomicInteger();

    static final List<Limit> ALL = List.of(
            datagrams("Raw SDS telegram", 1, "$UDP", "<7001 131>" + "x".repeat(141), "$UDP", "too-long"),
            datagrams("SDS text", 1, "$UDP", "<7001 130>" + "x".repeat(1001), "$UDP", "too-long"),
            new Limit(
                    "SDS text",
                    node -> node.expectDrop("130", "too-long", () -> {
                        for (int part = 1; part <= 8; part++) sdsPart(node, 7001, 1, part);
                    })),
            new Limit(
                    "Unfinished long messages",
                    node -> node.expectDrop("130", "incomplete", () -> {
                        for (int text = 0; text < 9; text++) sdsPart(node, 7002, text, 1);
                    })),
            new Limit(
                    "Stored parts of long messages",
                    node -> node.expectDrop("130", "queue-full", () -> {
                        node.add("", "135 = ${down} { store-and-forward = 1h }");
                        for (int text = 0; text < 9; text++) sdsPart(node, 7090, text, 1);
                    })),
            new Limit(
                    "Unfinished long messages",
                    node -> node.expectDrop("130", "incomplete", () -> {
                        for (int text = 0; text < 1025; text++) sdsPart(node, 7100 + text / 2, text % 2, 1);
                    })),
            datagrams("SMS telegram", 1, "$UDP", "<27831234567 100>" + "x".repeat(1531), "$UDP", "too-long"),
            new Limit("SMS telegram", node -> node.expectDrop("100", "too-long", () -> sms(node, "", 1531))),
            new Limit(
                    "Parts of one SMS together",
                    node -> node.expectDrop("100", "too-long", () -> {
                        for (int part = 1; part <= 2; part++) {
                            sms(node, "020C00020001 020E000109 020F00010" + part, 20_000);
                        }
                    })),
            new Limit(
                    "SMPP PDU",
                    node -> node.expectDrop(
                            "link:smsc",
                            "malformed",
                            () -> assertThat(node.centre()
                                            .request(5, Bytes.wrap(new byte[70_000]))
                                            .status())
                                    .isEqualTo(0x65))),
            new Limit(
                    "SMPP PDU",
                    node -> node.expectRise(
                            () -> node.centre()
                                    .socket()
                                    .getOutputStream()
                                    .write(Bytes.hex("7FFFFFFF" + "00".repeat(12))
                                            .toArray()),
                            "dataswitch_link_events_total",
                            "link=smsc",
                            "event=lost")),
            datagrams(
                    "Telegram for a satellite unit",
                    1,
                    "$UDP",
                    "<" + UNIT + " 300>" + "x".repeat(271),
                    "$UDP",
                    "too-long"),
            new Limit(
                    "Telegram from a satellite unit",
                    node -> node.expectDrop("300", "too-long", () -> {
                        try (SimulatedIridium iridium = SimulatedIridium.start(
                                node.endpoint("$IRIDIUM"), node.endpoint("$SKY"), message -> {})) {
                            iridium.send(UNIT, Bytes.wrap(new byte[1961]));
                        }
                    })),
            new Limit(
                    "Time for a DirectIP message",
                    node -> node.expectDrop(
                            "link:hasty-sky", "incomplete", () -> node.connect("127.0.0.3", "$HASTYSKY", "\u0001"))));

    private LinkLimits() {}

    /** Sends one part, of 130 characters, of a text that has nine parts. */
    private static void sdsPart(SmallNode node, int radio, int text, int part) throws IOException {
        Bytes payload = Bytes.of(1, 5, 0, 3, text, 9, part).concat(Bytes.utf8("x".repeat(130)));
        SdrFrame.Data frame = new SdrFrame.Data(
                radio, 1, 138, REFERENCE.incrementAndGet() % 256, new SdrFrame.Options(0, 0, 0, 0, 0), payload);
        node.router().getOutputStream().write(SdrCodec.encode(frame).toArray());
    }

    private static void sms(SmallNode node, String options, int length) throws IOException {
        node.centre()
                .deliver("27831234567", "1", 0, 0, "", options + "0424%04X".formatted(length) + "78".repeat(length));
    }
}
