package dataswitch.node.cli;

import dataswitch.loadtest.endpoint.TelegramSender;
import dataswitch.loadtest.endpoint.TestEndpoints;
import dataswitch.loadtest.replay.AddressMapper;
import dataswitch.loadtest.replay.AddressMapping;
import dataswitch.loadtest.replay.CaptureSummary;
import dataswitch.loadtest.replay.Player;
import dataswitch.loadtest.replay.ReplayPlan;
import dataswitch.loadtest.replay.ReplaySchedule;
import dataswitch.loadtest.replay.Target;
import dataswitch.loadtest.replay.TrafficSelector;
import dataswitch.loadtest.replay.source.Playlist;
import dataswitch.loadtest.replay.source.ReadError;
import dataswitch.loadtest.replay.source.SkipCounter;
import dataswitch.loadtest.replay.source.TelegramReader;
import dataswitch.node.http.Csv;
import dataswitch.protocol.IpAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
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
            "The addresses of senders and in headers are replaced by stand-ins. Exits with 1 if a file is damaged, a"
                    + " telegram could not be sent, or none was played.",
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

    private final SkipCounter skips = new SkipCounter();
    private volatile boolean stopped;
    private boolean damaged;

    @Override
    public Integer call() throws IOException {
        if (list) return list();
        List<Target> targets = options.targets(this);
        ReplaySchedule schedule = options.schedule(this);
        List<AddressMapping> mappings = options.mappings(this);
        Playlist playlist = new Playlist(files, this::printError);
        CaptureSummary summary =
                CaptureSummary.of(playlist, CaptureSummary.SAMPLE_ITEMS, new SkipCounter(), error -> {});
        TrafficSelector selector = select(targets, summary);
        AddressMapper addressMapper = new AddressMapper(mappings, options.services(summary));
        try (TestEndpoints testEndpoints = new TestEndpoints();
                TelegramReader reader = new TelegramReader(playlist, selector, skips, this::printError)) {
            Map<Target, TelegramSender> senders = new HashMap<>();
            for (Target target : targets) senders.put(target, testEndpoints.sender(target.testEndpoint()));
            Signals.onStop(() -> stopped = true);
            Player.Clock clock = new Player.Clock(System::nanoTime, LockSupport::parkNanos, () -> stopped);
            Player player = new Player(senders, selector, schedule, addressMapper, clock);
            try {
                player.play(reader, limit);
            } finally {
                summarize(player.progress(), addressMapper);
            }
            if (mapFile != null) save(mapFile, csv(addressMapper));
            return damaged
                            || player.progress().played() == 0
                            || player.progress().failed() > 0
                    ? Main.FAILED
                    : Main.OK;
        }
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
        if (progress.failed() > 0) {
            out().println("failed " + progress.failed()
                    + " of them: the target refused them or was not there, or they were too long for it");
        }
        if (!options.isFlatOut() && progress.lag().compareTo(NOTABLE_LAG) > 0) {
            out().println("fell behind the pace by up to " + progress.lag().toMillis() + " ms");
        }
        printSkips();
    }

    private void printSkips() {
        skips.counts().forEach((reason, count) -> out().println("skipped " + count + ": " + reason));
    }

    private int list() throws IOException {
        CaptureSummary summary =
                CaptureSummary.of(new Playlist(files, this::printError), Long.MAX_VALUE, skips, this::printError);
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
        printGuessedSwitch(summary.switchAddresses(recordedPort -> false));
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
