package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.loadtest.endpoint.TelegramSender;
import dataswitch.loadtest.endpoint.TestEndpoints;
import dataswitch.loadtest.load.LoadReport;
import dataswitch.loadtest.load.Outcomes;
import dataswitch.loadtest.load.Thresholds;
import dataswitch.loadtest.load.TrialResult;
import dataswitch.loadtest.replay.AddressMapper;
import dataswitch.loadtest.replay.AddressMapping;
import dataswitch.loadtest.replay.CaptureSummary;
import dataswitch.loadtest.replay.OutcomeTally;
import dataswitch.loadtest.replay.Player;
import dataswitch.loadtest.replay.ReplayPlan;
import dataswitch.loadtest.replay.ReplaySchedule;
import dataswitch.loadtest.replay.Target;
import dataswitch.loadtest.replay.TrafficSelector;
import dataswitch.loadtest.replay.source.Playlist;
import dataswitch.loadtest.replay.source.ReadError;
import dataswitch.loadtest.replay.source.SkipCounter;
import dataswitch.loadtest.replay.source.TelegramReader;
import dataswitch.node.client.ApiClient;
import dataswitch.node.http.Csv;
import dataswitch.node.replay.Isolation;
import dataswitch.node.replay.JournalFollower;
import dataswitch.protocol.IpAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code replay}. */
@Command(
        name = "replay",
        header = "Plays recordings and pcap or pcapng files to a switch.",
        description = {
            "The addresses of senders and in headers are replaced by stand-ins. With --admin, it says what became of"
                    + " the telegrams. Exits with 1 if a threshold is missed, a file is damaged, a telegram could"
                    + " not be sent, or none was played.",
            "%n  dataswitch replay data/recordings --to 'udp 127.0.0.1:6400' --speed 10%n"
        })
