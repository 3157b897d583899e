package dataswitch.node.cli;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.load.FleetPlan;
import dataswitch.loadtest.load.LedgerSnapshot;
import dataswitch.loadtest.load.LoadEnvironment;
import dataswitch.loadtest.load.LoadReport;
import dataswitch.loadtest.load.LoadTest;
import dataswitch.loadtest.load.Scenario;
import dataswitch.node.client.ApiClient;
import dataswitch.node.load.LedgerClient;
import dataswitch.node.load.ScenarioReader;
import dataswitch.node.load.StartedSwitch;
import dataswitch.protocol.Endpoint;
import dataswitch.streams.udp.KernelDrops;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code load}. */
@Command(
        name = "load",
        header = "Drives a switch, and accounts for every telegram.",
        description = {
            "Describe one flow with flags, or several in a scenario file. An endpoint is one of "
                    + TestEndpoint.EXAMPLES + ".%n",
            "  dataswitch load --in 'udp 6500' --out 'udp 6501' --rate 20000 --destinations 1000%n",
            "A scenario can also play TETRA fleets and their clients, and start its own switch:%n",
            "  dataswitch load cluster-config/examples/load/busy-hour.conf --duration 2min%n"
        },
        abbreviateSynopsis = true,
        modelTransformer = LoadFlags.class)
final class LoadCommand extends Subcommand implements LoadEnvironment {
    private static final int MAX_UNPRINTED_LINES = 100;

    @Parameters(arity = "0..1", paramLabel = "SCENARIO", description = "A file of flows or of fleets.")
    private @Nullable Path file;

    @Mixin
    private ReportOptions reports = new ReportOptions();

    @Option(names = "--beyond-loopback", description = "Allow endpoints and destinations that are not on this machine.")
    private boolean beyondLoopback;

    @Option(names = "--quiet", description = "Show no progress.")
    private boolean quiet;

    @Option(names = "--no-start", description = "Test the switch at --admin, and not the one that the scenario names.")
    private boolean noStart;

    @Option(names = "--switch-log", paramLabel = "FILE", description = "Keep the log of the switch that is started.")
    private @Nullable Path switchLog;

    @Mixin
    private AdminOptions admin = new AdminOptions();

    /** Prints on its own thread, so that a slow or paused terminal does not delay the load. */
    private final ExecutorService printer = new ThreadPoolExecutor(
            1, 1, 0, SECONDS, new ArrayBlockingQueue<>(MAX_UNPRINTED_LINES), new ThreadPoolExecutor.DiscardPolicy());

    private @Nullable ApiClient client;
    private @Nullable StartedSwitch started;
    private volatile boolean interrupted;

    @Override
    public Integer call() throws IOException, InvalidConfiguration, InterruptedException {
        Set<String> ofAFlow = LoadFlags.ofAFlow(spec()).keySet();
        if (file == null && !ofAFlow.contains("in")) throw misuse("Give a scenario file, or an endpoint with --in.");
        if (file != null && !ofAFlow.isEmpty()) {
            throw misuse("With a scenario, " + String.join(" and ", ofAFlow) + " belongs in one of its flows.");
        }
        Scenario scenario =
                ScenarioReader.read(Optional.ofNullable(file), LoadFlags.all(spec()), beyondLoopback, !noStart);
        Optional<Path> switchFile = scenario.fleets().flatMap(FleetPlan::switchFile);
        if (switchFile.isPresent() && spec().commandLine().getParseResult().hasMatchedOption("--admin")) {
            throw misuse("The scenario starts its own switch. To test the switch at --admin, add --no-start.");
        }
        if (switchFile.isEmpty() && switchLog != null) {
            throw misuse("--switch-log needs a scenario that starts a switch.");
        }
        if (switchFile.isEmpty()) client = admin.client(this);
        if (switchLog != null) save(switchLog, "");
        reports.prepare(this);
        Signals.onStop(() -> interrupted = true);
        LoadReport report;
        try {
            report = switchFile.isPresent() ? runWithSwitch(scenario, switchFile.get()) : LoadTest.run(scenario, this);
        } finally {
            printer.shutdown();
            if (!printer.awaitTermination(1, SECONDS)) printer.shutdownNow();
        }
        return reports.publish(report, this) ? Main.OK : Main.FAILED;
    }

    private LoadReport runWithSwitch(Scenario scenario, Path switchFile)
            throws IOException, InvalidConfiguration, InterruptedException {
        progress("Starting the switch of " + switchFile + ".");
        try (StartedSwitch own = StartedSwitch.start(Main.class, switchFile, Optional.ofNullable(switchLog))) {
            started = own;
            client = own.client();
            progress("Its console is at " + client.base() + "/");
            try {
                return LoadTest.run(scenario, this);
            } finally {
                if (!own.isAlive()) err().println("The switch ended during the test.\n" + own.endOfLog());
            }
        }
    }

    @Override
    public Path deviceFolder() {
        return started == null ? LoadEnvironment.super.deviceFolder() : started.folder();
    }

    @Override
    public Optional<LedgerSnapshot> ledger() {
        try {
            return client == null ? Optional.empty() : Optional.of(LedgerClient.read(client));
        } catch (IOException e) {
            err().println("The ledger cannot be compared. " + e.getMessage());
            client = null;
            return Optional.empty();
        }
    }

    @Override
    public Map<Endpoint, Long> kernelDrops() {
        return KernelDrops.bySocket();
    }

    @Override
    public void progress(String line) {
        if (!quiet) printer.execute(() -> err().println(line));
    }

    @Override
    public boolean isInterrupted() {
        return interrupted || (started != null && !started.isAlive());
    }
}
