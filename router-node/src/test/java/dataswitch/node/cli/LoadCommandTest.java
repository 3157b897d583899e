package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.node.admin.Json;
import dataswitch.node.load.ScenarioReader;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadCommandTest {
    private static final String STRICT = "--max-lost=0|--max-doubled=0|--max-reordered=0|--ledger-must-agree";

    @RegisterExtension
    static Rig rig = new Rig();

    @TempDir
    Path folder;

    @Test
    void flagsDriveUdpAndTheReportsHoldTheCount() throws IOException {
        rig.gateways("$A = ${udp}");
        Path json = folder.resolve("report.json");
        Path html = folder.resolve("report.html");

        CommandRun run =
                load("--in=udp $A|--rate=0|--ramp-to=4000|--senders=50|--destinations=20|--size=14-300,5000|--json="
                        + json + "|--html=" + html + "|" + STRICT);

        assertThat(run.exit()).as(run.out() + run.err()).isZero();
        assertThat(run.out()).contains("The switch received 1,000, copied 0, delivered 1,000 and dropped none.");
        JsonNode total = Json.MAPPER.readTree(json.toFile()).at("/result/total");
        assertThat(total.path("delivered").asLong()).isEqualTo(1000);
        assertThat(total.at("/latency/p99_ms").asDouble()).isPositive();
        assertThat(Files.readString(html))
                .contains("Load test passed", "<svg")
                .doesNotContain("<script", "src=", "href=");
    }

    @Test
    void aScenarioMixesTcpBurstsAndAFleetWithFanOut() throws IOException {
        rig.application("""
                gateways { $A = ${udp}, $B = ${tcp}, $C = ${udp} { handler = tracking } }
                routes = [{ from = "* $C", to = ["127.128.0.1 $A", "127.128.0.2 $A"] }]""");
        Path html = folder.resolve("report.html");

        CommandRun run = load(scenario("""
                flows {
                  "<b>calls" { in = "tcp $B", burst = 20, every = 300ms, destinations = 3, size = 30000 }
                  vans { in = "udp $C", out = "udp $A", fleet = 100, every = 250ms, destinations = 2, copies = 2 }
                }""") + "|--html=" + html + "|" + STRICT);

        assertThat(run.exit()).as(run.out() + run.err()).isZero();
        assertThat(run.out()).containsPattern("delivered +40 +400 +440");
        assertThat(Files.readString(html)).contains("&lt;b&gt;calls").doesNotContain("<b>");
    }

    @Test
    void everySimulatedLinkCarriesLoadInBothDirections() throws IOException {
        int[] ports = IntStream.range(0, 6).map(i -> FreePorts.free()).toArray();
        Object[] places = Stream.concat(
                        IntStream.of(ports).boxed(), Stream.of(folder.resolve("radio"), folder.resolve("modem")))
                .toArray();
        rig.configure("""
                links {
                  smsc { type = smpp, connect = "127.0.0.1:%s", system-id = a, password = b }
                  router { type = sdr, connect = "127.0.0.1:%s", issi = 48888, pass-number = 167897530 }
                  sky { type = directip, listen = "127.0.0.1:%s", connect = "127.0.0.1:%s" }
                  mail { type = smtp, listen = "127.0.0.1:%s", connect = "127.0.0.1:%s", domain = "switch.example" }
                  radio { type = pei, device = "%s", min-gap = 0s }
                  modem { type = gsm-modem, device = "%s" }
                }
                applications.fleet.gateways {
                  100 { service = sms, link = smsc, subscribers = "999*", number = "40404" }
                  101 { service = sms, link = modem, subscribers = "999*" }
                  130 { service = sds, link = router, subscribers = "*" }
                  192 { service = sds, link = radio, subscribers = "*" }
                  300 { service = sbd, link = sky, subscribers = "999*" }
                  25 { service = email, link = mail, subscribers = "*@load.example" }
                }""".formatted(places));

        CommandRun run = load(scenario("""
                shared { rate = 8, senders = 2, destinations = 2 }
                flows {
                  smpp = ${shared} { in = "smpp %1$s", gateway = 100, size = [20, 400] }
                  sdr = ${shared} { in = "sdr %2$s 130" }
                  sbd = ${shared} { in = "directip %3$s", out = "directip %4$s", gateway = 300 }
                  mail = ${shared} { in = "smtp %5$s", out = "smtp %6$s", gateway = 25 }
                  pei = ${shared} { in = "pei %7$s 192" }
                  modem = ${shared} { in = "modem %8$s", gateway = 101 }
                }""".formatted(places)) + "|" + STRICT);

        assertThat(run.exit()).as(run.out() + run.err()).isZero();
        assertThat(run.out()).containsPattern("delivered( +4){6} +24");
    }

    @Test
    void deliveryReportsDoNotUpsetTheLedger() {
        int router = FreePorts.free();
        rig.configure("""
                links.router { type = sdr, connect = "127.0.0.1:%s", issi = 48888, pass-number = 167897530 }
                applications.fleet.gateways {
                  $A = ${udp}
                  130 { service = sds, link = router, subscribers = "*", reports-to = sender }
                }""".formatted(router));

        CommandRun run = load("--in=udp $A|--out=sdr " + router + " 130|--rate=8|--destinations=4|" + STRICT);

        assertThat(run.exit()).as(run.out() + run.err()).isZero();
        assertThat(run.out())
                .containsPattern("Of the delivered, \\d+ were its own")
                .contains("Its ledger agrees");
    }

    @Test
    void aRunIsSetBesideAReportOfTheFirstRelease() throws IOException {
        rig.gateways("$A = ${udp}");
        Path report = folder.resolve("report.json");
        Files.copy(requireNonNull(getClass().getResourceAsStream("load-0.1.0.json")), report);
        String compare = "--in=udp $A|--max-regression=999999%|--compare=" + report + "|--json=" + report;

        CommandRun same = load(compare + "|--rate=200");
        CommandRun faster = load(compare + "|--rate=400");
        Files.writeString(report, "{\"started\": \"today\"}");
        CommandRun broken = load(compare);

        assertThat(same.exit()).as(same.out() + same.err()).isZero();
        assertThat(same.out()).containsPattern("share lost +0% +0% +the same").contains("Met max-regression");
        assertThat(faster.exit()).isOne();
        assertThat(faster.out()).contains("not comparable", "the pace of load changed from '200/s' to '400/s'");
        assertThat(broken.exit()).isEqualTo(2);
        assertThat(broken.err()).contains("not the whole JSON report");
    }

    @Test
    void aMissedThresholdFailsAndTheLedgerNamesTheCause() {
        rig.gateways("$A = ${udp} { max-size = 200 }");

        CommandRun run = load("--in=udp $A|--rate=400|--size=20,20,20,20,20,20,20,500"
                + "|--patience=1s|--max-lost=1%|--ledger-must-agree");

        assertThat(run.exit()).as(run.out() + run.err()).isOne();
        Matcher lost = Pattern.compile("MISSED max-lost \\(1%\\): (\\d+)").matcher(run.out());
        assertThat(lost.find()).as(run.out() + run.err()).isTrue();
        assertThat(run.out()).contains("dropped " + lost.group(1) + " too-long", "Met ledger");
    }

    @Test
    void aProbeThatIsDroppedEndsTheTestWithTheReason() {
        rig.gateways("$A = ${udp} { subscribers = \"127.0.0.9\" }");

        CommandRun run = load("--in=udp $A|--patience=500ms");

        assertThat(run.exit()).isOne();
        assertThat(run.err()).contains("No load was sent", "unknown-source");
    }

    /** The scenario is only read and never run, so nothing could be sent even if the guard failed. */
    @ParameterizedTest
    @CsvSource({"in, udp 198.51.100.1:6400", "out, smpp 198.51.100.1:2775", "first-destination, 198.51.100.1"})
    void nothingLeavesLoopbackUnlessTheCommandLineSaysSo(String key, String value) throws InvalidConfiguration {
        Map<String, String> flags = new HashMap<>(Map.of("in", "udp 6400", "gateway", "6400"));
        flags.put(key, value);

        assertThatThrownBy(() -> ScenarioReader.read(Optional.empty(), flags, false))
                .hasMessageContaining("--beyond-loopback");
        assertThat(ScenarioReader.read(Optional.empty(), flags, true).flows()).hasSize(1);
    }

    @Test
    void everyFaultOfAScenarioIsNamedWithItsLine() throws IOException {
        CommandRun run = load(scenario("""
                max-lots = 0
                flows.a { in = "udp 1", rate = 5, burst = 5 }
                flows.b { in = "pigeon 1", size = 5 }
                flows.c { in = "smpp 1" }"""));

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err())
                .containsSubsequence(":1", "max-lost", ":2", "rate and burst", ":3", "pigeon", ":4", "gateway = 100");
    }

    @Test
    void theExampleScenarioIsValid() throws InvalidConfiguration {
        Path example = Path.of(System.getProperty("root.dir"), "cluster-config/examples/load");
        assertThat(ScenarioReader.read(Optional.of(example.resolve("mix.conf")), Map.of(), false)
                        .flows())
                .hasSize(3);
        assertThat(SettingsReader.read(example.resolve("switch.conf")).gateways())
                .containsKeys(6500, 6501, 6504);
    }

    private String scenario(String text) throws IOException {
        return Files.writeString(folder.resolve("scenario.conf"), rig.fill(text))
                .toString();
    }

    private static CommandRun load(String arguments) {
        return CommandRun.of(rig.fill("load|--duration=500ms|--admin=" + rig.adminPort() + "|" + arguments)
                .split("\\|"));
    }
}