final class ReplayCommand extends Subcommand {
    private static final Duration NOTABLE_LAG = Duration.ofMillis(250);
    private static final int MAX_LISTED = 40;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "Files or folders, which are played in time order.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--list", description = "Show what the files hold, and send nothing.")
    private boolean list;

    @Mixin
    private ReplayOptions options = new ReplayOptions();

    @Option(names = "--for", paramLabel = "TIME", description = "Stop after this long.")
    private Duration limit = Duration.ofDays(36_500);

    @Option(names = "--save-map", paramLabel = "FILE", description = "Write each address and its stand-in as CSV.")
    private @Nullable Path mapFile;

    @Mixin
    private ReplayTestOptions test = new ReplayTestOptions();

    private final SkipCounter skips = new SkipCounter();
    private volatile boolean stopped;
    private boolean damaged;

    @Override
    public Integer call() throws IOException, InvalidConfiguration, InterruptedException {
        if (list) return list();
        List<Target> targets = options.targets(this);
        ReplaySchedule schedule = options.schedule(this);
        List<AddressMapping> mappings = options.mappings(this);
        Playlist playlist = new Playlist(files, this::printError);
        CaptureSummary summary =
                CaptureSummary.of(playlist, CaptureSummary.SAMPLE_ITEMS, new SkipCounter(), error -> {});
        TrafficSelector selector = select(targets, summary);
        ApiClient client = test.client(this, options.keepsNumbers()).orElse(null);
        JournalFollower follower = client == null ? null : new JournalFollower(client, targets);
        AddressMapper addressMapper = new AddressMapper(
                mappings,
                options.services(summary, follower == null ? Map.of() : follower.services()),
                options.keepsNumbers());
        Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        try (TestEndpoints testEndpoints = new TestEndpoints();
                TelegramReader reader = new TelegramReader(playlist, selector, skips, this::printError)) {
            Map<Target, TelegramSender> senders = new HashMap<>();
            for (Target target : targets) senders.put(target, testEndpoints.sender(target.testEndpoint()));
            if (options.keepsNumbers()) Isolation.require(requireNonNull(client), targets, testEndpoints);
            Signals.onStop(() -> stopped = true);
            Player.Clock clock = new Player.Clock(System::nanoTime, LockSupport::parkNanos, () -> stopped);
            Player player = new Player(senders, selector, schedule, addressMapper, clock);
            try {
                player.play(reader, limit);
            } finally {
                summarize(player.progress(), addressMapper);
            }
            Player.Progress progress = player.progress();
            if (mapFile != null) save(mapFile, csv(addressMapper));
            if (follower == null) {
                out().println("what became of them is not known: add --admin to follow them in the switch");
                return faults(progress).isEmpty() ? Main.OK : Main.FAILED;
            }
            // The simulators stay up meanwhile, to take the deliveries. After Ctrl-C the journal is read once.
            OutcomeTally tally = follower.follow(player.played(), player.startNs(), test.patience(), () -> stopped);
            out().println();
            return test.reports().publish(report(started, progress, tally), this) ? Main.OK : Main.FAILED;
        }
    }

    /** What fails a replay, also without thresholds. */
    private List<Thresholds.Check> faults(Player.Progress progress) {
        List<Thresholds.Check> faults = new ArrayList<>();
        if (damaged) faults.add(new Thresholds.Check("files", "intact", "damaged", false));
        if (progress.played() == 0) faults.add(new Thresholds.Check("played", "at least 1", "0", false));
        if (progress.failed() > 0) {
            faults.add(new Thresholds.Check("not taken", "0", String.valueOf(progress.failed()), false));
        }
        return faults;
    }

    private LoadReport report(Instant started, Player.Progress progress, OutcomeTally tally) {
        List<String> ownLimits = hasLagged(progress)
                ? List.of("it fell behind by up to " + progress.lag().toMillis() + " ms")
                : List.of();
        TrialResult result = tally.result(progress.elapsed(), ownLimits);
        Outcomes outcomes = tally.outcomes();
        List<Thresholds.Check> checks = new ArrayList<>(test.thresholds(this).check(result, outcomes));
        if (stopped && !checks.isEmpty()) {
            checks.add(new Thresholds.Check("duration", "all of it", "interrupted", false));
        }
        checks.addAll(faults(progress));
        Map<String, String> flows = new LinkedHashMap<>();
        result.flows().forEach((service, figures) -> flows.put(service, figures.sent() + " recorded telegrams"));
        boolean passed = checks.stream().allMatch(Thresholds.Check::met);
        return new LoadReport(
                started.toString(),
                passed,
                checks,
                ownLimits,
                flows,
                List.of(),
                result,
                LoadReport.REPLAY,
                options.setup(),
                null,
                null,
                outcomes);
    }

    private boolean hasLagged(Player.Progress progress) {
        return !options.isFlatOut() && progress.lag().compareTo(NOTABLE_LAG) > 0;
    }

    private TrafficSelector select(List<Target> targets, CaptureSummary summary) {
        ReplayPlan plan;
        try {
            plan = new ReplayPlan(targets, summary);
        } catch (IllegalArgumentException e) {
            throw misuse("--to " + e.getMessage() + ".");
        }
        Set<IpAddress> switches = options.switches(this);
        if (switches.isEmpty()) {
            switches = summary.switchAddresses(recordedPort -> plan.targetOf(recordedPort) != null);
            printGuessedSwitch(switches);
        }
        plan.targets()
                .forEach((recordedPort, target) -> err().println("playing " + recordedPort + " to " + target.text()
                        + (target.keepsSendersApart() ? "" : ", all from one address of this machine")));
        return new TrafficSelector(plan, switches, skips);
    }

    private void printGuessedSwitch(Set<IpAddress> guessed) {
        if (!guessed.isEmpty()) {
            err().println("taking " + guessed + " for the captured switch; --switch overrides that");
        }
    }

    private void printError(ReadError error) {
        damaged |= error.isDamage();
        err().println(error.text());
    }

    private void summarize(Player.Progress progress, AddressMapper addressMapper) {
        double seconds = (double) progress.elapsed().toNanos() / 1e9;
        out().printf(
                        Locale.ROOT,
                        "played %d telegrams in %.1f s (%.0f a second), with %d stand-in addresses%n",
                        progress.played(),
                        seconds,
                        (double) progress.played() / Math.max(seconds, 1e-3),
                        addressMapper.table().size());
        if (addressMapper.replaced() > 0) {
            out().println("replaced " + addressMapper.replaced()
                    + " addresses; the switch drops the telegrams of stand-ins that are"
                    + " not among its subscribers (see --map"
                    + (options.keepsNumbers() ? ")" : " and --keep-numbers)"));
        }
        if (progress.failed() > 0) {
            out().println("failed " + progress.failed()
                    + " of them: the target refused them or was not there, or they did not fit it");
        }
        if (hasLagged(progress)) {
            out().println("fell behind the pace by up to " + progress.lag().toMillis() + " ms");
        }
        printSkips();
    }

    private void printSkips() {
        skips.counts().forEach((reason, count) -> out().println("skipped " + count + ": " + reason));
    }

    private int list() throws IOException {
        Playlist playlist = new Playlist(files, this::printError);
        Set<IpAddress> switches = options.switches(this);
        if (switches.isEmpty()) {
            CaptureSummary sample =
                    CaptureSummary.of(playlist, CaptureSummary.SAMPLE_ITEMS, new SkipCounter(), error -> {});
            switches.addAll(sample.switchAddresses(recordedPort -> false));
            // Traffic without headers, such as a tracker's, has its hub too.
            if (switches.isEmpty()) switches.addAll(sample.switchAddresses(recordedPort -> true));
            printGuessedSwitch(switches);
        }
        CaptureSummary summary = CaptureSummary.of(
                playlist,
                Long.MAX_VALUE,
                (service, receiver) -> TrafficSelector.isArrival(receiver, switches, skips),
                skips,
                this::printError);
        int ports = summary.recordedPorts().size();
        if (ports == 0) {
            out().println("no telegrams");
        } else {
            out().println("from " + summary.first() + " to " + summary.last());
            row("port", "telegrams", "with a header", "bytes");
        }
        summary.recordedPorts().entrySet().stream()
                .sorted(Comparator.comparingLong(it -> -it.getValue().telegrams()))
                .limit(MAX_LISTED)
                .forEach(it -> row(
                        it.getKey(),
                        it.getValue().telegrams(),
                        it.getValue().withHeader(),
                        it.getValue().bytes()));
        if (ports > MAX_LISTED) out().println("and " + (ports - MAX_LISTED) + " quieter ports");

        printSkips();
        return damaged ? Main.FAILED : Main.OK;
    }

    private void row(Object port, Object telegrams, Object withHeader, Object bytes) {
        out().printf(Locale.ROOT, "%-12s %12s %14s %14s%n", port, telegrams, withHeader, bytes);
    }

    private static String csv(AddressMapper addressMapper) {
        StringBuilder text = new StringBuilder("original,fleet,stand-in\n");
        addressMapper
                .table()
                .forEach((original, standIn) ->
                        text.append(Csv.text(original.address().toString()) + "," + (original.fleet() + 1) + ","
                                + Csv.text(standIn.toString()) + "\n"));
        return text.toString();
    }
}
