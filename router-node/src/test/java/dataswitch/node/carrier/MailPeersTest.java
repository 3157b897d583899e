package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.loadtest.carrier.SimulatedMailServer;
import dataswitch.node.rig.LineReader;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What mail servers are told, and what the switch makes of their answers. */
class MailPeersTest extends WithCarriers {
    private static final String DUTY = "duty@depot.example";
    private static final String UNIT = "300234010000010";

    private final Endpoint listen = freeEndpoint();
    private final Endpoint smartHost = freeEndpoint();

    private void start(String link, String more) {
        configure(
                "type = smtp, domain = \"switch.example\", listen = \"%s\", connect = \"%s\", %s"
                        .formatted(listen, smartHost, link),
                "service = email, subscribers = \"*@depot.example\", max-size = 100",
                more);
        tetra.awaitUp("radio", true);
    }

    /** Returns the reply code. A ~ stands for the end of a line. */
    private int mail(String from, String to, String content) throws IOException {
        String reply = SimulatedMailServer.send(listen, from, rig.fill(to), rig.bytes(content.replace('~', '\n')));
        return Integer.parseInt(reply.substring(0, 3));
    }

    @Test
    void aMailThatGoesNowhereIsRefusedAndARepairedMailIsCounted() throws IOException {
        start("", "");
        assertThat(mail(DUTY, "7034.9@switch.example", "~no such gateway")).isEqualTo(550);
        assertThat(mail(DUTY, "desk@switch.example", "~" + "x".repeat(101))).isEqualTo(552);
        assertThat(mail(DUTY, "desk@switch.example", "Content-Type: image/png~~x"))
                .isEqualTo(554);
        assertThat(mail(DUTY, "desk@switch.example", "Content-Type: multipart/mixed; boundary=b~~no parts"))
                .isEqualTo(250);
        dispatch.expect("<" + DUTY + " $B>no parts");
        rig.awaitMetric(it -> it.sum("dataswitch_repairs_total", "gateway=" + rig.b()), 1);
    }

    @Test
    void everyFormOfARecipientIsAcceptedFromAnyEnvelopeSender() throws IOException {
        start("", "");
        for (String to : List.of(
                "Postmaster",
                "POSTMASTER@switch.example",
                "\"desk\"@switch.example",
                "@relay.example,@other.example:desk@switch.example",
                "desk@switch.example.")) {
            assertThat(mail("Alarm panel", to, "From: " + DUTY + "~~hello"))
                    .as(to)
                    .isEqualTo(250);
            dispatch.expect("<" + DUTY + " $B>hello");
        }
        assertThat(mail(DUTY, "@switch.example:desk@elsewhere.example", "~relay"))
                .isEqualTo(550);
        assertThat(mail("stranger@elsewhere.example", "Postmaster", "~hello")).isEqualTo(550);
        assertThat(mail(DUTY, "Postmaster", "Auto-Submitted: auto-replied~~away"))
                .isEqualTo(550);
    }

    @Test
    void thePostmastersMailIsAcceptedOnlyOnceTheSmartHostHasIt() throws Exception {
        start("postmaster = \"it@depot.example\"", "");
        String stranger = "stranger@elsewhere.example";
        String content = "Subject: Abuse~~Stop it~.~now";
        assertThat(mail(stranger, "Postmaster", content)).isEqualTo(451);
        SimulatedMailServer host = rig.own(SimulatedMailServer.start(smartHost, shown::add));
        host.answerNextRecipientWith("550 No such user");
        assertThat(mail(stranger, "Postmaster", content)).isEqualTo(550);
        assertThat(mail(stranger, "postmaster@switch.example", content)).isEqualTo(250);
        ReceivedMessage forwarded = nextShown();
        assertThat(List.of(forwarded.from(), forwarded.to(), forwarded.text()))
                .containsExactly(stranger, "it@depot.example", "X-Loop: dataswitch\n" + content.replace('~', '\n'));
        assertThat(mail(stranger, "Postmaster", "X-Loop: other~" + forwarded.text()))
                .as("a loop")
                .isEqualTo(550);
        assertThat(mail("", "Postmaster", content)).isEqualTo(250);
        assertThat(nextShown().from()).isEmpty();
    }

