package dataswitch.node.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.loadtest.carrier.SimulatedModem;
import dataswitch.node.rig.CommandRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProbeModemTest {
    private static final String PIN = "73917391";

    @TempDir
    Path folder;

    private final List<String> commands = new CopyOnWriteArrayList<>();
    private final List<ReceivedMessage> shown = new CopyOnWriteArrayList<>();

    private SimulatedModem plug(String pin, Map<String, String> answers) throws IOException {
        SimulatedModem modem = SimulatedModem.start(folder.resolve("modem"), pin, shown::add);
        modem.speak(command -> {
            commands.add(command);
            return answers.keySet().stream()
                    .filter(command::startsWith)
                    .findAny()
                    .map(answers::get);
        });
        return modem;
    }

    private CommandRun probe(String... arguments) {
        return CommandRun.of(Stream.concat(
                        Stream.of("probe", "modem", folder.resolve("modem").toString()), Stream.of(arguments))
                .toArray(String[]::new));
    }

    @Test
    void itTellsWhatTheModemSupportsAndLeavesItsMessagesAlone() throws IOException {
        Path saved = folder.resolve("saved.txt");
        // The echo stays on, so the secrets come back too.
        try (SimulatedModem modem = plug(PIN, Map.of("ATE0", "ERROR", "AT+CEREG?", "+CEREG: 0,1\nOK"))) {
            modem.send("27831234567", "waiting");
            modem.coverage(false);
            CommandRun run = probe("pin=" + PIN, "startup=AT+CLCK=64206420", "--save", saved.toString());
            assertThat(run.exit()).as(run.out() + run.err()).isZero();
            assertThat(run.out())
                    .contains("model: simulated modem", "memory SM: 1 of 5", "LTE: registered", "type = gsm-modem")
                    .contains("supports  delivery receipts", "refuses   turning the echo off");
            assertThat(modem.stored()).isOne();
        }
        assertThat(commands).noneMatch(it -> it.matches("AT\\+(CMG[SLRD]|CNMI=\\d|CPMS=.*,).*"));
        assertThat(commands).filteredOn(it -> it.startsWith("AT+CPMS=")).endsWith("AT+CPMS=\"SM\"");
        assertThat(Files.readString(saved)).contains("AT+CPIN=\"********\"").doesNotContain(PIN, "64206420");
    }

    @Test
    void itSendsOneTextWhenAsked() throws IOException {
        try (SimulatedModem modem = plug("", Map.of("AT+CMGL", "COMMAND NOT SUPPORT"))) {
            CommandRun run = probe("country-code=27", "--to", "0831234567");
            assertThat(run.out()).contains("refuses   listing messages", "supports  sending");
            assertThat(modem.stored()).as("receipts").isZero();
        }
        assertThat(shown).extracting(it -> it.to() + " " + it.text()).containsExactly("27831234567 dataswitch probe");
    }

    @Test
    void itFailsWithoutANetwork() throws IOException {
        try (SimulatedModem modem = plug("", Map.of())) {
            modem.coverage(false);
            CommandRun run = probe("--to", "+27831234567");
            assertThat(run.exit()).isOne();
            assertThat(run.out()).contains("has no network", "+CMS ERROR: 331, which the link would try again");
        }
    }

    @Test
    void itProposesAPinAndThePortsSettingsThatGotAnAnswer() throws IOException {
        try (SimulatedModem modem = plug(PIN, Map.of())) {
            AtomicInteger pings = new AtomicInteger();
            modem.speak(
                    command -> Optional.of("ERROR").filter(it -> command.equals("AT") && pings.incrementAndGet() <= 6));
            assertThat(probe().out()).contains("baud = 9600", "flow-control = none", "pin = ${MODEM_PIN}");
            assertThat(modem.pinTries()).isZero();
        }
    }
}
