package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.loadtest.carrier.SimulatedIridium;
import dataswitch.loadtest.carrier.SimulatedMailServer;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;

class AnyToAnyTest extends WithCarriers {
    /** One subscriber on one service. */
    private record Party(String header, ThrowingConsumer<String> send, Callable<String> hear) {}

    private final Endpoint centreAt = freeEndpoint();
    private final Endpoint sessionsAt = freeEndpoint();
    private final Endpoint iridiumAt = freeEndpoint();
    private final Endpoint mailAt = freeEndpoint();
    private final Endpoint smartHostAt = freeEndpoint();

    /** Each service has two subscribers, so that a service is also tested against itself. */
    private List<Party> parties(int n, Air air, SimulatedSmsc centre, SimulatedIridium iridium) {
        Peer udp = rig.udp("127.0.1." + n, rig.a());
        Peer tcp = rig.tcp("127.0.1." + n, rig.b());
        String phone = "2783000000" + n;
        String unit = "30023401000001" + n;
        String mailbox = "duty" + n + "@depot.example";
        return List.of(
                new Party(rig.fill("<127.0.1." + n + " $A>"), udp::send, udp::receiveText),
                new Party(rig.fill("<127.0.1." + n + " $B>"), tcp::send, tcp::receiveText),
                new Party(
                        "<700" + n + " 130>",
                        text -> air.sendText("700" + n, "1000", text),
                        () -> atHandset("700" + n)),
                new Party(
                        "<" + phone + " 100>",
                        text -> centre.send(phone, "40404", text),
                        () -> at(phone).text()),
                new Party("<" + unit + " 300>", text -> iridium.send(unit, Bytes.utf8(text)), () -> at(unit).text()),
                new Party(
                        "<" + mailbox + " 25>",
                        text -> SimulatedMailServer.send(
                                mailAt, mailbox, "desk@switch.example", Bytes.utf8("\n" + text)),
                        () -> SimulatedMailServer.body(at(mailbox))));
    }

    private ReceivedMessage at(String subscriber) throws InterruptedException {
        ReceivedMessage next = nextShown();
        assertThat(next.to()).isEqualTo(subscriber);
        return next;
    }

    private String atHandset(String handset) throws InterruptedException {
        AirMessage airMessage = tetra.nextShown();
        while (airMessage.text().isEmpty()) airMessage = tetra.nextShown();
        assertThat(airMessage.to()).isEqualTo(handset);
        return airMessage.text().orElseThrow();
    }

    @Test
    void textCrossesEveryOrderedPairOfServicesAndTheReplyComesBack() throws Throwable {
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        SimulatedSmsc centre = rig.own(SimulatedSmsc.start(centreAt, shown::add));
        SimulatedIridium iridium = rig.own(SimulatedIridium.start(iridiumAt, sessionsAt, shown::add));
        rig.own(SimulatedMailServer.start(smartHostAt, shown::add));
        rig.configure(tetra.pei("radio", "") + """
                links.smsc$A { type = smpp, connect = "%s", system-id = switch, password = secret }
                links.sky$A { type = directip, listen = "%s", connect = "%s" }
                links.mail$A { type = smtp, listen = "%s", connect = "%s", domain = "switch.example" }
                applications.fleet.gateways {
                  $A = ${udp}, $B = ${tcp}, 130 = ${sds}
                  100 { service = sms, link = smsc$A, subscribers = "2783*", number = "40404" }
                  300 { service = sbd, link = sky$A, subscribers = "300234010000010-300234010000019" }
                  25 { service = email, link = mail$A, subscribers = "*@depot.example" }
                }""".formatted(centreAt, sessionsAt, iridiumAt, mailAt, smartHostAt));
        Stream.of("radio", "smsc", "sky", "mail").forEach(link -> tetra.awaitUp(link, true));
        List<Party> callees = parties(2, air, centre, iridium);
        for (Party caller : parties(1, air, centre, iridium)) {
            for (Party callee : callees) {
                caller.send.accept(callee.header + "Où êtes-vous, @7?");
                String question = callee.hear.call();
                assertThat(question).isEqualTo(caller.header + "Où êtes-vous, @7?");
                callee.send.accept(question.substring(0, question.indexOf('>') + 1) + "Здесь");
                assertThat(caller.hear.call()).isEqualTo(callee.header + "Здесь");
            }
        }
        assertThat(rig.metrics().sum("dataswitch_telegrams_dropped_total", "gateway=25"))
                .isZero();
    }

    @Test
    void aMailReplyReachesASenderWhoseAddressHasSpecialCharacters() throws Exception {
        rig.own(SimulatedMailServer.start(smartHostAt, shown::add));
        configure(
                "type = smtp, listen = \"%s\", connect = \"%s\", domain = \"switch.example\""
                        .formatted(mailAt, smartHostAt),
                "service = email, subscribers = \"*@depot.example\", store-and-forward = 1h",
                "");
        tetra.awaitUp("radio", true);
        SimulatedMailServer.send(
                mailAt, "ann+x@depot.example", "desk@switch.example", rig.bytes("\n<bob@depot.example $B>Lunch?"));
        ReceivedMessage question = nextShown();
        SimulatedMailServer.send(
                mailAt,
                "bob@depot.example",
                question.from(),
                rig.bytes("Subject: Re: <ann+x@depot.example $B>\n\nYes\n\n> Lunch?"));
        assertThat(SimulatedMailServer.body(at("ann+x@depot.example")))
                .isEqualTo(rig.fill("<bob@depot.example $B>Yes"));
    }
}
