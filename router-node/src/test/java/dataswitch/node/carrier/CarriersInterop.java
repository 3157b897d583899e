package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.node.rig.ServerKeys;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests against software that we did not write: Kannel's SMS centre, swaks and Wireshark. */
class CarriersInterop extends WithCarriers {
    private static final int MESSAGES = 200;

    /** Kannel's tool exits unless something accepts a connection on this port. */
    private static final int KANNEL_BOX_PORT = 13_001;

    @TempDir
    Path folder;

    private String run(String... command) throws Exception {
        try (LaunchedProcess tool = new LaunchedProcess(folder, Map.of(), command)) {
            assertThat(tool.exit()).as(tool.output()).isZero();
            return tool.output();
        }
    }

    @Test
    void kannelsCentreGetsEveryMessageBack() throws IOException {
        int port = FreePorts.free();
        rig.own(new ServerSocket(KANNEL_BOX_PORT, 5, InetAddress.getLoopbackAddress()));
        LaunchedProcess centre = rig.own(new LaunchedProcess(
                folder,
                Map.of(),
                "/usr/lib/kannel/test/drive_smpp",
                "-v",
                "1",
                "-p",
                String.valueOf(port),
                "-m",
                String.valueOf(MESSAGES)));
        centre.awaitOutput("Starting drive_smpp");
        configure(
                "type = smpp, connect = \"127.0.0.1:%s\", system-id = foo, password = bar, bind = pair".formatted(port),
                "service = sms, subscribers = \"*\", source-header = off, request-reports = off",
                "routes += { from = \"* $B\", to = \"456 $B\" }");
        rig.awaitMetric(it -> it.delivered(rig.b()), MESSAGES);
        centre.awaitOutput("ESME has submitted all messages");
        assertThat(centre.output()).doesNotContain("ERROR", "PANIC");
    }

    @Test
    void swaksLogsInOverTlsAndSendsAnAttachmentBesideItsText() throws Exception {
        ServerKeys.in(rig.file().getParent());
        Endpoint listen = freeEndpoint();
        configure(
                "type = smtp, domain = \"switch.example\", listen = \"%s\", users.ann = pw\n".formatted(listen)
                        + "starttls { key-store = server.p12, password = secret }",
                "service = email, subscribers = \"*@depot.example\"",
                "");
        tetra.awaitUp("radio", true);
        for (String mechanism : List.of("PLAIN", "LOGIN")) {
            run(
                    "swaks",
                    "--server",
                    listen.toString(),
                    "--helo",
                    "client.example",
                    "--tls",
                    "--auth",
                    mechanism,
                    "--auth-user",
                    "ann",
                    "--auth-password",
                    "pw",
                    "--from",
                    "ann@depot.example",
                    "--to",
                    rig.fill("127.0.0.2.$A@switch.example"),
                    "--body",
                    "Go home",
                    "--attach",
                    "some bytes");
            dispatch.expect("<ann@depot.example $B>Go home");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"udh", "sar", "payload"})
    void wiresharkHasNoComplaintAboutOurPdus(String form) throws Exception {
        ScriptedCentre centre = rig.own(new ScriptedCentre(new ServerSocket()));
        configure(
                "type = smpp, connect = \"127.0.0.1:%s\", system-id = a, password = b, long-messages = %s"
                        .formatted(centre.port(), form),
                "service = sms, subscribers = \"*\", number = Dispatch, application-port = 16000",
                "");
        centre.bind();
        dispatch.send("<27831234567 $B>Hello");
        dispatch.send("<27831234567 $B>" + "Здесь".repeat(14));
        int submits = form.equals("payload") ? 2 : 3;
        for (int i = 0; i < submits; i++) centre.answer(centre.next(), 0, "id" + i);
        centre.deliver("27831234567", "1", 0, 0, "41", "");
        centre.request(0x15, Bytes.EMPTY);
        centre.request(0x77, Bytes.EMPTY);
        Files.write(
                folder.resolve("pdus.txt"),
                centre.received().stream()
                        .map(pdu -> "000000 " + pdu.toHex().replaceAll("..", "$0 "))
                        .toList());
        run("text2pcap", "-q", "-4", "127.0.0.1,127.0.0.1", "-T", "40000,2775", "pdus.txt", "pdus.pcap");
        String dissected = run("tshark", "-n", "-r", "pdus.pcap", "-d", "tcp.port==2775,smpp", "-O", "smpp,gsm_sms_ud");
        assertThat(dissected)
                .doesNotContain("Malformed", "Expert Info")
                .contains("Bind_transceiver", "Recipient address: 27831234567", "Originator address: Dispatch");
        assertThat(dissected.split("Operation: Submit_sm", -1)).hasSize(submits + 1);
    }
}
