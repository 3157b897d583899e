package dataswitch.node.clients;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Browser;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithClients;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Runs the programs in {@code docs/examples/clients} as their own instructions say. */
class ExamplesInterop extends WithClients {
    private static final Path ROOT = Path.of(System.getProperty("root.dir")).toAbsolutePath();
    private static final Path EXAMPLES = ROOT.resolve("docs/examples/clients");
    private static final String ORDER = "Go to \"Harbour Road\" 12";
    private static final String ANSWER = "<b>On our way</b>";

    @TempDir
    Path folder;

    private Air air;

    @BeforeEach
    void start() throws IOException {
        air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        configureRadio("");
    }

    private void configureRadio(String top) {
        configure(tetra.pei("radio", "") + top, """
        gateways.$B = ${sds} { pi = 130 }
        routes = [{ from = "* $B", to = "dispatch $C" }]
        """);
        tetra.awaitUp("radio", true);
    }

    @Test
    void python() throws IOException, InterruptedException {
        checkProgram("python3", EXAMPLES.resolve("dispatch.py").toString());
    }

    @Test
    void pythonEndsOnARefusal() throws IOException, InterruptedException {
        try (LaunchedProcess refused =
                launch("7034 1", "python3", EXAMPLES.resolve("dispatch.py").toString())) {
            assertThat(refused.exit()).isOne();
            assertThat(refused.output()).contains("refused: ", "unknown-port");
        }
    }

    @Test
    void java() throws IOException, InterruptedException {
        checkProgram(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                ROOT.resolve("router-node/target/lib") + "/*",
                EXAMPLES.resolve("Dispatch.java").toString());
    }

    private void checkProgram(String... command) throws IOException, InterruptedException {

        try (LaunchedProcess program = launch(rig.fill("7034 $B"), command)) {
            program.awaitOutput("receipt for job-1: received");
            assertThat(tetra.nextShown().text()).contains(rig.fill("<dispatch $C>") + ORDER);
            air.sendText("7034", "1000", "On our way");
            program.awaitOutput(rig.fill("7034 $B: On our way"));
            awaitEmptyInbox();
        }
    }

    private LaunchedProcess launch(String destination, String... command) throws IOException {
        return new LaunchedProcess(
                folder,
                Map.of("DATASWITCH_URL", rig.fill("http://127.0.0.1:$D"), "DATASWITCH_TOKEN", dispatch.token()),
                Stream.concat(Stream.of(command), Stream.of(destination, ORDER)).toArray(String[]::new));
    }

    @Test
    void thePageSendsShowsMarkupAsTextAndReconnects() throws IOException, InterruptedException {
        String origin = servePage();
        String origins = "client-api.origins = [\"" + origin + "\"]\n";
        configureRadio(origins);
        Browser browser = rig.own(new Browser());
        browser.open(origin + "/dispatch.html");
        enter(browser, "#url", rig.fill("http://127.0.0.1:$D"));
        enter(browser, "#token", "not-the-token-of-any-client" + Keys.ENTER);
        browser.expect("#state", "wrong token");
        enter(browser, "#token", dispatch.token() + Keys.ENTER);
        browser.expect("#state", "connected as dispatch");

        enter(browser, "#to", rig.fill("7034 $B"));
        enter(browser, "#text", ORDER + Keys.ENTER);
        browser.expect("#log", "job-1 accepted", "receipt for job-1: received");
        assertThat(tetra.nextShown().text()).contains(rig.fill("<dispatch $C>") + ORDER);
        air.sendText("7034", "1000", "Unit 7: " + ANSWER);
        browser.expect("#log", rig.fill("7034 $B: Unit 7: " + ANSWER));
        awaitEmptyInbox();
        assertThat(browser.errors()).isEmpty();

        // Without a gateway of clients, the node closes their address.
        rig.configure("node.drain-time = 0s, client-api = ${api}, applications {}");
        browser.expect("#state", "reconnecting");
        configureRadio(origins);
        cad.send("{'to': 'dispatch $C', 'text': 'Welcome back'}");
        browser.expect("#log", "Welcome back");
        awaitEmptyInbox();
    }

    /** Returns the page's origin. */
    private static String servePage() throws IOException {
        byte[] page = Files.readAllBytes(EXAMPLES.resolve("dispatch.html"));
        HttpServer server = HttpServer.create(Rig.endpoint("127.0.0.1", 0).toSocketAddress(), 0);
        server.createContext("/dispatch.html", exchange -> {
            try (exchange) {
                exchange.getResponseHeaders().set("Content-Type", "text/html");
                exchange.sendResponseHeaders(200, page.length);
                exchange.getResponseBody().write(page);
            }
        });
        server.start();
        rig.own(() -> server.stop(0));
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private static void enter(Browser browser, String field, String keys) {
        browser.focus(field);
        browser.value("document.activeElement.select()");
        browser.type(keys);
    }

    private void awaitEmptyInbox() {
        Rig.eventually(
                () -> assertThat(dispatch.peek("")).as("not acknowledged").isEmpty());
    }
}
