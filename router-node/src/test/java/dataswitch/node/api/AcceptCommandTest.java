package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.accept.AcceptanceCase;
import dataswitch.node.accept.AcceptanceEvaluator;
import dataswitch.node.accept.Verdict;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.StepView;
import dataswitch.node.cli.Main;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Service;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AcceptCommandTest extends WithTetra {
    @Test
    void aSimulatedRunPassesAllFourCasesAndTheFormSaysItWasSimulated(@TempDir Path folder) {
        Path form = folder.resolve("form.html");
        CommandRun run =
                CommandRun.of("accept", "--simulate", "--out", form.toString(), "--description", "<script>Pager & co");

        assertThat(run.out()).contains("2 of 4 comply, and 2 need the witness.");
        assertThat(run.exit()).isZero();
        assertThat(form)
                .content()
                .contains(
                        "A rehearsal",
                        "&lt;script&gt;Pager &amp; co",
                        "the destination has received it",
                        "7034, 7035",
                        "Witness")
                .doesNotContain("<script>");
    }

    @Test
    void onlyTrafficThatReallyArrivesPasses(@TempDir Path folder) throws Exception {
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        Peer application = tetra.configure(tetra.pei("radio", ""), "pi = 130, reports-to = sender");
        tetra.awaitUp("radio", true);
        air.switchOff("7035");
        StringWriter out = new StringWriter();
        Path form = folder.resolve("form.html");
        CompletableFuture<Integer> exit = CompletableFuture.supplyAsync(() -> Main.execute(
                new PrintWriter(out, true),
                new PrintWriter(out, true),
                "accept",
                "--admin=" + rig.adminPort(),
                rig.fill("--lan=127.0.0.2 $A"),
                rig.fill("--mobile=7034 $B"),
                rig.fill("--terminal=7035 $B"),
                "--wait=4s",
                "--out=" + form));
        Consumer<String> await =
                words -> Rig.eventually(() -> assertThat(out.toString()).contains(words));

        await.accept("Test 1 of 4");
        application.send("<7034 1>wrong port");
        application.send("<7034 $B>right");
        await.accept("Test 2 of 4");
        // Neither a delivery report nor a telegram from the API counts as a telegram from the radio.
        application.send("<7034 $B>asks for a report");
        new Operator(rig, "")
                .call("POST", "/send", "{\"from\": \"7034 $B\", \"text\": \"made up\"}")
                .json();
        await.accept("Test 3 of 4");
        application.send("<7035 $B>to a radio that is off");
        await.accept("Test 4 of 4");
        air.sendText("7035", "1000", "switch-routed");

        assertThat(exit.get()).isOne();
        assertThat(Pattern.compile("<td><b>(Complies|Does not comply|Left the switch)")
                        .matcher(Files.readString(form))
                        .results()
                        .map(it -> it.group(1)))
                .containsExactly("Complies", "Does not comply", "Does not comply", "Left the switch");
        assertThat(out.toString())
                .contains(
                        "dropped as unknown-port",
                        "came from the API",
                        "the network could not deliver it",
                        "Does not comply. A telegram from",
                        "1 of 4 comply, and 1 need the witness");
    }

    @ParameterizedTest
    @CsvSource({"UDP, UNCONFIRMED", "TCP, PASSED"})
    void onlyAConnectionShowsThatTheApplicationListens(Service service, Verdict.Mark mark) {
        EndpointView lan = new EndpointView("127.0.0.2", 6400, null);
        EndpointView radio = new EndpointView("7034", 130, null);
        AcceptanceEvaluator evaluator = new AcceptanceEvaluator(
                AcceptanceCase.between(lan, radio, radio).get(1), service, Duration.ofSeconds(30));
        for (String step : List.of("arrived", "delivered")) {
            evaluator.onStep(
                    new StepView("", "", null, null, "1", null, step, "", radio, lan, "", null, null, null, null, 0));
        }

        assertThat(evaluator.verdict(Instant.EPOCH).map(Verdict::mark)).contains(mark);
    }

    @Test
    void aTelegramWithoutADeliveryReportIsMarkedUnconfirmed() {
        EndpointView lan = new EndpointView("127.0.0.2", 6400, null);
        EndpointView radio = new EndpointView("7034", 130, null);
        AcceptanceEvaluator evaluator = new AcceptanceEvaluator(
                AcceptanceCase.between(lan, radio, radio).get(0), Service.SDS, Duration.ofSeconds(30));
        for (String step : List.of("delivered", "arrived")) {
            evaluator.onStep(
                    new StepView("", "", null, null, "1", null, step, "", lan, radio, "", null, null, null, null, 0));
        }

        assertThat(evaluator.verdict(Instant.EPOCH)).isEmpty();
        assertThat(evaluator
                        .verdict(Instant.EPOCH.plusSeconds(30))
                        .orElseThrow()
                        .mark())
                .isEqualTo(Verdict.Mark.UNCONFIRMED);
    }
}
