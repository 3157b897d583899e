package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithBrowser;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The console in a real browser, operated by keyboard alone. */
class ConsoleInterop extends WithBrowser {
    @Test
    void everyPageShowsTheDemoAndPassesAxeWideAndNarrowInBothThemes(@TempDir Path folder) throws IOException {
        LaunchedProcess demo = rig.own(LaunchedProcess.dataswitch(folder, "demo"));
        demo.awaitOutput("In another terminal");
        String console = Pattern.compile("The console is at (\\S+)")
                .matcher(demo.output())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);

        Set<String> backgrounds = new HashSet<>();
        browser.open(console);
        for (int round = 0; round < 2; round++) {
            String theme = browser.value("document.documentElement.dataset.theme");
            pagesOfTheDemo().forEach((page, check) -> {
                browser.resize(1400);
                browser.open(console + "#" + page);
                check.run();
                for (int width : List.of(1400, 360)) {
                    browser.resize(width);
                    browser.expectValue("document.documentElement.scrollWidth <= innerWidth", "true");
                    browser.expectAccessible();
                    browser.screenshot(page.replaceFirst("\\?.*", "") + "-" + width + "-" + theme);
                }
            });
            backgrounds.add(browser.value("getComputedStyle(document.body).backgroundColor"));
            browser.press("#theme");
        }
        assertThat(backgrounds).hasSize(2);
        assertThat(demo.output()).containsPattern("EMERGENCY of \\d+ 11 \\(Patrol");
        assertThat(browser.errors()).isEmpty();
    }

    private static Map<String, Runnable> pagesOfTheDemo() {
        Map<String, Runnable> pages = new LinkedHashMap<>();
        pages.put("overview", () -> {
            browser.expectInPanel("Links", "mountain", "down", "does not exist");
            browser.expectInPanel("Deepest queues", "Mountain rescue", "mountain down");
            browser.expectInPanel("Ledger", "received", "delivered");
            Rig.eventually(() -> assertThat(browser.value("document.querySelector('.figure b').innerText"))
                    .matches("[1-9][\\d.,]+"));
        });
        pages.put(
                "journal?search=2199&state=failed",
                () -> Rig.eventually(() -> {
                    browser.press("main button.main");
                    browser.expectInPanel("Telegrams", "As of");
                    assertThat(browser.value("document.querySelector('.entry')?.textContent"))
                            .contains("2199", "The network took it, and later reported failure");
                }));
        pages.put("traffic", () -> {
            browser.expectInPanel("Live trace", "Patrol", "Control room", "sent");
            browser.expectInPanel("Recent drops", "unknown-port", "Correct the port");
        });
        pages.put("routes", () -> browser.expectInPanel("Switch routes", "* 11", "tracking records"));
        pages.put("map", () -> browser.expect("#chart-of-radios", "mitchells-plain"));
        pages.put("air", () -> {
            browser.expectInPanel("Applications in city", "police", "rationed");
            browser.expectInPanel("Quality in city", "police", "Worst radio");
        });
        pages.put("usage", () -> {
            browser.expectInPanel("Usage", "fleet", "traffic");
            browser.expectInPanel("Quotas", "police", "of 100,000");
        });
        pages.put("queues", () -> browser.expectInPanel("Queues", "Mountain rescue", "mountain down"));
        pages.put("emergencies", () -> browser.expectInPanel("Open and acknowledged", "Patrol", "a fix of"));
        pages.put("subscriber?address=Patrol+1", () -> {
            browser.expectInPanel("Position", "a fix of");
            browser.expectInPanel("Latest telegrams", "Patrol 1");
            browser.expectInPanel("Usage", "traffic");
        });
        pages.put("configuration", () -> browser.expectInPanel("In force", "Each node reads its own file"));
        return pages;
    }

    @Test
    void markupInABodyOrANameStaysText() throws IOException {
        Files.writeString(rig.file().resolveSibling("fleet.csv"), "issi,name\n7001," + MARKUP + "\n");
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        Peer application = tetra.configure(tetra.pei("radio", "") + """
                directory = fleet.csv
                """, "pi = 10, handler = lip");
        open("overview");
        browser.expectInPanel("Links", "up");
        browser.type("/", "7001", ENTER);
        browser.expectInPanel("Telegrams", "Watch live");
        browser.focus("main a[href^='#traffic']");
        browser.type(ENTER);
        browser.expectInPanel("Live trace", "live");

        application.send("<7001 1>" + MARKUP);
        air.send(
                "7001",
                "1000",
                AirMessage.TYPE_4,
                "0A"
                        + LipRadio.shortReport(new Position(-34, 18), LipRadio.EMERGENCY)
                                .toHex());

        browser.expectInPanel("Live trace", "<7001 1>" + MARKUP, MARKUP + " 7001");
        browser.expectInPanel("Recent drops", MARKUP);
        browser.focus("select[name=bodies]");
        browser.type("h");
        browser.expectInPanel("Recent drops", "3C 73 63 72 69 70 74 3E");
        assertThat(browser.value("document.querySelectorAll('main script, main img').length"))
                .isEqualTo("0");

        open("journal?search=7001");
        browser.expectInPanel("Telegrams", MARKUP + " 7001");
    }

    @Test
    void anAdminExplainsSendsPausesAndPurges() {
        rig.gateways("$A = ${udp}");
        Peer receiver = rig.udp("127.0.0.3", rig.a());
        open("routes");
        awaitGatewayChoice();
        browser.focus("[name=sender]");
        browser.type("127.0.0.2", TAB, TAB, rig.fill("<127.0.0.3 $A>hello"), ENTER);
        browser.expectInPanel("Where would this go?", "passes every routing rule");
        browser.confirm("[name=send]");
        receiver.expect("<127.0.0.2 $A>hello");

        open("overview");
        browser.confirm(rig.fill("[aria-label='Pause gateway $A']"));
        browser.expectInPanel("Gateways", "paused by");
        assertThat(browser.value("document.activeElement.innerText"))
                .as("the focus, after a refresh")
                .isEqualTo("Resume");
        receiver.send("<127.0.0.4 $A>held");
        assertThat(browser.confirm(rig.fill("[aria-label='Purge 127.0.0.4 $A']")))
                .contains("Drop the 1 that wait", "from every sender");
        rig.awaitDropped(rig.a(), "purged", 1);
        browser.expectInPanel("Latest changes", "purge 127.0.0.4");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void sendFollowsItsTelegramToItsRealEndAndTheJournalFindsItAgain() {
        rig.gateways("$A = ${udp}");
        Peer receiver = rig.udp("127.0.0.3", rig.a());
        open("overview");
        browser.confirm(rig.fill("[aria-label='Pause gateway $A']"));
        browser.expectInPanel("Gateways", "paused by");
        open("routes");
        awaitGatewayChoice();
        browser.focus("[name=sender]");
        browser.type("127.0.0.9", TAB, TAB, rig.fill("<127.0.0.3 $A>hello"));
        browser.confirm("[name=send]");
        browser.expectInPanel("Where would this go?", "waiting", "It has not left the switch");
        assertThat(browser.value("document.querySelectorAll('main .good').length"))
                .isEqualTo("0");
        String id = browser.value("document.querySelector('main code').innerText");

        browser.value(rig.fill("fetch('api/v1/gateways/$A/resume', {method: 'POST'}) && 'asked'"));
        receiver.expect("<127.0.0.9 $A>hello");
        browser.expectInPanel("Where would this go?", "It has left the switch, and nothing more is known");

        browser.type("/", id, ENTER);
        browser.expectInPanel("One telegram", "127.0.0.9", "arrived", "sent");
        open("journal?search=127.0.0.9&state=sent&since=2020-01-02T03:04:00.000Z");
        browser.expectInPanel("Telegrams", "127.0.0.3");
        assertThat(browser.value("new Date(document.querySelector('[name=since]').value).toISOString()"))
                .isEqualTo("2020-01-02T03:04:00.000Z");
        open("journal?search=127.0.0.9&state=failed");
        browser.expectInPanel("Telegrams", "The journal has no such telegram");
        assertThat(browser.errors()).isEmpty();

        open("journal?search=no+such+name");
        browser.expect("main p.bad", "no such name");
        open("air?cell=nosuch");
        browser.expect("main p.bad", "There is no cell named nosuch");
    }

    @Test
    void theJournalIsReadToItsEndAndUsageCountsTheSameTelegrams() throws IOException {
        rig.gateways("$C = ${udp}");
        Peer sender = rig.udp("127.0.0.21", rig.c());
        Peer receiver = rig.udp("127.0.0.22", rig.c());
        for (int i = 0; i < 53; i++) {
            sender.send("<127.0.0.22 $C>" + i);
            receiver.expect("<127.0.0.21 $C>" + i);
        }
        String rows = "document.querySelectorAll('details.entry').length";

        open("journal?search=127.0.0.21");
        browser.expectInPanel("Telegrams", "Older telegrams");
        assertThat(browser.value(rows)).isEqualTo("50");
        browser.focus("main a[href*='cursor=']");
        browser.type(ENTER);
        Rig.eventually(() -> assertThat(browser.value(rows)).isEqualTo("3"));

        open("usage");
        browser.expectInPanel("Usage", "Telegrams");
        Rig.eventually(() -> {
            browser.focus("main button.main");
            browser.type(ENTER);
            assertThat(browser.value("document.querySelector('main tbody')?.innerText"))
                    .containsPattern("\\s" + rig.c() + "\\sin\\straffic\\s53\\s");
        });
        browser.press("main .title button");
        assertThat(browser.downloaded("usage.csv")).contains("," + rig.c() + ",in,traffic,53,");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aViewerSignsInAndIsOfferedNoChange() {
        String settings = """
                applications.fleet.gateways.$A = ${udp}
                admin { trust-loopback = off, tokens.wall { token = %s, application = fleet } }""";
        rig.configure(settings.formatted("0123456789abcdef"));
        try {
            open("overview");
            browser.expect("main", "Sign in");
            browser.type("wrong", ENTER);
            browser.expect("main", "not known");
            browser.type("0123456789abcdef", ENTER);
            browser.expectInPanel("Gateways", rig.fill("$A"));
            assertThat(browser.value("document.querySelectorAll('main button').length"))
                    .isEqualTo("0");

            browser.expect("#who", "wall: viewer of fleet");
            browser.errors();
            Map.of(
                            "configuration", "Only an admin",
                            "emergencies", "There are none",
                            "subscriber?address=127.0.0.2", "It is not blocked",
                            "air", "There are no cells",
                            "queues", "No queue holds")
                    .forEach((page, text) -> {
                        open(page);
                        browser.expect("main", text);
                        browser.expectCount("main form, main td button", 0);
                    });
            assertThat(browser.errors()).noneMatch(error -> error.contains("403"));

            rig.configure(settings.formatted("fedcba9876543210"));
            browser.expect("main", "Sign in");
        } finally {
            rig.gateways("$A = ${udp}");
        }
    }
}
