package dataswitch.node.carrier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.loadtest.carrier.SimulatedMailServer;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.LineReader;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ServerKeys;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MailTest extends WithCarriers {
    private static final String DUTY = "duty@depot.example";

    private final Endpoint listen = freeEndpoint();
    private final Endpoint smartHost = freeEndpoint();

    private void start(String link, String more) {
        reload(link, more);
        tetra.awaitUp("radio", true);
    }

    private void reload(String link, String more) {
        configure(
                "type = smtp, domain = \"switch.example\", listen = \"%s\", connect = \"%s\", %s"
                        .formatted(listen, smartHost, link),
                "service = email, subscribers = \"*@Depot.example\"",
                more);
    }

    /** A ~ stands for the end of a line. */
    private String mail(String from, String to, String content) throws IOException {
        return SimulatedMailServer.send(listen, from, rig.fill(to), rig.bytes(content.replace('~', '\n')));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Subject: Hi~~Go home~~-- ~Ann                                                   | Go home
            Subject: =?UTF-8?B?R8Ol?= hem~~                                                 | Gå hem
            Content-Transfer-Encoding: base64~~R8OlIGhlbQ==                                 | Gå hem
            Content-Type: text/plain; charset=koi8-r~Content-Transfer-Encoding: quoted-printable~~=E4=C1 | Да
            Content-Type: text/plain; charset=x-none~Content-Transfer-Encoding: quoted-printable~~=80=~5 | €5
            Content-Type: text/plain; format=flowed~~one ~two~three                         | one two~three
            Content-Type: text/html~~<style>p{}</style><p>A &amp; B<br>C</p><blockquote type=cite>old | A & B~C
            Content-Type: multipart/alternative; boundary=b~~--b~~plain~--b~Content-Type: text/html~~x~--b-- | plain
            X: y~~Yes~~On Mon, 2 Mar 2026 at 10:15, A <~a@b.example> wrote:~~> old          | Yes
            X: y~~Am 02.03.26 um 10:15 schrieb A:~> old~~Ja                                 | Ja
            X: y~~Yes~~From: A <a@b.example>~Sent: Monday~~old                              | Yes
            From: Desk, Duty <duty@depot.example>~~At 10:30:~>50 bar                        | At 10:30:~>50 bar
            Content-Transfer-Encoding: base64~~aGVsbG8                                      | hello
            Content-Transfer-Encoding: 8-bit~~hello                                         | hello
            Subject: =?unknown-8bit?q?caf=E9?=~~                                            | café
            Content-Type: multipart/mixed; boundary=b~~--b~~a~--b~Content-Type: image/png~~x~--b~~c~--b-- | a~c
            Content-Type: text/html~~Yes<div id=divRplyFwdMsg>From</div><div>old</div>      | Yes
            X: y~~Yes~.~~Sent from my iPhone                                                | Yes~.
            """)
    void theTextIsExtractedFromCommonFormsOfMail(String content, String text) throws IOException {
        start("", "");
        assertThat(mail(DUTY, "desk@switch.example", content)).startsWith("250");
        dispatch.expect("<" + DUTY + " $B>" + text.replace('~', '\n'));
    }

    @Test
    void theRecipientTheSubjectOrTheBodyNamesTheDestination() throws IOException {
        start("", "");
        Peer other = rig.udp("127.0.0.3", rig.a());
        mail(
                "bounces@list.example",
                "127.0.0.3.$A@Switch.example",
                "From: \"Duty, Desk\" <Duty@depot.example>~~by address");
        mail(DUTY, "desk@switch.example", "Subject: Re: <127.0.0.3 $A>by subject~~and more");
        mail(DUTY, "desk@switch.example", "Subject: Hello~~~<127.0.0.3 $A>by body");
        other.expect(
                "<" + DUTY + " $B>by address", "<" + DUTY + " $B>by subject\nand more", "<" + DUTY + " $B>by body");
    }

    @Test
    void aTelegramIsOnlyEverBodyAndItsMailCannotComeBackIn() throws Exception {
        rig.own(SimulatedMailServer.start(smartHost, shown::add));
        start("", "");
        dispatch.send("<" + DUTY + " $B>Grüße\r\nBcc: x@y.example\r\n.\r\nQUIT");
        ReceivedMessage sent = nextShown();
        assertThat(sent.from()).isEqualTo(rig.fill("127.0.0.2.$A@switch.example"));
        assertThat(sent.text().substring(0, sent.text().indexOf("\n\n"))).doesNotContain("Bcc", "Gr");
        assertThat(SimulatedMailServer.body(sent))
                .isEqualTo(rig.fill("<127.0.0.2 $A>Grüße\nBcc: x@y.example\n.\nQUIT"));
        SimulatedMailServer.send(listen, DUTY, sent.from(), sent.content());
        tetra.awaitLinkDropped("loop", 1);
        dispatch.send("<a@b.example%x@depot.example $B>relay");
        rig.awaitDropped(rig.a(), "bad-address", 1);
    }

    @Test
    void whatCouldLoopRelayOrFloodIsDropped() throws IOException {
        start("allow = \"127.0.0.1\", max-mail-size = 2KiB, timeout = 2s", "");
        Socket silent = rig.connect("127.0.0.1", listen.port());
        mail("", "desk@switch.example", "From: " + DUTY + "~~bounce");
        for (String mark : List.of("Auto-Submitted: auto-replied", "X-Autoreply: yes")) {
            assertThat(mail(DUTY, "desk@switch.example", mark + "~~away")).startsWith("250");
        }
        for (String mark : List.of("Precedence: bulk", "Auto-Submitted: auto-generated")) {
            assertThat(mail(DUTY, "desk@switch.example", mark + "~~alarm")).startsWith("550");
        }
        assertThat(mail(DUTY, "someone@elsewhere.example", "~relay")).startsWith("550");
        assertThat(mail(DUTY, "a%elsewhere.example@switch.example", "~relay")).startsWith("55");
        assertThat(mail(DUTY, "desk@switch.example", "~" + "long~".repeat(1000)))
                .startsWith("552");
        assertThat(mail("no address", "desk@switch.example", "~hello")).startsWith("554");
        assertThat(mail("stranger@elsewhere.example", "desk@switch.example", "~hello"))
                .startsWith("550");
        assertThat(new String(
                        rig.connect("127.0.0.9", listen.port()).getInputStream().readNBytes(3), UTF_8))
                .isEqualTo("554");
        assertThat(new String(silent.getInputStream().readAllBytes(), UTF_8)).startsWith("220");
        mail(DUTY, "desk@switch.example", "~fine");
        dispatch.expect("<" + DUTY + " $B>fine");
        Map.of("loop", 4, "forbidden", 2, "too-long", 1, "malformed", 1, "unknown-source", 1)
                .forEach(tetra::awaitLinkDropped);
        rig.awaitDropped(rig.b(), "loop", 1);
        rig.awaitDropped(rig.b(), "unknown-source", 1);
    }

    @Test
    void mailWaitsForItsSmartHostAndIsRetriedAfterA4xxButNotAfterA5xx() throws Exception {
        start("", "");
        dispatch.send("<" + DUTY + " $B>one");
        tetra.awaitUp("radio", false);
        SimulatedMailServer host = rig.own(SimulatedMailServer.start(smartHost, shown::add));
        assertThat(SimulatedMailServer.body(nextShown())).endsWith("one");
        host.answerNextRecipientWith("451 Greylisted");
        dispatch.send("<" + DUTY + " $B>two");
        assertThat(SimulatedMailServer.body(nextShown())).endsWith("two");
        host.answerNextRecipientWith("550 No such user");
        dispatch.send("<" + DUTY + " $B>three");
        rig.awaitDropped(rig.b(), "send-failed", 1);
    }

    @Test
    void iridiumsMailIsASessionWhoseAttachmentStaysBytes() throws IOException {
        start("", """
                gateways.$C { service = sbd, link = radio$A, subscribers = "300234*" }
                routes += { from = "* $C", to = "127.0.0.2 $A" }""");
        String session = """
                Subject: SBD Msg From Unit: 300234010000010
                Content-Type: multipart/mixed; boundary=b

                --b
                Content-Type: text/plain

                MOMSN: 42
                Time of Session (UTC): Fri Nov  3 19:16:50 2017
                Session Status: 00 - TRANSFER OK

                Unit Location: Lat = -33.92500 Long = 18.42500
                CEPradius = 4
                --b
                Content-Type: text/plain
                Content-Disposition: attachment; filename="300234010000010_000042.sbd"
                Content-Transfer-Encoding: base64

                AP8NCoA=
                --b--""";
        for (int i = 0; i < 2; i++) mail("sbdservice@sbd.iridium.com", "units@switch.example", session);
        dispatch.expect(rig.bytes("<300234010000010 $C>").concat(Bytes.hex("00FF0D0A80")));
        rig.awaitDropped(rig.c(), "duplicate", 1);
        assertThat(Http.get(rig.adminPort(), "/api/v1/radios").body())
                .contains("2017-11-03T19:16:50Z", "\"coarse\":true");
    }

    @Test
    void aLoginTravelsOnlyInsideTls() throws Exception {
        ServerKeys.in(rig.file().getParent());
        start("users.ann = pw, starttls { key-store = server.p12, password = secret }", "");
        assertThat(mail(DUTY, "desk@switch.example", "~hello")).startsWith("530");
        // The client is a second link of the switch, so this tests the switch as client and as server.
        rig.configure("""
                links.in$A { type = smtp, domain = "switch.example", listen = "%s"
                  users.ann = pw, starttls { key-store = server.p12, password = secret } }
                links.out$A { type = smtp, domain = "depot.example", connect = "%1$s"
                  tls = starttls, ca-file = server.pem, user = ann, password = pw }
                applications.fleet.gateways { $A = ${udp}, $C { service = email, link = out$A, subscribers = "*" } }
                """.formatted(smartHost));
        tetra.awaitUp("in", true);
        dispatch.send("<desk@switch.example $C>hello");
        rig.awaitMetric(it -> it.delivered(rig.c()), 1);
    }

    @Test
    void endlessMarkupIsRefusedAtOnce() throws IOException {
        start("", "");
        assertThat(mail(DUTY, "desk@switch.example", "Content-Type: text/html~~hi" + "<div>~".repeat(9000)))
                .startsWith("250");
        mail(DUTY, "desk@switch.example", "Content-Type: text/html~~hi" + "<div>~".repeat(200_000));
        dispatch.expect("<" + DUTY + " $B>hi");
        tetra.awaitLinkDropped("malformed", 1);
    }

    @Test
    void aConnectionOverTheLimitIsRefusedUntilAnotherEnds() throws IOException {
        start("max-connections = 1", "");
        Socket first = halfSentMail();
        assertThat(mail(DUTY, "desk@switch.example", "~refused")).startsWith("421");
        assertThat(say(first, "half\r\n.")).startsWith("250");
        first.close();
        Rig.eventually(
                () -> assertThat(mail(DUTY, "desk@switch.example", "~later")).startsWith("250"));
        dispatch.expect("<" + DUTY + " $B>first half", "<" + DUTY + " $B>later");
    }

    @Test
    void anIncomingMailOutlivesAReloadThatReplacesItsGateway() throws IOException {
        start("", "");
        Socket server = halfSentMail();
        rig.configure("""
                links.radio$A { type = smtp, domain = "switch.example", listen = "%s", connect = "%s" }
                applications.fleet {
                  gateways { $A = ${udp}, $C { service = email, link = radio$A, subscribers = "*" } }
                  routes = [{ from = "* $C", to = "127.0.0.2 $A" }]
                }""".formatted(listen, smartHost));
        assertThat(say(server, "half\r\n.")).startsWith("250");
        dispatch.expect("<" + DUTY + " $C>first half");
    }

    @Test
    void aMailThatAReloadOfItsLinkCutsOffIsNotConfirmedAndCanComeAgain() throws IOException {
        start("", "");
        Socket server = halfSentMail();
        reload("max-mail-size = 1MiB", "");
        assertThat(LineReader.next(server)).doesNotStartWith("2");
        tetra.awaitLinkDropped("incomplete", 1);
        Rig.eventually(() -> assertThat(tetra.events("connected")).isEqualTo(2));
        assertThat(mail(DUTY, "desk@switch.example", "~first half")).startsWith("250");
        dispatch.expect("<" + DUTY + " $B>first half");
    }

    @Test
    void anOutgoingMailIsStillAnsweredAfterAReloadOfItsLink() throws Exception {
        CompletableFuture<Boolean> mayAnswer = new CompletableFuture<>();
        rig.own(() -> mayAnswer.complete(true));
        rig.own(SimulatedMailServer.start(smartHost, mail -> {
            shown.add(mail);
            mayAnswer.join();
        }));
        start("", "");
        Socket witness = rig.connect("127.0.0.1", listen.port());
        assertThat(LineReader.next(witness)).startsWith("220");
        dispatch.send("<" + DUTY + " $B>one");
        dispatch.send("<" + DUTY + " $B>two");
        assertThat(SimulatedMailServer.body(nextShown())).endsWith("one");
        reload("max-mail-size = 1MiB", "");
        assertThat(LineReader.next(witness)).as("the link is closing").isEmpty();
        mayAnswer.complete(true);
        assertThat(SimulatedMailServer.body(nextShown())).endsWith("two");
        rig.awaitMetric(it -> it.delivered(rig.b()), 2);
        assertThat(rig.metrics().dropped(rig.b())).isZero();
    }

    @ParameterizedTest
    @CsvSource({"BDAT 50 LAST~~Do not", "BDAT 50~~Do not", "BDAT 8~~Do not"})
    void aMailInChunksCountsOnlyWhenItIsWhole(String cutShort) throws IOException {
        start("", "");
        Socket broken = addressedMail();
        broken.getOutputStream().write(cutShort.replace("~", "\r\n").getBytes(UTF_8));
        broken.shutdownOutput();
        tetra.awaitLinkDropped("incomplete", 1);

        Socket whole = addressedMail();
        assertThat(say(whole, "BDAT 10\r\n\r\nDo not")).startsWith("250");
        assertThat(say(whole, "BDAT 7 LAST\r\nenter")).startsWith("250");
        dispatch.expect("<" + DUTY + " $B>Do not\nenter");
    }

    @Test
    void aRefusedMailDoesNotSpoilTheNextOnItsConnection() throws IOException {
        start("max-mail-size = 2KiB", "");
        Socket server = halfSentMail();
        assertThat(say(server, "long\r\n".repeat(1000) + ".")).startsWith("552");

        address(server);
        assertThat(say(server, "BDAT 3002 LAST\r\n" + "x".repeat(3000))).startsWith("552");
        assertThat(say(server, "BDAT 6 LAST\r\nQUIT")).startsWith("503");
        address(server);
        assertThat(say(server, "BDAT 8 LAST\r\n\r\nnext")).startsWith("250");
        dispatch.expect("<" + DUTY + " $B>next");
    }

    @Test
    void aServerThatReadsNoAnswersDoesNotHoldUpAReloadOfItsLink() throws IOException {
        start("timeout = 10min", "");
        Socket neverReading = rig.own(new Socket());
        neverReading.setReceiveBufferSize(1024);
        neverReading.connect(listen.toSocketAddress());
        // Each answer quotes its command.
        byte[] command = ("HELP " + "x".repeat(900) + "\r\n").getBytes(UTF_8);
        CompletableFuture<?> sending = CompletableFuture.runAsync(() -> sendUntilCutOff(neverReading, command));
        Rig.eventually(() -> assertThat(Thread.getAllStackTraces().values())
                .anyMatch(stack -> Arrays.toString(stack).matches(".*park.*Session.sendResponse.*")));

        reload("max-mail-size = 1MiB", "");

        assertThat(sending).succeedsWithin(Rig.TIMEOUT);
        Rig.eventually(() -> assertThat(tetra.events("connected")).isEqualTo(2));
    }

    private static void sendUntilCutOff(Socket socket, byte[] bytes) {
        try {
            while (true) socket.getOutputStream().write(bytes);
        } catch (IOException cutOff) {
            // The server closed the connection, as expected.
        }
    }

    @Test
    void aSmartHostThatAnswers4xxAndDisconnectsGetsTheMailAgain() throws Exception {
        try (ServerSocket closing = new ServerSocket()) {
            closing.bind(smartHost.toSocketAddress());
            start("", "");
            dispatch.send("<" + DUTY + " $B>one");
            try (Socket client = closing.accept()) {
                assertThat(say(client, "220 host")).startsWith("EHLO");
                assertThat(say(client, "250 host")).startsWith("MAIL");
                say(client, "421 Shutting down");
                client.setSoLinger(true, 0);
            }
        }
        rig.own(SimulatedMailServer.start(smartHost, shown::add));

        assertThat(SimulatedMailServer.body(nextShown())).endsWith("one");
    }

    private Socket addressedMail() throws IOException {
        Socket socket = rig.connect("127.0.0.1", listen.port());
        assertThat(LineReader.next(socket)).startsWith("220");
        assertThat(say(socket, "HELO a.example")).startsWith("250");
        address(socket);
        return socket;
    }

    private static void address(Socket socket) throws IOException {
        assertThat(say(socket, "MAIL FROM:<" + DUTY + ">")).startsWith("250");
        assertThat(say(socket, "RCPT TO:<desk@switch.example>")).startsWith("250");
    }

    private Socket halfSentMail() throws IOException {
        Socket socket = addressedMail();
        assertThat(say(socket, "DATA")).startsWith("354");
        socket.getOutputStream().write("\r\nfirst ".getBytes(UTF_8));
        return socket;
    }

    static String say(Socket socket, String line) throws IOException {
        socket.getOutputStream().write((line + "\r\n").getBytes(UTF_8));
        return LineReader.next(socket);
    }
}
