package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.carrier.SimulatedModem;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.node.admin.StepView;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Two applications cannot reach, see or starve each other. The police have UDP gateway {@code $A} and gateway
 * {@code $B}. The medics have UDP gateway {@code $C} and gateway {@code $D}.
 */
class TenantsTest extends WithCarriers {
    private static final String POLICE_TOKEN = "police-0123456789abcdef";
    private static final String POLICE_PHONES =
            "gateways.$B { service = sms, link = radio$A, subscribers = \"2781*\", source-header = off }\n";
    private static final String MEDICAL_PHONES =
            "gateways.$D { service = sms, link = radio$A, subscribers = \"2782*\", source-header = off }\n";

    private final Operator admin = new Operator(rig, "");
    private final Operator policeViewer = new Operator(rig, POLICE_TOKEN);
    private Peer police;
    private Peer medics;

    @BeforeEach
    void openApplications() {
        police = dispatch;
        medics = rig.udp("127.0.0.3", rig.c());
    }

    private void configureApplications(String shared, String ofPolice, String ofMedics) {
        rig.configure("""
                node.drain-time = 0s
                admin.tokens.desk { token = %s, application = police, bodies = on }
                %s
                applications.police { gateways.$A = ${udp}
                  %s
                }
                applications.medical { gateways.$C = ${udp}
                  %s
                }""".formatted(POLICE_TOKEN, shared, ofPolice, ofMedics));
    }

    private static String smpp(int port) {
        return "links.radio$A { type = smpp, connect = \"127.0.0.1:%s\", system-id = a, password = b, window = 100 }"
                .formatted(port);
    }

    private void purge(String gateway) {
        Rig.eventually(() -> {
            admin.call("DELETE", "/queues/" + gateway, "").json();
            assertThat(rig.metrics().sum("dataswitch_telegrams_stored", rig.fill("gateway=" + gateway)))
                    .isZero();
        });
    }

    @Test
    void applicationsOnOneLinkReachOnlyTheirOwnPhonesAndGetOnlyTheirOwnMessagesAndReports() throws Exception {
        Endpoint address = freeEndpoint();
        SimulatedSmsc centre = rig.own(SimulatedSmsc.start(address, shown::add));
        configureApplications(
                smpp(address.port()),
                POLICE_PHONES + "routes = [{ from = \"* $B\", to = \"127.0.0.2 $A\" }]",
                MEDICAL_PHONES + "gateways.$D.reports-to = sender");

        police.send("<27820000001 $B>their phone");
        police.send("<27820000001 $D>their gateway");
        rig.awaitDropped(rig.a(), "forbidden", 2);
        centre.send("27810000001", "1", rig.fill("<127.0.0.3 $C>their desk"));
        rig.awaitDropped(rig.b(), "forbidden", 1);

        medics.send("<27820000001 $D>ours");
        expectShown("27820000001 ours");
        assertThat(List.of(medics.receiveText(), medics.receiveText()))
                .allMatch(it -> it.matches("<2782.*>report .* ours"));
        centre.send("27820000001", "1", rig.fill("<127.0.0.3 $C>for the medics"));
        centre.send("27810000001", "1", "for the police");
        medics.expect("<27820000001 $D>for the medics");
        police.expect("<27810000001 $B>for the police");
    }

    @Test
    void mayReachBringsNoReportsBackAndShowsNothingOfTheOthersQueue() throws Exception {
        Endpoint address = freeEndpoint();
        configureApplications(
                smpp(address.port()), "may-reach = medical", MEDICAL_PHONES + "gateways.$D.reports-to = sender");
        Operator.OpenTrace trace = rig.own(policeViewer.trace("", "", ""));
        medics.send("<27820000001 $D>confidential");
        rig.awaitMetric(it -> it.queued(rig.d()), 1);

        police.send("<27820000001 $D>lent");

        List<StepView> steps = trace.until("queued");
        assertThat(steps).hasSize(3).allMatch(step -> step.body().text().endsWith("lent"));
        assertThat(steps.get(2).detail()).isEmpty();
        assertThat(policeViewer.get("/queues").get("queues")).isEmpty();

        rig.own(SimulatedSmsc.start(address, shown::add));
        expectShown("27820000001 confidential", "27820000001 lent");
        rig.awaitDropped(rig.d(), "forbidden", 2);
    }

    @Test
    void aFloodSpendsOnlyItsOwnApplicationsRate() {
        String limit = "rate-limit { per-second = 1, burst = 1 }, sender-rate-limit { per-second = 1, burst = 1 }";
        configureApplications("", limit, limit);
        for (int i = 0; i < 100; i++) police.send("<127.0.0.2 $A>flood");
        rig.awaitMetric(it -> it.received(rig.a()), 100);

        police.sendTo(Rig.endpoint("127.0.0.1", rig.c()), rig.bytes("<127.0.0.3 $C>as one of theirs"));

        medics.expect("<127.0.0.2 $C>as one of theirs");
        assertThat(rig.metrics().dropped(rig.a(), "rate-limited")).isPositive();
    }

