package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.admin.StepView;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A telegram keeps its id and its precedence, whatever way it takes through a node. */
class IdentityTest extends WithTetra {
    private final Operator operator = new Operator(rig, "");

    @Test
    void sendTellsTheIdThatEveryCopyRetryAndDropShows() throws IOException {
        rig.application("""
                gateways { $A = ${udp}, $B = ${tcp} { store-and-forward = 1h }, $C = ${udp} { max-size = 20 } }
                routes = [{ from = "* $A", to = ["127.0.0.3 $A", "127.0.0.3 $B", "127.0.0.3 $C"] }]""");
        Operator.OpenTrace trace = rig.own(operator.trace("127.0.0.2", "$A", ""));

        String id = operator.call("POST", "/send", "{\"from\": \"127.0.0.2 $A\", \"text\": \"too long for one\"}")
                .json()
                .get("id")
                .asText();
        List<StepView> steps = new ArrayList<>(trace.until("postponed"));
        rig.tcp("127.0.0.3", rig.b()).expect("<127.0.0.2 $A>too long for one");
        steps.addAll(trace.until(step -> step.step().equals("delivered") && step.copy() == 1));

        assertThat(steps).extracting(StepView::id).containsOnly(id);
        assertThat(steps.stream().map(step -> step.copy() + " " + step.step()).distinct())
                .containsExactlyInAnyOrder(
                        "null arrived",
                        "0 routed",
                        "0 queued",
                        "0 delivered",
                        "1 routed",
                        "1 stored",
                        "1 queued",
                        "1 postponed",
                        "1 delivered",
                        "2 dropped");
        assertThat(droppedIds("$C")).containsExactly(id);
    }

    @Test
    void idsSortByArrivalWithoutATraceHavingBeenOpen() {
        rig.gateways("$A = ${udp}");
        Peer sender = rig.udp("127.0.0.2", rig.a());

        for (int i = 0; i < 4; i++) sender.send("no route " + i);
        rig.awaitDropped(rig.a(), "no-route", 4);

        assertThat(operator.get("/drops?gateway=$A")
                        .get("drops")
                        .valueStream()
                        .sorted(Comparator.comparing(drop -> drop.get("id").asText()))
                        .map(drop -> drop.at("/body/text").asText()))
                .containsExactly("no route 0", "no route 1", "no route 2", "no route 3");
    }

    @Test
    void aTelegramThatIsPurgedFromTheStoreShowsItsId() throws IOException {
        rig.gateways("$A = ${udp}, $B = ${tcp} { store-and-forward = 1h }");
        operator.post("/gateways/$B/pause");
        Operator.OpenTrace trace = rig.own(operator.trace("", "$B", ""));
        List<String> ids = new ArrayList<>();
        Peer sender = rig.udp("127.0.0.2", rig.a());
        for (int i = 0; i < 3; i++) {
            sender.send("<127.0.0.3 $B>" + i);
            ids.add(trace.until("arrived").stream()
                    .reduce((first, last) -> last)
                    .orElseThrow()
                    .id());
        }
        Rig.eventually(() -> assertThat(rig.metrics().sum("dataswitch_telegrams_stored", "gateway=" + rig.b()))
                .isEqualTo(3));

        Rig.eventually(() -> {
            operator.call("DELETE", "/queues/$B", "");
            assertThat(droppedIds("$B")).containsExactlyInAnyOrderElementsOf(ids);
        });
    }

    @Test
    void aRadiosReportCarriesTheIdOfItsTelegram() throws IOException {
        tetra.radio(tetra.air(null), "radio", "1000", SimulatedRadio.Dialect.ETSI);
        Peer application = tetra.configure(tetra.pei("radio", ""), "pi = 130");
        Operator.OpenTrace trace = rig.own(operator.trace("7034", "", ""));

        application.send("<7034 $B>Where?");

        List<StepView> steps = trace.until("received");
        assertThat(steps)
                .extracting(StepView::id)
                .doesNotContainNull()
                .containsOnly(steps.get(0).id());
    }

    @Test
    void aStoredEmergencyOvertakesOrdinaryTelegramsThatHaveWaitedLonger() throws Exception {
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        rig.configure(tetra.pei("radio", "") + """
                applications.fleet {
                  gateways { $A = ${udp}, $B = ${sds} { pi = 10, handler = lip } }
                  gateways.$C = ${sds} { pi = 130, store-and-forward = 1h }
                  routes = [{ from = "* $B", to = "7009 $C" }]
                }""");
        tetra.awaitUp("radio", true);
        operator.post("/gateways/$C/pause");
        Operator.OpenTrace trace = rig.own(operator.trace("", "$C", ""));
        Peer application = rig.udp("127.0.0.2", rig.a());
        for (String radio : List.of("7001", "7002")) {
            application.send("<" + radio + " $C>routine");
            trace.until("queued");
        }
        int emergency = 2;
        air.send(
                "7034",
                "1000",
                AirMessage.TYPE_4,
                "0A" + LipRadio.shortReport(new Position(60, 18), emergency).toHex());
        trace.until("queued");

        operator.post("/gateways/$C/resume");

        List<String> order = new ArrayList<>();
        while (order.size() < 3) order.add(tetra.nextShown().to());
        assertThat(order).containsExactly("7009", "7001", "7002");
        rig.awaitMetric(metrics -> metrics.delivered(rig.c()), 3);
    }

    private List<String> droppedIds(String gateway) {
        return Operator.each(operator.get("/drops?gateway=" + gateway).get("drops"), "/id");
    }
}
