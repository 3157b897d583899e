package dataswitch.node.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.admin.Json;
import dataswitch.node.load.ScenarioReader;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadFleetTest {
    private static final String SWITCH = """
            client-api.listen = "127.0.0.1:$D"
            links {
              radio { type = pei, device = "DEVICE", min-gap = 0s }
              router { type = sdr, connect = "127.0.0.1:$A", issi = 48888, pass-number = 167897530, simple-pis = on }
            }
            applications.police {
              gateways {
                10 { service = sds, link = radio, subscribers = "7000-7019", handler = lip }
                13 { service = sds, link = radio, subscribers = "70*", sds-type = status, emergency-statuses = [0] }
                130 { service = sds, link = radio, subscribers = "7000-7019" }
                8001 { service = app, subscribers = police }
              }
              clients.police.token = police-token-0123456
              routes = [
                { from = "* 10", to = "police 8001" }, { from = "* 13", to = "police 8001" }
                { from = "* 130", to = "police 8001" }
              ]
              locations.events-to = ["police 8001"]
            }
            applications.city {
              gateways {
                310 { service = sds, link = router, subscribers = "8000-8019", pi = 10, handler = lip }
                330 { service = sds, link = router, subscribers = "8000-8019", pi = 130 }
                8002 { service = app, subscribers = city }
              }
              clients.city.token = city-token-0123456
              routes = [{ from = "* 310", to = "city 8002" }, { from = "* 330", to = "city 8002" }]
              locations.events-to = ["city 8002"]
            }""";
    private static final String SCENARIO = """
            duration = 1h
            links.radio { at = "pei DEVICE", min-gap = 0s, baud = 115200 }
            links.router { at = "sdr $A", simple-pis = on }
            clients.police { url = "http://127.0.0.1:$D", token = police-token-0123456 }
            clients.city { url = "ws://127.0.0.1:$D", token = city-token-0123456 }
            shared { switched-off = 4, report-every = 1s, each-hour { texts-sent = 900, texts-received = 900 } }
            fleets.police = ${shared} { radios = "7000-7019", link = radio, client = police, emergency-status = 0 }
            fleets.police.each-hour.statuses = 900
            fleets.buses = ${shared} { radios = "8000-8019", link = router, client = city, text-gateway = 330 }
            events.fire { at = 30min, emergencies = 2, switch-on = 1, drive-off = on }
            events.call-in { at = 40min, fleets = police, texts-to-switched-off = 3 }
            """;
    private static final Path EXAMPLES = Path.of(System.getProperty("root.dir"), "cluster-config/examples/load");

    @RegisterExtension
    static Rig rig = new Rig();

    @TempDir
    Path folder;

    @Test
    void everyKindIsAccountedForOverBothLinksAndBothWaysOfAClient() throws IOException {
        rig.configure(withDevice(SWITCH));

        CommandRun run = load(SCENARIO, "--max-lost=0", "--max-doubled=0", "--max-reordered=0", "--ledger-must-agree");

        assertThat(run.exit()).as(run.out() + run.err()).isZero();
        JsonNode report = Json.MAPPER.readTree(folder.resolve("report.json").toFile());
        for (String kind : List.of("emergency", "position", "status", "text-in", "text-out", "report", "receipt")) {
            assertThat(report.at("/result/flows/" + kind + "/latency/max_ms").asDouble())
                    .as(kind)
                    .isPositive();
        }
        assertThat(report.at("/result/strangers").asLong(-1)).isZero();
        assertThat(report.at("/result/flows/emergency/delivered").asLong()).isEqualTo(4);
        assertThat(report.at("/fleet/off_and_failed").asLong())
                .isGreaterThanOrEqualTo(3)
                .isEqualTo(report.at("/fleet/receipts/failed").asLong());
        assertThat(report.at("/result/flows/receipt/delivered")).isEqualTo(report.at("/result/flows/text-out/sent"));
        assertThat(Files.readString(folder.resolve("report.html")))
                .contains("which is no loss. The switch told the sender so", "Reports and orders", "radio was off");
    }

    @Test
    void aLostEmergencyIsNamedFirst() throws IOException {
        rig.configure(withDevice(SWITCH.replace("locations.events-to = [\"city 8002\"]", "")));
        String quiet = SCENARIO.replace("= 900", "= 0").replace("switched-off = 3", "switched-off = 0");

        CommandRun run = load(quiet, "--patience=2s", "--max-emergency-time=30s");

        assertThat(run.exit()).as(run.out() + run.err()).isOne();
        assertThat(run.out())
                .containsPattern("\n\nThe emergency of radio 80\\d\\d, 0.5 seconds into the test, never reached")
                .contains("MISSED max-emergency-time")
                .endsWith("Load test failed: 2 of 4 emergencies were lost.\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            link = router, client = city  | link = router, client = city, each-hour.statuses = 1 | a router carries none
            link = router, client = city  | link = router, client = city, emergency-status = 0 | a router carries none
            simple-pis = on               | simple-pis = off              | only by an inferred layout
            simple-pis = on               | simple-pis = on, reports = on | a router carries no delivery reports
            fleets = police               | fleets = buses                | cannot say that a radio is off
            min-gap = 0s                  | min-gap = 1500ms              | 10.00 texts and reports a second
            pei DEVICE                    | pei DEVICE dimetra            | has the ETSI dialect
            baud = 115200                 | baud = 9600                   | 9600 baud carry about 17
            switch-on = 1                 | switch-on = 5                 | only 4 radios of police are off
            at = 40min                    | at = 60min                    | starts when the test is over
            8000-8019                     | 7019-7030                     | it shares radios with
            client = city                 | client = town                 | Use one of police, city
            duration = 1h                 | duration = 1h, search = on    | search has no effect here
            sdr $A                        | sdr 198.51.100.1:4176         | --beyond-loopback
            ws://127.0.0.1                | ws://198.51.100.1             | --beyond-loopback
            """)
    void whatCannotBePlayedIsRefusedWithItsCause(String written, String instead, String cause) throws IOException {
        Path file = write(SCENARIO.replace(written, instead));

        // The scenario is only read, so nothing could be sent even if a guard failed.
        assertThatThrownBy(() -> ScenarioReader.read(Optional.of(file), Map.of(), false))
                .hasMessageContaining("scenario.conf:")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            admin.listen    | data-dir = "../data", admin.listen                  | its data-dir is ../data
            127.0.0.1:14176 | 198.51.100.1:14176                                  | no fleet plays
            police.tty"     | police.tty", min-gap = 3s                           | min-gap of 3000 ms
            police.tty"     | police.tty", baud = 19200                           | 19200 baud
            """)
    void aSwitchThatDoesNotFitItsScenarioIsNotStarted(String written, String instead, String cause) throws IOException {
        Path scenario = Files.copy(EXAMPLES.resolve("busy-hour.conf"), folder.resolve("busy-hour.conf"));
        Files.writeString(
                folder.resolve("city.conf"),
                Files.readString(EXAMPLES.resolve("city.conf")).replace(written, instead));

        assertThatThrownBy(() -> ScenarioReader.read(Optional.of(scenario), Map.of(), false))
                .hasMessageContaining(cause);
    }

    @Test
    void theBusyHourIsAnHourUnlessTheFlagShortensItWithItsIncident() throws InvalidConfiguration {
        Optional<Path> file = Optional.of(EXAMPLES.resolve("busy-hour.conf"));

        assertThat(ScenarioReader.read(file, Map.of(), false).duration()).isEqualTo(Duration.ofHours(1));
        assertThat(ScenarioReader.read(file, Map.of("duration", "2min"), false)
                        .fleets()
                        .orElseThrow()
                        .scenario()
                        .events())
                .anyMatch(event -> event.name().equals("fire") && Math.round(event.atS()) == 50);
    }

    private String withDevice(String text) {
        return text.replace("DEVICE", folder.resolve("radio").toString());
    }

    private Path write(String scenario) throws IOException {
        return Files.writeString(folder.resolve("scenario.conf"), rig.fill(withDevice(scenario)));
    }

    private CommandRun load(String scenario, String... flags) throws IOException {
        Stream<String> usual = Stream.of(
                "load",
                write(scenario).toString(),
                "--duration=1s",
                "--admin=" + rig.adminPort(),
                "--json=" + folder.resolve("report.json"),
                "--html=" + folder.resolve("report.html"));
        return CommandRun.of(Stream.concat(usual, Stream.of(flags)).toArray(String[]::new));
    }
}
