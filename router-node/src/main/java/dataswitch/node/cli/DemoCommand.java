package dataswitch.node.cli;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.demo.ClusterDemo;
import dataswitch.node.demo.Demo;
import dataswitch.node.demo.RunningDemo;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code demo}. */
@Command(
        name = "demo",
        header = "Runs a switch with simulated peers, and shows their telegrams being routed.",
        description = "It needs no configuration and uses only 127.0.0.1. It runs until Ctrl-C.")
final class DemoCommand extends Subcommand {
    @Option(
            names = "--for",
            paramLabel = "TIME",
            description = "Stop this long after the tour, such as 10s. 0s stops at once.")
    private Duration time = Duration.ofDays(365);

    @Option(
            names = "--nodes",
            paramLabel = "N",
            description = "Run a cluster of 2 to 5 nodes instead of one. This takes Linux.")
    private int nodes = 1;

    @Option(
            names = "--tiles",
            paramLabel = "ADDRESS",
            description =
                    "In place of the made-up town: a PMTiles or MBTiles file, or a tile server with {z}, {x} and {y}.")
    private String tiles = "";

    /** The tour prints what happens, so the log would only repeat it. */
    static void quietenLog() {
        System.getProperties().putIfAbsent("dataswitch.log-level", "ERROR");
        System.getProperties().putIfAbsent("dataswitch.library-log-level", "ERROR");
    }

    @Override
    public Integer call() throws IOException, InvalidConfiguration, InterruptedException {
        if (nodes < 1 || nodes > 5) throw misuse("--nodes must be from 1 to 5.");
        quietenLog();
        CountDownLatch stop = new CountDownLatch(1);
        Signals.onStop(stop::countDown);
        try (RunningDemo demo = nodes == 1 ? Demo.start(out(), tiles) : ClusterDemo.start(out(), nodes)) {
            demo.tour();
            if (!time.isZero()) demo.keepRunning();
            long deadlineNs = System.nanoTime() + time.toNanos();
            while (System.nanoTime() - deadlineNs < 0 && !out().checkError() && !stop.await(50, MILLISECONDS)) {
                demo.poll();
            }
        }
        return Main.OK;
    }
}
