package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.Browser;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The console on three processes that share their configuration, while nodes freeze and die. */
@Timeout(300)
class ConsoleClusterInterop {
    private static final int DESTINATIONS = 12;

    @TempDir
    Path folder;

    private final int lipPort = FreePorts.free();
    private NodeProcesses nodes;
    private Browser browser;

    private void open(int node, String page) {
        browser.open("http://127.0.0.1:" + nodes.adminPort(node) + "/#" + page);
    }

    @Test
    void anyNodeShowsTheWholeClusterAndSaysWhatItCannotKnow() throws Exception {
        try (NodeProcesses cluster = new NodeProcesses(folder);
                Browser opened = new Browser();
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0))) {
            nodes = cluster;
            browser = opened;
            for (int node = 1; node <= 3; node++) {
                nodes.write(node, nodes.seeds() + "config.shared = on, data-dir = data$N\n" + lipGateway());
                Path file = folder.resolve("node" + node + ".conf");
                String host = "\"" + NodeProcesses.host(node) + "\"";
                Files.writeString(
                        file,
                        "host = " + host + "\n"
                                + Files.readString(file).replace("listen = " + host + ",", "listen = ${host},"));
            }
            nodes.start(1, 2);
            nodes.start(3);
            nodes.awaitSettled();
            for (int i = 1; i <= DESTINATIONS; i++) {
                sender.send(nodes.gateway(i % 3 + 1), Bytes.utf8("<127.0.1." + i + " " + nodes.port() + ">x"));
            }

            everyNodeHasAllTelegramsAndTheirHistory();
            anEmergencyIsRaisedOnOneNodeShownOnAnotherAndAcknowledgedOnTheThird(sender);
            aChangeIsComparedAndRolledBack();
            assertThat(browser.errors()).isEmpty();
            aFrozenNodeMakesThePageLookStaleAndADeadOneIsNamed();
        }
    }

    private String lipGateway() {
        return """
                applications.fleet.gateways.%s {
                  service = udp, listen = ${host}, subscribers = "127.0.0.0/8", handler = lip
                }
                """.formatted(lipPort);
    }

    private void anEmergencyIsRaisedOnOneNodeShownOnAnotherAndAcknowledgedOnTheThird(IpPeer radio) throws IOException {
        open(2, "map?radio=127.0.0.2");
        radio.send(
                Rig.endpoint(NodeProcesses.host(1), lipPort),
                LipRadio.shortReport(new Position(50, 10), LipRadio.EMERGENCY));
        browser.expect(".leaflet-tooltip.alarm", "Emergency");
        browser.expectInPanel("Chosen radio", "50.0000");
        open(3, "usage");
        browser.press("#emergencies button");
        browser.expect("#notice .good", "is acknowledged");
        open(1, "emergencies");
        browser.expectInPanel("Open and acknowledged", "127.0.0.2", "Acknowledged at");
        browser.confirm("[aria-label='Close 127.0.0.2']");
        browser.expectInPanel("Closed", "127.0.0.2");
    }

    private void everyNodeHasAllTelegramsAndTheirHistory() {
        for (int node = 1; node <= 3; node++) {
            open(node, "journal?search=127.0.0.2");
            Rig.eventually(() -> {
                browser.press("main button.main");
                browser.expectInPanel("Telegrams", "As of");
                assertThat(browser.value("document.querySelectorAll('details.entry').length"))
                        .isEqualTo("" + DESTINATIONS);
            });
        }
        Operator api = new Operator(nodes.adminPort(2), "", path -> path);
        Rig.eventually(() -> assertThat(Operator.each(api.get("/status/history").get("points"), "/delivered"))
                .anyMatch(rate -> Double.parseDouble(rate) > 0));
        String first = api.get("/status/history").at("/points/0/time").asText();
        open(2, "overview");
        browser.expectInPanel(
                "Telegrams a second", "Since ", browser.value("new Date('" + first + "').toLocaleTimeString('en-GB')"));
    }

    private void aChangeIsComparedAndRolledBack() throws IOException {
        Path change = Files.writeString(folder.resolve("change.conf"), """
                dataswitch.applications.fleet {
                  gateways.%s { service = udp, listen = ${host}, subscribers = "127.0.0.0/8" }
                  priority = 3
                }
                dataswitch.%s""".formatted(nodes.port(), lipGateway()));
        CommandRun applied = CommandRun.of(
                "config", "apply", change.toString(), "--reason", "the parade", "--admin", "" + nodes.adminPort(1));
        assertThat(applied.exit()).as(applied.err()).isZero();

        open(3, "configuration");
        expectAllRun(2);
        browser.expectInPanel("History", "the parade");
        browser.expectInPanel("Differences", "From version 1 to version 2", "priority");
        browser.expectAccessible();
        browser.screenshot("configuration-shared");
        assertThat(browser.confirm("[aria-label='Roll back to version 1']")).contains("priority");
        expectAllRun(3);
        browser.press("a[href='#configuration?version=2']");
        browser.expectInPanel("Text of version 2", "priority = 3");
    }

    private void expectAllRun(int version) {
        browser.expectValue(
                "[...document.querySelectorAll('[aria-label=\"In force\"] .good')].map(it => it.innerText).join()",
                String.join(",", Collections.nCopies(3, "version " + version)));
    }

    private void aFrozenNodeMakesThePageLookStaleAndADeadOneIsNamed() throws Exception {
        open(3, "overview");
        browser.expectInPanel("Ledger", "received");
        nodes.process(3).signal("STOP");
        browser.expect("#alarms", "Out of date", "What is shown is from");
        browser.expect("#emergencies", "New emergencies would not be shown");
        browser.expectValue(
                "document.body.className + ', ' + document.title", "stale, Out of date · Overview · dataswitch");
        browser.screenshot("overview-stale");

        nodes.kill(3);
        open(1, "journal?search=127.0.0.2");
        browser.expect("main .warn", NodeProcesses.host(3));
    }
}
