package dataswitch.node.limits;

import static dataswitch.node.limits.SmallNode.assertSilent;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** The timeouts, windows and connection limits of links over TCP. Each check has a link of its own. */
final class CarrierLimits {
    private static final String ROUTER = "%s { type = sdr, connect = \"127.0.0.1:%s\", issi = 2, pass-number = 1, %s }";

    static final List<Limit> ALL = List.of(
            new Limit("Time for an answer", CarrierLimits::leaveARegistrationUnanswered),
            new Limit("Rate of sends", CarrierLimits::sendTwiceWithinTheGap),
            new Limit("Time for all parts of a long message", node -> {
                ScriptedCentre centre = centre(node, 101, "reassembly-time = 200ms");
                node.expectDrop("101", "incomplete", () -> centre.deliver("27831", "1", 0x40, 0, "05000301020178", ""));
            }),
            new Limit("Unanswered submits", CarrierLimits::fillTheWindow),
            new Limit("DirectIP connections", CarrierLimits::connectTooOften));

    private CarrierLimits() {}

    private static void leaveARegistrationUnanswered(SmallNode node) throws IOException {
        ServerSocket router = node.listen("127.0.0.1", "$MUTE");
        node.add(
                ROUTER.formatted("mute", "$MUTE", "command-timeout = 200ms"),
                "140 { service = sds, link = mute, subscribers = 7000-7999 }");
        for (int i = 0; i < 2; i++) node.own(router.accept());
        Rig.eventually(() ->
                assertThat(node.operator().get("/links").toString()).contains("does not answer the registration"));
    }

    private static void sendTwiceWithinTheGap(SmallNode node) throws IOException {
        ServerSocket listener = node.listen("127.0.0.1", "$PACED");
        node.add(
                ROUTER.formatted("paced", "$PACED", "min-gap = 1h, command-timeout = 1h"),
                "141 { service = sds, link = paced, subscribers = 7000-7999 }");
        node.own(listener.accept())
                .getOutputStream()
                .write(Bytes.hex("000A 03 00000001 000002 00 00").toArray());
        node.flood(2, i -> "<7001 141>x");
        Rig.eventually(() -> assertThat(node.metrics().delivered(141)).isOne());
        node.assertRoutes();
        assertThat(node.metrics().queued(141)).isOne();
    }

    private static ScriptedCentre centre(SmallNode node, int gateway, String settings) throws IOException {
        ScriptedCentre centre = node.own(new ScriptedCentre(new ServerSocket()));
        node.add(
                "centre%s = ${dataswitch.links.smsc} { connect = \"127.0.0.1:%s\", %s }"
                        .formatted(gateway, centre.port(), settings),
                "%s { service = sms, link = centre%1$s, subscribers = \"*\" }".formatted(gateway));
        centre.bind();
        return centre;
    }

    private static void fillTheWindow(SmallNode node) throws IOException {
        ScriptedCentre centre = centre(node, 102, "command-timeout = 1h");
        node.flood(11, i -> "<" + (27_831_234_500L + i) + " 102>x");
        ScriptedCentre.Pdu first = centre.next();
        for (int i = 1; i < 10; i++) centre.next();
        assertSilent(centre.socket());
        centre.answer(first, 0, "1");
        assertThat(centre.next().command()).isEqualTo(first.command());
    }

    private static void connectTooOften(SmallNode node) throws IOException {
        List<Socket> open = new ArrayList<>();
        for (int i = 0; i < 32; i++) open.add(node.connect("127.0.0.3", "$SKY", ""));
        Socket waiting = node.connect("127.0.0.3", "$SKY", "");
        waiting.shutdownOutput();
        assertSilent(waiting);
        open.get(0).close();
        assertThat(waiting.getInputStream().read()).isEqualTo(-1);
    }
}
