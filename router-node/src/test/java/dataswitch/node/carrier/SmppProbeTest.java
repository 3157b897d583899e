package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmppProbeTest {
    private static final String PHONE = "27831234567";
    private static final String PASSWORD = "zq8Secret";

    private static CommandRun probe(int port, String... more) {
        return CommandRun.of(Stream.concat(
                        Stream.of("probe", "smsc", "127.0.0.1:" + port, "system-id=a", "password=" + PASSWORD),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    private static Future<CommandRun> startProbe(int port, String... more) {
        FutureTask<CommandRun> run = new FutureTask<>(() -> probe(port, more));
        new Thread(run).start();
        return run;
    }

    @Test
    void itSendsOnlyWhenAskedAndLeavesWaitingMessagesAtTheCentre(@TempDir Path folder) throws Exception {
        List<ReceivedMessage> shown = new CopyOnWriteArrayList<>();
        int port = FreePorts.free();
        Path saved = folder.resolve("probe.txt");
        try (SimulatedSmsc centre = SimulatedSmsc.start(Rig.endpoint("127.0.0.1", port), shown::add)) {
            centre.send(PHONE, "40404", "Private");
            CommandRun quiet = probe(port);
            assertThat(quiet.exit()).isZero();
            assertThat(quiet.out())
                    .contains(
                            "supports  bind as transceiver",
                            "supports  bind as transmitter",
                            "supports  bind as receiver")
                    .contains("centre: simulator", "supports  keep-alive", "wait at the centre: at least 1");
            assertThat(shown).isEmpty();

            CommandRun sending = probe(port, "--to", PHONE, "--text", "Hello", "--save", saved.toString());
            assertThat(sending.exit()).isZero();
            assertThat(sending.out())
                    .contains(
                            "DELIVRD, which counts as delivered",
                            "receipt-ids = decimal",
                            "wait at the centre: at least 1");
            assertThat(shown).extracting(ReceivedMessage::text).containsExactly("Hello");
        }
        assertThat(Files.readString(saved))
                .contains(Bytes.utf8("Hello").toHex())
                .doesNotContain(
                        PASSWORD,
                        Bytes.utf8(PASSWORD).toHex(),
                        Bytes.utf8("Private").toHex());
    }

    @Test
    void itProposesTheOnlyBindThatAnAccountHasAndExplainsARefusedMessage() throws Exception {
        try (ScriptedCentre centre = new ScriptedCentre(new ServerSocket())) {
            Future<CommandRun> run = startProbe(centre.port(), "--to", PHONE);
            centre.answerBind(0x0D, "");
            // The zero that ends every scripted string is the value of an unknown TLV here.
            centre.answerBind(0, "x" + PASSWORD + "\0\2\20\0\1" + "3\24\0\0\1");
            centre.answer(centre.next(), 0, "");
            answerUnbind(centre);
            centre.answerBind(0x0F, "");
            assertThat(centre.bind().command()).isEqualTo(2);
            centre.answer(centre.next(), 0x48, "");
            answerUnbind(centre);

            assertThat(run.get().exit()).isOne();
            assertThat(run.get().out())
                    .contains("bind as transceiver: status 0D", "bind as receiver: status 0F", "SMPP version: 3.3")
                    .contains("48 (wrong source-ton)", "bind = transmitter", "interface-version = 3.3")
                    .doesNotContain(PASSWORD);
        }
    }

    private static void answerUnbind(ScriptedCentre centre) throws IOException {
        ScriptedCentre.Pdu unbind = centre.next();
        assertThat(unbind.command()).isEqualTo(6);
        centre.answer(unbind, 0, "");
    }

    @Test
    void itTriesAWrongPasswordOnlyOnce() throws Exception {
        try (ScriptedCentre centre = new ScriptedCentre(new ServerSocket())) {
            Future<CommandRun> run = startProbe(centre.port());
            centre.answerBind(0x0E, "");
            assertThat(run.get().exit()).isOne();
            assertThat(run.get().out()).contains("0E (wrong password)").doesNotContain("bind as");
        }
    }
}
