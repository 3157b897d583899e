package dataswitch.node.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import picocli.CommandLine.Option;

/** The base of the simulator commands: it reads the lines that the user types, until it is time to stop. */
abstract class SimulatorConsole extends Subcommand {
    /** Runs the command on one line. Returns false if there is no such command. */
    @FunctionalInterface
    interface LineHandler {
        boolean execute(String line) throws IOException;
    }

    @Option(names = "--for", paramLabel = "TIME", description = "Stop after this long. Otherwise it runs until Ctrl-C.")
    private Duration time = Duration.ofDays(36_500);

    /** Reads commands until the time is up or a signal comes. The end of the input does not stop the simulator. */
    final Integer runConsole(String banner, LineHandler handler) throws InterruptedException {
        Semaphore stop = new Semaphore(0);
        Signals.onStop(stop::release);
        err().println(banner);
        Thread reader = new Thread(
                () -> new BufferedReader(new InputStreamReader(System.in, UTF_8))
                        .lines()
                        .forEach(line -> onLine(line.strip(), handler)),
                "simulator-console");
        reader.setDaemon(true);
        reader.start();
        if (stop.tryAcquire(time.toNanos(), NANOSECONDS)) err().println("stopped");
        return Main.OK;
    }

    private void onLine(String line, LineHandler handler) {
        try {
            if (line.isEmpty() || handler.execute(line)) return;
            if (!line.equalsIgnoreCase("help")) err().println("No such order: " + line + ".");
            err().println(spec().commandLine().getHelp().description().stripTrailing());
        } catch (IOException | IllegalArgumentException e) {
            err().println(e.getMessage());
        }
    }
}