    @Test
    void anApplicationThatFillsTheStoreLeavesAFifthToTheOther() {
        String stored = " = ${tcp} { store-and-forward = 1h, source-header = off }";
        configureApplications("store.max-size = 6000", "gateways.$B" + stored, "gateways.$D" + stored);
        String charged300 = "x".repeat(44);
        for (int i = 0; i < 30; i++) police.send("<127.0.0.4 $B>" + charged300);
        rig.awaitDropped(rig.b(), "store-full", 14);

        Peer receiver = rig.tcp("127.0.0.5", rig.d());
        medics.send("<127.0.0.5 $D>" + charged300);

        receiver.expect(charged300);
        purge("$B");
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @Test
    void anSmsThatCannotBeStoredDoesNotBlockAnotherApplicationsSmsOnTheSim() throws IOException {
        SimulatedModem modem = rig.own(SimulatedModem.start(tetra.device("modem"), "", shown::add));
        String tooLong = "x".repeat(800);
        modem.send("27810000001", tooLong);
        modem.send("27810000001", "would fit");
        modem.send("27820000001", "for the medics");
        String link = "links.radio$A { type = gsm-modem, device = \"%s\", sweep-time = 200ms }\n"
                .formatted(tetra.device("modem"));
        String ofPolice = POLICE_PHONES + """
                gateways.$A { store-and-forward = 1h, source-header = off }
                routes = [{ from = "* $B", to = "127.0.0.2 $A" }]""";
        String ofMedics = MEDICAL_PHONES + "routes = [{ from = \"* $D\", to = \"127.0.0.3 $C\" }]";

        configureApplications(link + "store.max-size = 1KiB", ofPolice, ofMedics);
        medics.expect("<27820000001 $D>for the medics");

        configureApplications(link, ofPolice, ofMedics);
        police.expect(tooLong, "would fit");
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @Test
    void thousandsOfPhonesWithFullQueuesDoNotBlockTheLinkForAnotherApplication() throws IOException {
        ScriptedCentre centre = rig.own(new ScriptedCentre(new ServerSocket()));
        configureApplications(smpp(centre.port()), POLICE_PHONES, MEDICAL_PHONES);
        centre.bind();
        Set<String> refused = new HashSet<>();
        for (int sent = 1; sent <= 2048; sent++) {
            police.send("<" + (27_810_000_000L + sent) + " $B>x");
            while (sent % 64 == 0 && refused.size() < sent) refused.add(refuseNext(centre));
        }

        medics.send("<27820000001 $D>for the medics");

        Rig.eventually(() -> {
            String submit = refuseNext(centre);
            for (int i = 0; i < 2048 && refused.contains(submit); i++) submit = refuseNext(centre);
            assertThat(submit).endsWith(hex("for the medics"));
        });
    }

    private static String refuseNext(ScriptedCentre centre) throws IOException {
        ScriptedCentre.Pdu submit = centre.next();
        centre.answer(submit, 0x14, "");
        return submit.body();
    }

    @Test
    void sharedRadiosComeWithoutTheirOwnersGeofences() throws IOException {
        Files.writeString(rig.file().resolveSibling("base.geojson"), """
                {"type": "Feature", "properties": {"name": "clinic", "radius": 500},
                 "geometry": {"type": "Point", "coordinates": [18, -34]}}""");
        configureApplications("", "", """
                gateways.$C.handler = tracking
                locations { share-with = police, geofences = base.geojson, events-to = "127.0.0.3 $C" }""");
        medics.send("V1,1,20260301,101500,-34,18,0,T");
        rig.awaitMetric(it -> it.delivered(rig.c()), 1);

        for (String path : List.of("/radios", "/radios/medical", "/radios/medical/V1", "/map/radios")) {
            JsonNode shared = policeViewer.get(path);
            assertThat(admin.get(path).toString()).as(path).contains("clinic");
            assertThat(shared.toString()).as(path).contains("V1").doesNotContain("clinic");
        }
    }

    @Test
    void aNameThatPostgresCannotHoldNeverReachesTheSharedStore() {
        configureApplications("", "gateways.$A.handler = tracking, locations.history = 1h", "");

        assertThat(policeViewer.get("/radios/police/V1/history")).isEmpty();
        assertThat(policeViewer.call("GET", "/radios/police/V%001/history", "").status())
                .isEqualTo(404);
    }

    @Test
    void respellingItsPushAddressGetsAClientNoMoreConnections() throws Exception {
        ServerSocket silent = rig.own(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        MlpClient.Inbox inbox = rig.own(new MlpClient.Inbox());
        MlpClient client = new MlpClient(rig.adminPort(), "own" + rig.a());
        configureApplications(
                "",
                "mlp-clients.%s { password = \"%s\", push-to = [\"%s\", \"http://127.0.0.1:%s\"] }"
                        .formatted(client.client(), client.password(), inbox.url(), silent.getLocalPort()),
                "");
        String inquiry = "<slir res_type='ASYNC'>" + MlpClient.msids("V1") + "%s</slir>";
        for (int zeros = 0; zeros < 20; zeros++) {
            String url = "http://127.0.0.1:" + "0".repeat(zeros) + silent.getLocalPort();
            assertThat(client.ask(inquiry.formatted("<pushaddr><url>" + url + "</url></pushaddr>"))
                            .at("//req_id"))
                    .isNotEmpty();
        }
        client.ask(inquiry.formatted(""));
        inbox.next();

        // At most four pushes run at once. Each has one connection, and may have abandoned an earlier connection.
        assertThat(waitingConnections(silent)).isBetween(1, 8);
    }

    /** Connections are accepted in order, so a connection that the test opens marks the end of the backlog. */
    private static int waitingConnections(ServerSocket server) throws IOException {
        int marker = rig.connect("127.0.0.1", server.getLocalPort()).getLocalPort();
        int count = 0;
        while (rig.own(server.accept()).getPort() != marker) count++;
        return count;
    }
}
