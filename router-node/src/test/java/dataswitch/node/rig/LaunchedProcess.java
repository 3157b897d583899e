package dataswitch.node.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A process started through {@code bin/dataswitch}, with its output in a file. */
public final class LaunchedProcess implements AutoCloseable {
    public static final Path LAUNCHER =
            Path.of(System.getProperty("root.dir"), "bin", "dataswitch").toAbsolutePath();

    /** The environment of a node whose speed does not matter. The optimising compiler could double its CPU time. */
    public static final Map<String, String> QUICK_START = Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1");

    /** Libfaketime moves the time of day by what a further variable says, and leaves the monotonic clock alone. */
    public static final Map<String, String> FAKE_TIME = Map.of(
            "LD_PRELOAD", "/usr/$LIB/faketime/libfaketimeMT.so.1",
            "FAKETIME_DONT_FAKE_MONOTONIC", "1",
            "FAKETIME_FORCE_MONOTONIC_FIX", "0");

    private final Process process;
    private final Path output;

    public LaunchedProcess(Path folder, Map<String, String> environment, String... command) throws IOException {
        output = Files.createTempFile(folder, "output", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        process = List.of(command).contains("demo") ? startDemo(builder) : builder.start();
    }

    private static Process startDemo(ProcessBuilder builder) throws IOException {
        DemoPorts.acquire();
        try {
            Process demo = builder.start();
            demo.onExit().thenRun(DemoPorts::release);
            return demo;
        } catch (IOException e) {
            DemoPorts.release();
            throw e;
        }
    }

    public static LaunchedProcess dataswitch(Path folder, String... args) throws IOException {
        return new LaunchedProcess(
                folder,
                Map.of(),
                Stream.concat(Stream.of(LAUNCHER.toString()), Stream.of(args)).toArray(String[]::new));
    }

    /** Runs a node on the folder's switch.conf. */
    public static LaunchedProcess node(Path folder) throws IOException {
        return new LaunchedProcess(folder, QUICK_START, LAUNCHER.toString(), "run", "--config", "switch.conf");
    }

    public String output() throws IOException {
        return Files.readString(output);
    }

    public void awaitOutput(String text) {
        Rig.eventually(Duration.ofSeconds(90), () -> assertThat(output()).contains(text));
    }

    /** Writes a line to the process's standard input. */
    public void type(String line) throws IOException {
        process.getOutputStream().write((line + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    public void signal(String name) throws IOException, InterruptedException {
        assertThat(trySignal(name)).as("SIG" + name).isTrue();
    }

    /** Returns false if the process has ended. */
    public boolean trySignal(String name) throws IOException, InterruptedException {
        String kill = "kill -" + name + " " + process.pid();
        return process.isAlive() && new ProcessBuilder("sh", "-c", kill).start().waitFor() == 0;
    }

    public CompletableFuture<Process> onExit() {
        return process.onExit();
    }

    public Duration cpuTime() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    public long pid() {
        return process.pid();
    }

    public int exit() throws InterruptedException {
        return exit(Duration.ofSeconds(90));
    }

    public int exit(Duration timeout) throws InterruptedException {
        assertThat(process.waitFor(timeout.toSeconds(), SECONDS)).as("ended").isTrue();
        return process.exitValue();
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }
}
