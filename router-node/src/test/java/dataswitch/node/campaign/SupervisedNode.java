package dataswitch.node.campaign;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.node.campaign.History.Ending;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.NodeProcesses;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/** One node under a supervisor that starts it again, and under a load balancer's probe of {@code /ready}. */
final class SupervisedNode implements AutoCloseable {
    private static final long RESTART_DELAY_MS = 2000;
    private static final int PROBE_TIME_MS = 1000;

    private final int number;
    private final Path folder;
    private final Path launcher;
    private final History history;
    private final ScheduledExecutorService prober = Executors.newSingleThreadScheduledExecutor();
    private final StringBuilder log = new StringBuilder();
    private volatile boolean isReady;
    private LaunchedProcess process;
    private CompletableFuture<Long> endMs;
    private long startMs;
    private long askedMs;
    private Ending asked;
    private long restartDelayMs;
    private boolean isRecorded;
    private boolean isFrozen;

    SupervisedNode(int number, Path folder, Path launcher, History history) throws IOException {
        this.number = number;
        this.folder = folder;
        this.launcher = launcher;
        this.history = history;
        launch();
        prober.scheduleWithFixedDelay(this::probe, 0, 250, MILLISECONDS);
    }

    static int adminPort(int node) {
        return 8080 + node;
    }

    private void launch() throws IOException {
        startMs = System.currentTimeMillis();
        asked = Ending.EXITED;
        restartDelayMs = RESTART_DELAY_MS;
        isRecorded = false;
        isFrozen = false;
        process = new LaunchedProcess(
                folder,
                Map.of("JAVA_OPTS", NodeProcesses.JAVA_OPTIONS),
                launcher.toString(),
                "run",
                "--config",
                "node" + number + ".conf");
        endMs = process.onExit().thenApply(ended -> System.currentTimeMillis());
    }

    private void probe() {
        try (Socket socket = new Socket("127.0.0.1", adminPort(number))) {
            socket.setSoTimeout(PROBE_TIME_MS);
            socket.getOutputStream().write("GET /ready HTTP/1.0\r\n\r\n".getBytes(UTF_8));
            isReady = new String(socket.getInputStream().readAllBytes(), UTF_8).startsWith("200", 9);
        } catch (IOException e) {
            isReady = false;
        }
    }

    boolean isReady() {
        return isReady;
    }

    /** Whether it is ready, and has not been told to end. */
    boolean isSteady() {
        return isReady && asked == Ending.EXITED && !endMs.isDone();
    }

    long startMs() {
        return startMs;
    }

    /** Call it often. It records the end of the process, and starts the next when that is due. */
    void supervise() throws IOException, InterruptedException {
        if (!endMs.isDone()) return;
        if (!isRecorded) {
            isRecorded = true;
            // A signal that comes while the JVM starts ends it with 143.
            Ending ending = asked == Ending.STOPPED && process.exit() == 1 ? Ending.EXITED : asked;
            history.runs.add(new History.Run(
                    number, startMs, asked == Ending.EXITED ? endMs.join() : askedMs, endMs.join(), ending));
            log.append(process.output()).append("It exited with " + process.exit() + ".\n");
        }
        if (System.currentTimeMillis() >= endMs.join() + restartDelayMs) launch();
    }

    void end(Ending how, Duration restartDelay) throws IOException, InterruptedException {
        if (endMs.isDone()) return;
        if (asked == Ending.EXITED) askedMs = System.currentTimeMillis();
        if (asked != Ending.KILLED) asked = how;
        restartDelayMs = restartDelay.toMillis();
        process.trySignal(how == Ending.KILLED ? "KILL" : "TERM");
    }

    void setFrozen(boolean wanted) throws IOException, InterruptedException {
        if (wanted != isFrozen && !endMs.isDone()) process.trySignal(wanted ? "STOP" : "CONT");
        isFrozen = wanted;
    }

    /** Until the JVM has installed its handler, SIGHUP would end it. */
    void reload() throws IOException, InterruptedException {
        if (isSteady()) process.trySignal("HUP");
    }

    String log() throws IOException {
        return log + (isRecorded ? "" : process.output());
    }

    @Override
    public void close() {
        prober.shutdownNow();
        process.close();
    }
}
