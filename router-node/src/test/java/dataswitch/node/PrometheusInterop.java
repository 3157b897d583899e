package dataswitch.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the shipped scrape configuration, rules and dashboards on the test's own Prometheus, which scrapes the demo. */
@Timeout(120)
class PrometheusInterop {
    private static final Path ROOT = Path.of(System.getProperty("root.dir")).toAbsolutePath();
    private static final Path SHIPPED = ROOT.resolve("cluster-config/prometheus");
    private static final Duration PATIENCE = Duration.ofSeconds(45);
    private static final Pattern CONSOLE = Pattern.compile("The console is at http://127\\.0\\.0\\.1:(\\d+)/");
    private static final Pattern LABEL_VALUES = Pattern.compile("label_values\\((.+), (\\w+)\\)");
    private static final Pattern VARIABLE = Pattern.compile("\\$(\\w+)");
    private static final Pattern LEGEND_LABEL = Pattern.compile("\\{\\{(\\w+)}}");
    private static final List<LaunchedProcess> RUNNING = new ArrayList<>();
    private static final int PORT = FreePorts.free();

    @TempDir
    static Path folder;

    private static int demoPort;

    @BeforeAll
    static void scrapeTheDemo() throws IOException {
        // The demo is killed, so its temporary folder must be inside the folder that JUnit removes.
        LaunchedProcess demo = new LaunchedProcess(
                folder, Map.of("JAVA_OPTS", "-Djava.io.tmpdir=" + folder), LaunchedProcess.LAUNCHER.toString(), "demo");
        RUNNING.add(demo);
        demo.awaitOutput("The switch runs on");
        demoPort = Integer.parseInt(CONSOLE.matcher(demo.output())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));

