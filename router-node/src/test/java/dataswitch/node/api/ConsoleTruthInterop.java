package dataswitch.node.api;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.WithBrowser;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The console claims only what it knows, keeps what was chosen, and lets every list be read to its end. */
class ConsoleTruthInterop extends WithBrowser {
    private static final String TRIAL = "Where would this go?";
    private final Operator admin = new Operator(rig, "");

    private static void send(String query) {
        open("routes?sender=127.0.0.2&" + query);
        awaitGatewayChoice();
        browser.confirm("[name=send]");
    }

    @Test
    void sendShowsAPeerThatIsDownAndARateLimitAndNothingGreen() {
        rig.configure("""
                applications.fleet.gateways { $A = ${udp}, $B = ${tcp} }
                applications.slow { gateways.$C = ${udp}, rate-limit { per-second = 0.001, burst = 1 } }
                """);
        send("at=$A&text=<127.0.0.3+$B>x");
        browser.expectInPanel(TRIAL, "dropped: send-failed");
        browser.expectCount("main .good", 0);

        Peer receiver = rig.udp("127.0.0.3", rig.c());
        send("at=$C&text=<127.0.0.3+$C>x");
        receiver.expect("<127.0.0.2 $C>x");
        browser.confirm("[name=send]");
        browser.expectInPanel(TRIAL, "dropped: rate-limited");

        browser.reload();
        browser.expectInPanel(TRIAL, "dropped: rate-limited");
        assertThat(rig.metrics().received(rig.c())).as("a reload sends nothing").isEqualTo(2);
    }

