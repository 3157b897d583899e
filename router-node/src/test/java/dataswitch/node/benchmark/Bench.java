package dataswitch.node.benchmark;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.admin.Json;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs relays on the first core, and {@code dataswitch load} on the second. */
final class Bench implements AutoCloseable {
    static final int ROUNDS = Integer.getInteger("benchmark.rounds", 5);
    /** The load generator is a fresh JVM in each round, and needs these seconds to compile. */
    private static final int SETTLING_S = 4;

    private static final int MEASURED_S = 3;
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    final int in = FreePorts.free();
    final int out = FreePorts.free();

    private final Path folder;
    private final List<LaunchedProcess> started = new ArrayList<>();
    private boolean isOwnJvmPinned;

    /** A process under test, and its admin port if it is a switch. */
    record Relay(String name, LaunchedProcess process, int adminPort) {}

    Bench(Path folder) {
        this.folder = folder;
    }

    /**
     * The incoming gateway listens on its identifier. Gateway {@link #out} listens elsewhere, so that the destinations
     * can bind its identifier.
     */
    String gateways(String service, int port) {
        return """
                applications.bench.gateways {
                  %2$s { service = %1$s, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
                  %3$s { service = %1$s, listen = "127.0.0.1:%4$s", subscribers = "127.0.0.0/8" }
                }
                """.formatted(service, port, out, FreePorts.free());
    }

    Relay node(String name, String settings, String javaOptions) throws IOException {
        int admin = FreePorts.free();
        Path file = write("dataswitch {\nadmin.listen = \"127.0.0.1:" + admin + "\"\n" + settings + "\n}");
        String options = javaOptions + " " + System.getProperty("benchmark.java", "");
        LaunchedProcess node = start(
                Map.of("JAVA_OPTS", options), LaunchedProcess.LAUNCHER.toString(), "run", "--config", file.toString());
        node.awaitOutput("ready:");
        return new Relay(name, node, admin);
    }

    /** The settings' file is the command's last argument. */
    Relay peer(String name, String settings, String... command) throws IOException {
        String[] line = Stream.concat(
                        Stream.of(command), Stream.of(write(settings).toString()))
                .toArray(String[]::new);
        return new Relay(name, start(Map.of(), line), FreePorts.free());
    }

    /** Pins the relay to the first core. Call this after the warm-up, in which a switch may compile on both cores. */
    void pin(Relay relay) throws IOException, InterruptedException {
        run("taskset", "-a", "-p", "-c", "0", String.valueOf(relay.process.pid()));
    }

    /** For a generator in this JVM. Start the relays first, because a new process inherits its parent's cores. */
    void pinOwnJvm() throws IOException, InterruptedException {
        isOwnJvmPinned = true;
        setOwnCores("1");
    }

    private void setOwnCores(String cores) throws IOException, InterruptedException {
        run(
                "taskset",
                "-a",
                "-p",
                "-c",
                cores,
                String.valueOf(ProcessHandle.current().pid()));
    }

    /** Runs the load generator once and returns its report. Arguments are separated by a comma and a space. */
    JsonNode load(Relay relay, String arguments) throws IOException, InterruptedException {
        Path report = folder.resolve("report.json");
        List<String> command =
                new ArrayList<>(List.of("taskset", "-c", "1", LaunchedProcess.LAUNCHER.toString(), "load", "--quiet"));
        command.addAll(List.of("--admin=" + relay.adminPort, "--json=" + report));
        command.addAll(List.of(arguments.split(", ")));
        run(command.toArray(String[]::new));
        return Json.MAPPER.readTree(report.toFile());
    }

    /** Runs each relay at full speed in turn. No relay may lose a telegram. The others are compared with the first. */
    void compare(String title, Map<Relay, String> loads) throws IOException, InterruptedException {
        compare(title, loads, Duration.ofSeconds(20));
    }

    /** The JIT compiler counts calls, so a slower kind of traffic needs a longer warm-up. */
    void compare(String title, Map<Relay, String> loads, Duration warmUp) throws IOException, InterruptedException {
        Rounds rates = new Rounds(title);
        Rounds perCpuSecond = new Rounds(title);
        for (Map.Entry<Relay, String> load : loads.entrySet()) {
            if (load.getKey().process.output().contains("ready:")) {
                load(load.getKey(), load.getValue() + ", --duration=" + warmUp.toSeconds() + "s");
            }
            pin(load.getKey());
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (Map.Entry<Relay, String> load : loads.entrySet()) {
                Relay relay = load.getKey();
                Duration before = relay.process.cpuTime();
                JsonNode report = runAtFullSpeed(relay, load.getValue());
                rates.add(relay.name, settledRate(report));
                perCpuSecond.add(
                        relay.name,
                        report.at("/result/total/delivered").asDouble()
                                * 1e9
                                / relay.process.cpuTime().minus(before).toNanos());
                report.path("own_limits")
                        .forEach(limit -> result("%s, %s, of the generator: %s", title, relay.name, limit.asText()));
            }
        }
        rates.print("a second");
        perCpuSecond.print("per CPU-second");
    }

    JsonNode runAtFullSpeed(Relay relay, String arguments) throws IOException, InterruptedException {
        return load(
                relay, arguments + ", --max-lost=0, --max-doubled=0, --duration=" + (SETTLING_S + MEASURED_S) + "s");
    }

    static double settledRate(JsonNode report) {
        return IntStream.range(SETTLING_S, SETTLING_S + MEASURED_S)
                .mapToLong(second ->
                        report.at("/result/timeline/" + second + "/delivered").asLong())
                .average()
                .orElseThrow();
    }

    /** Returns the heap that is in use after a full collection. */
    static long liveHeapMib(LaunchedProcess node, int adminPort) throws IOException, InterruptedException {
        Process collection = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                        String.valueOf(node.pid()),
                        "GC.run")
                .start();
        assertThat(collection.waitFor(60, SECONDS) && collection.exitValue() == 0)
                .as("collected")
                .isTrue();
        return Metrics.scrape(adminPort).sum("jvm_memory_pool_collection_used_bytes") >> 20;
    }

    static void result(String format, Object... values) {
        System.out.printf(Locale.ROOT, "RESULT " + format + "%n", values);
    }

    private void run(String... command) throws IOException, InterruptedException {
        try (LaunchedProcess tool = new LaunchedProcess(folder, Map.of(), command)) {
            assertThat(tool.exit(Duration.ofMinutes(10))).as(tool.output()).isZero();
        }
    }

    private LaunchedProcess start(Map<String, String> environment, String... command) throws IOException {
        LaunchedProcess process = new LaunchedProcess(folder, environment, command);
        started.add(process);
        return process;
    }

    private Path write(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "settings", ".conf"), text);
    }

    @Override
    public void close() {
        started.forEach(LaunchedProcess::close);
        if (!isOwnJvmPinned) return;
        try {
            setOwnCores("0-" + (CORES - 1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
