package dataswitch.node.cli;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.Node;
import dataswitch.node.load.StartedSwitch;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code run}. Signal handlers only wake the main thread, which does all starting, reloading and stopping in turn. */
@Command(
        name = "run",
        header = "Runs a node.",
        description = {
            "SIGHUP reloads the file; a faulty one is refused whole and the old one stays in force.",
            "SIGTERM stops listening, delivers what waits, and exits with 0. The log goes to standard error."
        })
final class RunCommand extends Subcommand {
    @Mixin
    private ConfigOption config = new ConfigOption();

    @Option(
            names = "--found-cluster",
            description = "If no cluster answers, found one without a majority of the seeds or the arbiter."
                    + " Use it only when the other nodes are known to be off.")
    private boolean foundsByForce;

    @Option(names = StartedSwitch.OPTION, hidden = true)
    private boolean isForLoad;

    private final Semaphore wakeUp = new Semaphore(0);
    private volatile boolean stopWanted;

    @Override
    public Integer call() throws InvalidConfiguration, InterruptedException {
        Signals.onStop(this::requestStop);
        boolean canReload = Signals.on("HUP", wakeUp::release);
        // Logging is slow to start, so the signal handlers are installed first.
        Logger log = LoggerFactory.getLogger(RunCommand.class);
        if (!canReload) log.warn("SIGHUP is ignored in this process, so it cannot reload");
        CollectorWatch.start();
        if (isForLoad) stopWithInput();
        try (Node node = Node.start(config.file(), foundsByForce, () -> stopWanted)) {
            node.stopped().thenRun(wakeUp::release);
            Signals.onStop(() -> {
                node.announceStop();
                requestStop();
            });
            if (isForLoad) {
                // Ctrl-C reaches the load test too, which needs the switch until it has read the ledger.
                Signals.on("INT", () -> {});
                out().println(StartedSwitch.READY);
            }
            if (serve(node)) return Main.OK;
            log.error(
                    node.isDowned()
                            ? "the node has stopped by itself, as it does when its cluster has downed it."
                                    + " Start it again."
                            : "the node stops, because a part of it has failed. Start it again.");
            return Main.FAILED;
        }
    }

    private void stopWithInput() {
        Thread reader = new Thread(
                () -> {
                    try {
                        System.in.transferTo(OutputStream.nullOutputStream());
                    } catch (IOException closed) {
                        // The load test has gone, which is what this thread waits for.
                    }
                    requestStop();
                },
                "dataswitch-input");
        reader.setDaemon(true);
        reader.start();
    }

    private void requestStop() {
        stopWanted = true;
        wakeUp.release();
    }

    /** Reloads on each SIGHUP. Returns true if a signal asked for a stop, and false if the node cannot go on. */
    private boolean serve(Node node) throws InterruptedException {
        while (true) {
            boolean isSignal = wakeUp.tryAcquire(1, SECONDS);
            if (isSignal) wakeUp.drainPermits();
            if (stopWanted) return true;
            if (node.isDowned() || !node.isAlive()) return false;
            if (isSignal) node.reloadOnSignal();
        }
    }
}