    @Test
    void theFormOnRoutesTakesNamesOutlivesASearchAndForgetsAStaleResult() throws IOException {
        Files.writeString(rig.file().resolveSibling("desks.csv"), "ip,name\n127.0.0.2,Front desk\n");
        rig.configure("""
                directory = desks.csv
                applications.fleet { gateways.$A = ${udp}, routes = [{ from = "127.0.0.2 $A", to = "127.0.0.3 $A" }] }
                """);
        open("routes");
        awaitGatewayChoice();
        browser.focus("[name=sender]");
        browser.type("front desk", TAB, TAB, "hello", ENTER);
        browser.expectInPanel(TRIAL, "from 127.0.0.2", "delivered to 127.0.0.3");

        browser.focus("main [name=subscriber]");
        browser.type("nobody", ENTER);
        browser.expectInPanel("Switch routes", "No route matches");
        browser.expectInPanel(TRIAL, "delivered to 127.0.0.3");
        browser.back();
        browser.expectInPanel("Switch routes", "127.0.0.3");
        browser.expectValue("document.querySelector('[name=text]').value", "hello");
        browser.expectInPanel(TRIAL, "delivered to 127.0.0.3");

        browser.focus("[name=text]");
        browser.type("!");
        browser.expectValue("document.querySelector('main [role=status]').innerText", "");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aRefusedReloadLooksLikeAFailureAndItsFortyFaultsCanBeReadAndClosed() throws IOException {
        rig.gateways("$A = ${udp}");
        String good = Files.readString(rig.file());
        Files.writeString(
                rig.file(),
                good
                        + IntStream.range(0, 40)
                                .mapToObj(i -> "\ndataswitch.wrong" + i + " = 1")
                                .collect(joining()));
        open("overview");
        browser.expect("#who", "loopback", "admin");
        browser.confirm("[aria-label=Nodes] button");

        browser.expect("#notice .bad", "did not work", "has NOT reloaded", "wrong0", "wrong39");
        browser.expectOnScreen("#notice button");
        browser.expectValue("(it => it.scrollHeight > it.clientHeight)(document.querySelector('#notice p'))", "true");
        browser.expectAccessible();
        browser.press("#notice button");
        browser.expectCount("#notice *", 0);
    }

    @Test
    void anOverloadedCellSaysSoAndItsRadiosAreReadToTheEnd() {
        rig.configure(tetra.pei("radio", "") + """
                node.drain-time = 1s
                cells { town { radios = ["7000-7599"], budget = 30 }, village { radios = ["7600-7999"], budget = 1 } }
                applications.fleet {
                  gateways.$B = ${sds} { pi = 10, handler = lip }
                  locations.track = [{ radios = ["7000-7999"], interval = 30s }]
                }""");
        open("air");
        browser.expect("main .panel .bad", "The cell town is overloaded");
        browser.expectInPanel("Radios in town", "1 to 100 of 600");
        browser.press("a[href$='offset=500']");
        browser.expectInPanel("Radios in town", "501 to 600 of 600", "7599");
        open("air?cell=village");
        browser.expect("main .panel", "The cell village is full", "% of the reports that it asks for");
    }

    @Test
    void aPausedLinkIsNotInService() throws IOException {
        tetra.radio(tetra.air(null), "radio", "1000", SimulatedRadio.Dialect.ETSI);
        tetra.configure(tetra.pei("radio", ""), "pi = 130");

        open("overview");
        browser.expect(".figures", "1 of 1");
        admin.post("/links/radio$A/pause");
        browser.expect(".figures", "0 of 1");
        browser.expectCount("[aria-label=Links] .good", 0);
        admin.post("/links/radio$A/resume");
    }

    @Test
    void everyQueueCanBeReachedAndASearchForNonsenseSaysSo() {
        rig.gateways("$A = ${udp}");
        admin.post("/gateways/$A/pause");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        for (int host = 101; host <= 205; host++) sender.send("<127.0.1." + host + " $A>x");
        open("overview");
        browser.expectInPanel("Deepest queues", "All 105 queues");
        browser.press("main a[href^='#queues']");
        browser.press("main a[href*='cursor=']");
        browser.expectInPanel("Queues", "127.0.1.205");
        browser.expectCount("main tbody tr", 5);

        open("traffic?subscriber=%3F!");
        browser.expect("main > p.bad", "is no address");
        admin.post("/gateways/$A/resume");
    }

    @Test
    void aSearchLeadsToTheSubscribersPageWhereItIsBlockedAndUnblocked() throws IOException {
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        Peer dispatch = tetra.configure(tetra.pei("radio", ""), "pi = 10, handler = lip");
        tetra.awaitUp("radio", true);
        String report = "0A"
                + LipRadio.shortReport(new Position(-34, 18), LipRadio.INTERVAL).toHex();
        air.send("7034", "1000", AirMessage.TYPE_4, report);
        dispatch.receive();

        open("overview");
        browser.expectInPanel("Links", "up");
        browser.type("/", rig.fill("<7034 $B>"), ENTER);
        browser.press("main .title a[href^='#subscriber']");
        browser.expectInPanel("Position", "-34", "a fix of");
        browser.expectInPanel("Latest telegrams", "7034", "sent");
        browser.expectInPanel("Usage", rig.fill("$B\tin\ttraffic\t1"));
        browser.expectInPanel("Block", "It is not blocked");

        browser.focus("[name=reason]");
        browser.type("stolen");
        browser.confirm("[name=block]");
        browser.expectInPanel("Block", "stolen");
        air.send("7034", "1000", AirMessage.TYPE_4, report);
        rig.awaitDropped(rig.b(), "blocked", 1);

        open("configuration");
        browser.expectInPanel("Changes", "block sds 7034");
        browser.confirm("[aria-label='Unblock 7034']");
        browser.expectInPanel("Blocks", "No block is in force");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void anEmergencyShowsOnEveryPageOfAPhoneUntilItIsAcknowledgedAndClosed() throws IOException {
        String name = "Mountain rescue north-east, second ambulance";
        Files.writeString(rig.file().resolveSibling("long.csv"), "issi,name\n7001,\"" + name + "\"\n");
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        tetra.configure(
                tetra.pei("radio", "") + "directory = long.csv\n",
                "sds-type = status, statuses { 0 = Emergency }, emergency-statuses = [0]");
        tetra.awaitUp("radio", true);
        browser.resize(360);
        open("overview");
        browser.expectInPanel("Gateways", "fleet");
        browser.value("(start => OscillatorNode.prototype.start = function (at) "
                + "{ window.beeped = true; start.call(this, at); })"
                + "(OscillatorNode.prototype.start) && 'counted'");
        browser.press("#sound");
        // Without a sound card, only Chromium plays.
        if (browser.isChromium()) browser.expect("#sound", "Sound on");
        browser.value("scrollTo(0, 10000)");

        air.send("7001", "1000", AirMessage.STATUS, "0000");
        browser.expectOnScreen("#emergencies button");
        if (browser.isChromium()) browser.expectValue("window.beeped", "true");
        for (String page : List.of("journal", "traffic", "routes", "map", "air", "usage", "configuration")) {
            open(page);
            browser.expectValue("document.title.toLowerCase()", "🚨 1 emergency · " + page + " · dataswitch");
            browser.expectOnScreen("#emergencies span");
        }
        browser.expect("#emergencies", "7001", name, " s ago");

        browser.press("#emergencies button");
        browser.expect("#emergencies", "acknowledged");
        open("emergencies");
        browser.expectInPanel("Open and acknowledged", "Its position is not known", "Acknowledged at");
        browser.focus("[name=note]");
        browser.type("false alarm");
        browser.confirm("[aria-label='Close 7001']");
        browser.expectInPanel("Closed", "7001", "false alarm");
        browser.expectValue("document.title", "Emergencies · dataswitch");
        browser.expectCount("#emergencies *", 0);
        assertThat(browser.errors()).isEmpty();
    }
}
