package dataswitch.node.api;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.admin.StepView;
import dataswitch.node.client.LiveTrace;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.OpenApi;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TraceTest extends WithTetra {
    private final Operator operator = new Operator(rig, "");

    @Test
    void aTraceShowsEachStepFromArrivalToTheRadiosReport() throws IOException {
        tetra.radio(tetra.air(null), "radio", "1000", SimulatedRadio.Dialect.ETSI);
        Peer application = tetra.configure(tetra.pei("radio", ""), "pi = 130");
        Operator.OpenTrace trace = rig.own(operator.trace("7034", "", ""));

        application.send("<7035 $B>for another");
        application.send("<7034 $B>Where?");

        List<StepView> steps = trace.until("received");
        assertThat(steps)
                .extracting(Operator.OpenTrace::nameOf)
                .containsExactly("arrived", "routed", "queued", "taken", "transmitted", "delivered", "received");
        assertThat(steps)
                .extracting(StepView::journey)
                .doesNotContainNull()
                .containsOnly(steps.get(0).journey());
        assertThat(steps.get(0).body().text()).isEqualTo(rig.fill("<7034 $B>Where?"));
        assertThat(steps.get(6).source().address()).isEqualTo(rig.fill("127.0.0.2 $A"));
    }

    @Test
    void aSearchForADestinationFindsTheArrivalThatARouteBringsItAndNotTheOtherCopies() throws IOException {
        rig.application("gateways { $A = ${udp}, $B = ${udp} },"
                + " routes = [{ from = \"* $A\", to = [\"127.0.0.4 $B\", \"127.0.0.3 $B\"] }]");
        Operator.OpenTrace trace = rig.own(operator.trace("127.0.0.3", "", ""));

        rig.udp("127.0.0.2", rig.a()).send(Bytes.of(0, 0xFF));

        List<StepView> steps = trace.until("delivered");
        assertThat(steps).extracting(StepView::step).containsExactly("arrived", "routed", "queued", "delivered");
        assertThat(steps.get(3).body()).isEqualTo(new StepView.Body("\\x00\\xFF", "00FF"));
    }

    @Test
    void aTraceForAReasonShowsOnlySuchDropsWithTheirCure() throws IOException {
        rig.gateways("$A = ${udp}, $B = ${udp}");
        Operator.OpenTrace trace = rig.own(operator.trace("", "$A", "unknown-port"));
        Peer sender = rig.udp("127.0.0.2", rig.a());

        rig.udp("127.0.0.2", rig.b()).send("<7034 1>at another gateway");
        rig.awaitDropped(rig.b(), "unknown-port", 1);
        sender.send("no route");
        sender.send("<7034 1>" + "é".repeat(400));

        List<StepView> steps = trace.until("dropped");
        assertThat(steps).extracting(StepView::step).containsExactly("arrived", "dropped");
        assertThat(steps.get(1).drop().cure()).isEqualTo("Correct the port, or add the gateway.");
        assertThat(steps.get(1).destination().address()).isEqualTo("7034 1");
        assertThat(steps.get(1).size()).isEqualTo(808);
        assertThat(steps.get(1).body().text()).isEqualTo("<7034 1>" + "é".repeat(252));
    }

    @Test
    void aStoredTelegramIsFollowedThroughItsRetries() throws IOException {
        rig.gateways("$A = ${udp}, $B = ${tcp} { store-and-forward = 1h }");
        Operator.OpenTrace trace = rig.own(operator.trace("", "$B", ""));

        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $B>x");
        List<StepView> first = trace.until("postponed");
        rig.tcp("127.0.0.3", rig.b()).expect("<127.0.0.2 $A>x");

        assertThat(first)
                .extracting(StepView::step)
                .containsExactly("arrived", "routed", "stored", "queued", "postponed");
        assertThat(first.get(2).journey()).isEqualTo(first.get(0).journey());
        assertThat(trace.until("delivered"))
                .extracting(StepView::journey)
                .containsOnly(requireNonNull(first.get(2).continues()));
    }

    @Test
    void aTetrapolArrivalShowsItsRadioService() throws IOException {
        rig.gateways("$A = ${udp} { tetrapol.service-bits = [0, 1, 2, 3] }");
        Operator.OpenTrace trace = rig.own(operator.trace("", "$A", ""));
        int port = IntStream.generate(FreePorts::free)
                .filter(free -> (free & 0xF) == 0b0010)
                .findFirst()
                .orElseThrow();

        rig.peer(Service.UDP, Rig.endpoint("127.0.0.2", port), rig.a()).send("x");

        assertThat(trace.until("arrived").get(0).detail())
                .isEqualTo("by udp from source port " + port + ": radio service fast");
    }

    @Test
    void aReaderThatDoesNotReadHoldsNothingUpAndIsToldWhatItMissed() throws IOException {
        rig.gateways("$A = ${udp}");
        Operator.OpenTrace stalled = operator.trace("", "$A", "");
        rig.awaitMetric(it -> it.sum("dataswitch_traces_open"), 1);
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Peer receiver = rig.udp("127.0.0.3", rig.a());

        for (int round = 0; round < 200; round++) {
            for (int i = 0; i < 50; i++) sender.send("<127.0.0.3 $A>" + i);
            for (int i = 0; i < 50; i++) receiver.expect("<127.0.0.2 $A>" + i);
        }

        LiveTrace.Item item;
        do item = stalled.trace().next();
        while (item.name().equals("step") || item.name().isEmpty());
        OpenApi.ADMIN.checkEvent(item.name(), new ObjectMapper().readTree(item.json()));
        assertThat(item.gap().orElseThrow()).contains("missed on node local");
        stalled.close();
        rig.awaitMetric(it -> it.sum("dataswitch_traces_open"), 0);
    }

    @Test
    void dropsAreFoundBySubscriberGatewayAndReasonEvenAfterAFlood() {
        rig.gateways("$A = ${udp}, $B = ${udp} { subscribers = \"127.0.0.3\" }");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        sender.send("<127.0.0.4 $B>the one");
        sender.send("<7034 1>typo");
        Peer flooder = rig.udp("127.0.0.5", rig.a());
        for (int i = 1; i <= 5000; i++) {
            flooder.send("<7035 1>flood");
            if (i % 100 == 0) rig.awaitDropped(rig.a(), "unknown-port", i + 1);
        }

        assertThat(Operator.each(
                        operator.get("/drops?gateway=$A&subscriber=127.0.0.4").get("drops"), "/body/text"))
                .containsExactly(rig.fill("<127.0.0.4 $B>the one"));
        assertThat(Operator.each(
                        operator.get("/drops?gateway=$A&subscriber=7034").get("drops"), "/drop/reason"))
                .containsExactly("unknown-port");
        assertThat(Operator.each(operator.get("/drops?gateway=$B").get("drops"), "/drop/cause"))
                .containsExactly("the destination is not among its gateway's subscribers");
        assertThat(Operator.each(
                        operator.get("/drops?gateway=$A&reason=unknown-port").get("drops"), "/earlier"))
                .containsExactly("0", "0", "0", "4996", "0");
        assertThat(operator.get("/drops?gateway=$A&subscriber=127.0.0.0/30").get("drops"))
                .hasSize(2);
    }

    @Test
    void exportedDropsAreSafeInASpreadsheet() {
        rig.gateways("$A = ${udp}");
        rig.udp("127.0.0.2", rig.a()).send("=cmd|' /C calc'!A0;\"x\"");
        rig.awaitDropped(rig.a(), "no-route", 1);

        assertThat(operator.call("GET", "/drops?gateway=$A&format=csv", "").body())
                .startsWith("\uFEFFtime,node,gateway,reason,")
                .endsWith(",\"'=cmd|' /C calc'!A0;\"\"x\"\"\"\r\n");
    }

    @Test
    void theCommandsShowTheSameInATerminal() throws Exception {
        rig.configure(tetra.pei("radio", "") + "applications.fleet.gateways { $A = ${udp}, $B = ${sds} { pi = 130 } }");
        String admin = "--admin=127.0.0.1:" + rig.adminPort();
        Peer sender = rig.udp("127.0.0.2", rig.a());
        rig.awaitMetric(it -> it.sum("dataswitch_traces_open"), 0);
        CompletableFuture<CommandRun> trace = CompletableFuture.supplyAsync(
                () -> CommandRun.of("trace", admin, "-s", "7034", "--count=5", "--for=30s"));
        rig.awaitMetric(it -> it.sum("dataswitch_traces_open"), 1);

        sender.send("<7034 $B>waits");
        sender.send("<7034 1>\u001B[2J");

        assertThat(trace.get().out())
                .contains(
                        rig.fill("queued      127.0.0.2 $A -> 7034 $B: first in its queue"),
                        "<7034 1>\\x1B[2J",
                        "Correct the port")
                .doesNotContain("\u001B");
        Rig.eventually(() -> assertThat(CommandRun.of("status", admin, "-s", "127.0.0.2", "-g", rig.fill("$A"))
                        .out())
                .contains(rig.fill("link radio$A is down: "), rig.fill("unknown-port at $A"))
                .doesNotContain("GATEWAY"));
        assertThat(CommandRun.of("status", admin).out())
                .containsPattern(rig.fill("radio$A +pei +down .*does not exist"))
                .contains("Ledger: received");
        assertThat(new ObjectMapper()
                        .readTree(CommandRun.of("status", admin, "--json").out())
                        .at("/queues/0/count")
                        .asInt())
                .isOne();
        assertThat(CommandRun.of("trace", admin, "-r", "expird").err()).contains("Did you mean \"expired\"?");
        assertThat(CommandRun.of("status", admin, "-g", "9").err()).contains("no gateway or link 9");
        assertThat(CommandRun.of("status", admin, "-g", rig.fill("$A")).err()).isEmpty();
        CommandRun nobody = CommandRun.of("status", "--admin=" + FreePorts.free());
        assertThat(nobody.exit()).isOne();
        assertThat(nobody.err()).startsWith("No switch answers at http://127.0.0.1:");
    }
}
