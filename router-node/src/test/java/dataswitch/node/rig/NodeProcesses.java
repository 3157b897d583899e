package dataswitch.node.rig;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Up to four nodes as real processes. Node N listens on 127.0.0.1N and has the UDP gateway {@link #port}, beside the
 * settings that the test gives.
 */
public final class NodeProcesses implements AutoCloseable {
    public static final Duration TIMEOUT = Duration.ofSeconds(90);

    /** A node starts faster with these, and takes little memory. */
    public static final String JAVA_OPTIONS = "-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    private static final Pattern FINAL_LEDGER = Pattern.compile(
            "stopped: received (\\d+) \\+ copied (\\d+).* delivered (\\d+) \\+ dropped (\\d+) \\+ queued (\\d+)");

    private final Path folder;
    private final int port = FreePorts.free();
    private final int clusterPort = FreePorts.free();
    private final int[] adminPorts =
            IntStream.range(0, 5).map(i -> FreePorts.free()).toArray();
    private final Map<Integer, LaunchedProcess> running = new TreeMap<>();
    private long imbalanceOfStopped;

    public NodeProcesses(Path folder) {
        this.folder = folder;
    }

    public static String host(int node) {
        return "127.0.0.1" + node;
    }

    public int port() {
        return port;
    }

    public Endpoint gateway(int node) {
        return Rig.endpoint(host(node), port);
    }

    public String seeds() {
        return seeds(3);
    }

    public String seeds(int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(node -> "\"" + host(node) + ":" + clusterPort + "\"")
                .collect(joining(", ", "cluster.seeds = [", "]\n"));
    }

    /** In {@code settings}, {@code $N} is the node's number and {@code $HOST} its address. */
    public void write(int node, String settings) throws IOException {
        Files.writeString(
                folder.resolve("node" + node + ".conf"), """
                dataswitch {
                  admin.listen = "127.0.0.1:%s"
                  cluster.listen = "$HOST:%s"
                  applications.fleet.gateways.%s { service = udp, listen = "$HOST", subscribers = "127.0.0.0/8" }
                  %s
                }""".formatted(adminPorts[node], clusterPort, port, settings)
                        .replace("$HOST", host(node))
                        .replace("$N", String.valueOf(node)));
    }

    public LaunchedProcess launch(int node, String... javaOptions) throws IOException {
        return launch(LaunchedProcess.LAUNCHER, node, javaOptions);
    }

    /** Runs the node with the launcher of another release. */
    public LaunchedProcess launch(Path launcher, int node, String... javaOptions) throws IOException {
        String options = JAVA_OPTIONS + " " + String.join(" ", javaOptions);
        LaunchedProcess launched = new LaunchedProcess(
                folder, Map.of("JAVA_OPTS", options), launcher.toString(), "run", "--config", "node" + node + ".conf");
        running.put(node, launched);
        return launched;
    }

    /** Launches the node with the launcher's own JVM options, as a benchmark needs. */
    public void launchTuned(int node) throws IOException {
        running.put(node, LaunchedProcess.dataswitch(folder, "run", "--config", "node" + node + ".conf"));
    }

    public LaunchedProcess launchByForce(int node) throws IOException {
        String file = "node" + node + ".conf";
        running.put(node, LaunchedProcess.dataswitch(folder, "run", "--found-cluster", "--config", file));
        return process(node);
    }

    public Duration cpuTime() {
        return running.values().stream().map(LaunchedProcess::cpuTime).reduce(Duration.ZERO, Duration::plus);
    }

    public void start(int... nodes) throws IOException {
        for (int node : nodes) launch(node);
        for (int node : nodes) process(node).awaitOutput("ready:");
    }

    /** Waits until the running nodes know each other and each owns its part of the shards. */
    public void awaitSettled() {
        Rig.eventually(TIMEOUT, () -> {
            for (int node : running.keySet()) {
                Metrics metrics = metrics(node);
                assertThat(metrics.sum("dataswitch_cluster_nodes"))
                        .as("nodes known to " + node)
                        .isEqualTo(running.size());
                assertThat(metrics.sum("dataswitch_cluster_shards"))
                        .as("shards of " + node)
                        .isGreaterThanOrEqualTo(60 / running.size());
            }
        });
    }

    public LaunchedProcess process(int node) {
        return running.get(node);
    }

    public void terminate(int node) throws IOException, InterruptedException {
        LaunchedProcess process = process(node);
        process.signal("TERM");
        assertThat(process.exit()).isZero();
        running.remove(node);
        Matcher ledger = FINAL_LEDGER.matcher(process.output());
        assertThat(ledger.find()).as(process.output()).isTrue();
        assertThat(process.output()).doesNotContain("ERROR");
        for (int i = 1; i <= 5; i++) imbalanceOfStopped += (i <= 2 ? 1 : -1) * Long.parseLong(ledger.group(i));
    }

    public void kill(int node) {
        running.remove(node).close();
    }

    public int adminPort(int node) {
        return adminPorts[node];
    }

    public Metrics metrics(int node) {
        return Metrics.scrape(adminPorts[node]);
    }

    public long sum(String metric, String... labels) {
        return running.keySet().stream()
                .mapToLong(node -> metrics(node).sum(metric, labels))
                .sum();
    }

    /** Returns the first node on which the metric is above zero, and waits until there is such a node. */
    public int nodeWith(String metric, String... labels) {
        Rig.eventually(TIMEOUT, () -> assertThat(sum(metric, labels)).as(metric).isPositive());
        return running.keySet().stream()
                .filter(node -> metrics(node).sum(metric, labels) > 0)
                .findFirst()
                .orElseThrow();
    }

    /** Waits until the ledger balances, summed over the running nodes and the nodes that stopped cleanly. */
    public void awaitLedgerBalanced() {
        Rig.eventually(() -> assertThat(imbalanceOfStopped
                        + running.keySet().stream()
                                .mapToLong(node -> metrics(node).imbalance())
                                .sum())
                .isZero());
    }

    /** Waits until each running node's own ledger balances, which must be so even after other nodes have crashed. */
    public void awaitEachLedgerBalanced() {
        Rig.eventually(() -> running.keySet().stream()
                .map(this::metrics)
                .forEach(it -> assertThat(it.imbalance())
                        .isEqualTo(it.sum("dataswitch_telegrams_handed_total", "direction=out")
                                - it.sum("dataswitch_telegrams_handed_total", "direction=in"))));
    }

    @Override
    public void close() throws IOException {
        for (Map.Entry<Integer, LaunchedProcess> node : running.entrySet()) {
            node.getValue().close();
            System.out.println(
                    "Node " + node.getKey() + " said:\n" + node.getValue().output());
        }
    }
}