        String settings = Files.readString(SHIPPED.resolve("prometheus.yml"));
        assertThat(settings).contains("127.0.0.1:8080", "_interval: 15s");
        Files.writeString(
                folder.resolve("prometheus.yml"),
                settings.replace("127.0.0.1:8080", "127.0.0.1:" + demoPort).replace("_interval: 15s", "_interval: 2s"));
        Files.copy(SHIPPED.resolve("alerts.yml"), folder.resolve("alerts.yml"));
        LaunchedProcess prometheus = new LaunchedProcess(
                folder,
                Map.of(),
                "prometheus",
                "--config.file=prometheus.yml",
                "--storage.tsdb.path=tsdb",
                "--web.listen-address=127.0.0.1:" + PORT);
        RUNNING.add(prometheus);
        prometheus.awaitOutput("Server is ready to receive web requests");
        Rig.eventually(PATIENCE, () -> assertThat(query("up == 1")).hasSize(1));
    }

    @AfterAll
    static void stop() {
        RUNNING.forEach(LaunchedProcess::close);
    }

    @Test
    void promtoolAcceptsTheConfigurationAndTheRules() throws Exception {
        succeeds("promtool", "check", "config", SHIPPED + "/prometheus.yml");
        succeeds("promtool", "check", "rules", "--lint-fatal", SHIPPED + "/alerts.yml");
    }

    @Test
    void promtoolAcceptsTheCommentedSettingsToo() throws Exception {
        String settings =
                Files.readString(SHIPPED.resolve("prometheus.yml")).replaceAll("(?m)^( *)# ([ -]*[a-z_]+:)", "$1$2");
        JsonNode job = new YAMLMapper().readTree(settings).at("/scrape_configs/0");
        assertThat(job.path("scheme").asText()).isEqualTo("https");
        Files.createFile(
                folder.resolve(job.requiredAt("/authorization/credentials_file").asText()));
        Files.createFile(folder.resolve(job.requiredAt("/tls_config/ca_file").asText()));
        Files.writeString(folder.resolve("uncommented.yml"), settings);
        succeeds("promtool", "check", "config", "uncommented.yml");
    }

    @Test
    void promtoolAcceptsTheDemosMetrics() throws Exception {
        String metrics = Http.get(demoPort, "/metrics").body();
        assertThat(metrics).contains("dataswitch_cell_reports_per_second{");
        Files.writeString(folder.resolve("metrics.txt"), metrics);
        succeeds("sh", "-c", "promtool check metrics < metrics.txt");
    }

    @Test
    void theRulesPassTheirUnitTests() throws Exception {
        succeeds("promtool", "test", "rules", SHIPPED + "/alerts-test.yml");
    }

    @Test
    void everyAlertIsTestedToFireAndIsExplained() throws IOException {
        List<String> alerts = yaml("alerts.yml").findValuesAsText("alert");
        assertThat(yaml("alerts-test.yml").findParents("alertname"))
                .filteredOn(expectation -> !expectation.path("exp_alerts").isEmpty())
                .extracting(expectation -> expectation.path("alertname").asText())
                .hasSameElementsAs(alerts);
        assertThat(Files.readString(ROOT.resolve("docs/monitoring.md"))).contains(alerts);
    }

    /** The rules' unit tests invent their series, so they would not notice a name that the switch does not use. */
    @Test
    void everySeriesThatARuleReadsExists() throws IOException {
        List<String> selectors = Pattern.compile("(?<![:\\w])(dataswitch|process|scrape)_\\w+(\\{[^}]*})?")
                .matcher(String.join("\n", yaml("alerts.yml").findValuesAsText("expr")))
                .results()
                .map(selector -> selector.group())
                // The demo has no TLS. CertificateExpiryTest finds this rule's series on a node that has.
                .filter(selector -> !selector.equals("dataswitch_certificate_expiry_timestamp_seconds"))
                .toList();
        assertThat(selectors).contains("dataswitch_link_up");
        Rig.eventually(
                PATIENCE,
                () -> assertThat(selectors)
                        .allSatisfy(selector -> assertThat(query(selector)).isNotEmpty()));
    }

    @Test
    void theUnpluggedLinkRaisesItsAlertAndTheUnusedStoreRaisesNone() {
        Rig.eventually(PATIENCE, () -> {
            assertThat(query("ALERTS{alertname='DataswitchLinkDown'}").findValuesAsText("link"))
                    .containsExactly("mountain");
            assertThat(Http.get(PORT, "/api/v1/rules").json().findValuesAsText("health"))
                    .containsOnly("ok");
            assertThat(query("count_over_time(dataswitch_store_up[1m]) > 2 and dataswitch_store_up == 0"))
                    .hasSize(1);
            assertThat(query("ALERTS{alertname='DataswitchStoreDown'}")).isEmpty();
        });
    }

    @Test
    void theDemosEmergencyRaisesItsAlert() {
        Rig.eventually(
                PATIENCE,
                () -> assertThat(query("last_over_time(ALERTS{alertname='DataswitchEmergencyOpen'}[1h])"))
                        .hasSize(1));
    }

    @Test
    void theLedgerRuleBalancesWithDropsAndQueuedTelegrams() {
        Rig.eventually(PATIENCE, () -> assertThat(query("""
                        instance:dataswitch_ledger:imbalance == 0 and instance:dataswitch_ledger:tolerance > 0
                        and on () dataswitch_telegrams_queued > 0 and on () dataswitch_telegrams_dropped_total > 0
                        """)).hasSize(1));
    }

    static List<Path> dashboards() throws IOException {
        try (Stream<Path> files = Files.list(ROOT.resolve("cluster-config/grafana/dashboards"))) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("dashboards")
    void everyVariableAndEveryPanelHasData(Path file) throws IOException {
        JsonNode dashboard = new ObjectMapper().readTree(file.toFile());
        Map<String, String> variables = variables(dashboard);
        assertThat(dashboard.path("panels")).isNotEmpty();
        for (JsonNode panel : dashboard.path("panels")) {
            String title = panel.path("title").asText();
            assertThat(panel.at("/datasource/uid").asText()).as(title).isEqualTo("${datasource}");
            assertThat(panel.path("targets")).as(title).isNotEmpty();
            for (JsonNode target : panel.path("targets")) {
                String expression = fill(target.path("expr").asText(), variables);
                assertThat(expression).as("data must come from the switch").doesNotContain("vector(", "absent(");
                Rig.eventually(
                        PATIENCE,
                        () -> assertThat(query(expression))
                                .as("%s: %s", title, expression)
                                .isNotEmpty()
                                .allSatisfy(series -> canBeDrawn(series, target)));
            }
        }
    }

    private static void canBeDrawn(JsonNode series, JsonNode target) {
        assertThat(series.at("/value/1").asText()).isNotIn("NaN", "+Inf", "-Inf");
        LEGEND_LABEL
                .matcher(target.path("legendFormat").asText())
                .results()
                .forEach(label -> assertThat(series.path("metric").has(label.group(1)))
                        .as("the legend's label %s", label.group(1))
                        .isTrue());
    }

    /**
     * Returns the variables as Grafana fills them in when all values are selected. A variable may use earlier
     * variables.
     */
    private static Map<String, String> variables(JsonNode dashboard) {
        Map<String, String> variables = new HashMap<>(Map.of("__rate_interval", "1m"));
        for (JsonNode variable : dashboard.at("/templating/list")) {
            if (variable.path("type").asText().equals("datasource")) continue;
            Matcher call = LABEL_VALUES.matcher(fill(variable.path("query").asText(), variables));
            assertThat(call.matches()).as("%s", variable).isTrue();
            String path = "/api/v1/label/" + call.group(2) + "/values?match%5B%5D=" + encode(call.group(1));
            List<String> values = new ArrayList<>();
            Http.get(PORT, path).json().path("data").forEach(value -> values.add(value.asText()));
            assertThat(values).as(call.group()).isNotEmpty();
            String all = variable.path("multi").asBoolean() ? "(" + String.join("|", values) + ")" : values.get(0);
            variables.put(variable.path("name").asText(), all);
        }
        return variables;
    }

    private static String fill(String text, Map<String, String> variables) {
        return VARIABLE.matcher(text).replaceAll(name -> {
            assertThat(variables).as(text).containsKey(name.group(1));
            return Matcher.quoteReplacement(variables.get(name.group(1)));
        });
    }

    private static JsonNode query(String expression) {
        return Http.get(PORT, "/api/v1/query?query=" + encode(expression))
                .json()
                .at("/data/result");
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8);
    }

    private static JsonNode yaml(String name) throws IOException {
        return new YAMLMapper().readTree(SHIPPED.resolve(name).toFile());
    }

    private static void succeeds(String... command) throws IOException, InterruptedException {
        try (LaunchedProcess tool = new LaunchedProcess(folder, Map.of(), command)) {
            int exit = tool.exit();
            assertThat(exit).as(tool.output()).isZero();
        }
    }
}
