package dataswitch.node.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import dataswitch.config.AdminSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.value.Secret;
import dataswitch.node.client.ApiClient;
import dataswitch.node.demo.TemporaryFolder;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * A switch that a load test starts for itself, in a temporary folder. It is a process of its own, so that it shares no
 * heap with the generator. It stops when its input closes, and so never outlives the test.
 */
public final class StartedSwitch implements AutoCloseable {
    /** The option of {@code run} that makes it print {@link #READY}, and stop with its input. */
    public static final String OPTION = "--for-load";

    public static final String READY = "ready";

    private static final int START_S = 120;
    private static final int STOP_S = 20;
    private static final int QUOTED_LINES = 20;

    private final TemporaryFolder folder;
    private final Path log;
    private final Process process;
    private final AdminSettings admin;

    private StartedSwitch(TemporaryFolder folder, Path log, Process process, AdminSettings admin) {
        this.folder = folder;
        this.log = log;
        this.process = process;
        this.admin = admin;
    }

    /** Returns when the switch is ready. Without {@code logFile}, its log is deleted with its folder. */
    public static StartedSwitch start(Class<?> main, Path file, Optional<Path> logFile)
            throws IOException, InvalidConfiguration, InterruptedException {
        AdminSettings admin = SettingsReader.read(file).node().admin();
        TemporaryFolder folder = TemporaryFolder.make();
        Path log = logFile.orElse(folder.path().resolve("switch.log"));
        Process process;
        try {
            process = new ProcessBuilder(command(main, file))
                    .directory(folder.path().toFile())
                    .redirectError(log.toFile())
                    .start();
        } catch (IOException e) {
            folder.close();
            throw e;
        }
        StartedSwitch started = new StartedSwitch(folder, log, process, admin);
        if (started.awaitReady()) return started;
        try (started) {
            throw new IOException("The scenario's switch did not start.\n" + started.endOfLog());
        }
    }

    /** The switch gets this JVM's properties and tuning, but not the small young generation of the generator. */
    private static List<String> command(Class<?> main, Path file) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+ExitOnOutOfMemoryError", "-Dio.netty.leakDetection.level=disabled"));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.matches("-(D|XX:|Xmx|Xlog:cds).*"))
                .forEach(command::add);
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(joining(File.pathSeparator));
        command.addAll(List.of("-cp", classPath, main.getName(), "run", OPTION, "--config=" + file.toAbsolutePath()));
        return command;
    }

    private boolean awaitReady() throws InterruptedException {
        try {
            return CompletableFuture.supplyAsync(
                            () -> process.inputReader(UTF_8).lines().anyMatch(READY::equals))
                    .get(START_S, SECONDS);
        } catch (ExecutionException | TimeoutException notReady) {
            return false;
        }
    }

    /** The switch's working folder, in which relative device paths start. */
    public Path folder() {
        return folder.path();
    }

    public ApiClient client() {
        Optional<Secret> token = admin.tokens().stream()
                .filter(any -> !admin.trustLoopback())
                .map(AdminSettings.Token::secret)
                .findFirst();
        return new ApiClient(URI.create(admin.url()), token, Optional.empty());
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public String endOfLog() throws IOException {
        Deque<String> last = new ArrayDeque<>();
        try (Stream<String> lines = Files.lines(log)) {
            lines.forEach(line -> {
                if (last.size() == QUOTED_LINES) last.remove();
                last.add(line);
            });
        }
        return String.join("\n", last);
    }

    @Override
    public void close() throws IOException {
        try (folder) {
            process.getOutputStream().close();
            if (!process.waitFor(STOP_S, SECONDS)) process.destroyForcibly().waitFor(STOP_S, SECONDS);
        } catch (InterruptedException e) {
            process.destroyForcibly();
            Thread.currentThread().interrupt();
        }
    }
}