    @Test
    void aForwardedAndARoutedRecipientCannotShareOneMail() throws IOException {
        start("postmaster = \"it@depot.example\"", "");
        Socket server = rig.connect("127.0.0.1", listen.port());
        assertThat(LineReader.next(server)).startsWith("220");
        for (String command : List.of("HELO a", "MAIL FROM:<" + DUTY + ">", "RCPT TO:<desk@switch.example>")) {
            assertThat(MailTest.say(server, command)).startsWith("250");
        }
        assertThat(MailTest.say(server, "RCPT TO:<Postmaster>")).startsWith("452");
    }

    @Test
    void theUserCanClassAReplyAsTemporaryOrPermanent() throws Exception {
        SimulatedMailServer host = rig.own(SimulatedMailServer.start(smartHost, shown::add));
        start("temporary-errors = [554], permanent-errors = [450]", "");
        host.answerNextRecipientWith("450 No such user");
        dispatch.send("<" + DUTY + " $B>one");
        rig.awaitDropped(rig.b(), "send-failed", 1);
        host.answerNextRecipientWith("554 Too many mails");
        dispatch.send("<" + DUTY + " $B>two");
        ReceivedMessage sent = nextShown();
        assertThat(SimulatedMailServer.body(sent)).endsWith("two");

        String delayed = "Content-Type: multipart/report; boundary=b~~--b~Content-Type: message/delivery-status~~"
                + "Action: delayed~Status: 4.4.1~--b--";
        assertThat(mail("", sent.from(), delayed)).isEqualTo(250);
        tetra.awaitLinkDropped("loop", 1);
        assertThat(tetra.stage("failed"))
                .as("the notice of a delay is no failure")
                .isOne();
    }

    @Test
    void aMailIsSentAgainIfTheSmartHostHangsUpBeforeItsEnd() throws Exception {
        try (ServerSocket closing = new ServerSocket()) {
            closing.bind(smartHost.toSocketAddress());
            closing.setSoTimeout((int) Rig.TIMEOUT.toMillis());
            start("", "");
            dispatch.send("<" + DUTY + " $B>one");
            try (Socket client = closing.accept()) {
                assertThat(MailTest.say(client, "220 host")).startsWith("EHLO");
                assertThat(MailTest.say(client, "250 host")).startsWith("MAIL");
            }
        }
        rig.own(SimulatedMailServer.start(smartHost, shown::add));
        assertThat(SimulatedMailServer.body(nextShown())).endsWith("one");
    }

    private int session(String from, String subject, String text, String file) throws IOException {
        String attachment = "~--b~Content-Disposition: attachment; filename=" + file + "~~Hi";
        return mail(
                from,
                "units@switch.example",
                "Subject: %s~Content-Type: multipart/mixed; boundary=b~~--b~~%s~%s~--b--"
                        .formatted(subject, text, file.isEmpty() ? "" : attachment));
    }

    @Test
    void iridiumsMailComesFromTheConfiguredAddressesAndIsReadLeniently() throws IOException {
        start("", """
                gateways.$C { service = sbd, link = radio$A, subscribers = "300234*", mail-from = "*@sky.example" }
                routes += { from = "* $C", to = "127.0.0.2 $A" }""");
        String sky = "sbd@sky.example";
        String subject = "SBD Msg From Unit: " + UNIT;
        String text = "MOMSN: 1~Session Status: 00~Message Size (bytes): 2";
        assertThat(session("sbdservice@sbd.iridium.com", subject, text, "a.sbd"))
                .isEqualTo(550);
        assertThat(session(sky, "SBD Msg From Unit: 999999999999999", text, "a.sbd"))
                .isEqualTo(550);
        assertThat(session(sky, subject, text, "")).as("a lost attachment").isEqualTo(554);
        assertThat(session(sky, "Message Queued for Unit: " + UNIT, "Queued", "a.sbd"))
                .isEqualTo(554);

        assertThat(List.of(
                        session(sky, subject, text, "a.sbd"),
                        session(sky, "[SPAM]", "", UNIT + "_000002.sbd"),
                        session(sky, subject, "Session Status: 00", "a.sbd"),
                        session(sky, subject, "Session Status: 00", "a.sbd")))
                .containsOnly(250);
        for (int i = 0; i < 4; i++) dispatch.expect("<" + UNIT + " $C>Hi");
        rig.awaitMetric(it -> it.sum("dataswitch_repairs_total", "gateway=" + rig.c()), 3);
    }
}
