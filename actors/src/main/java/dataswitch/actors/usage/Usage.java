package dataswitch.actors.usage;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.ledger.Gauges;
import dataswitch.actors.store.Database;
import dataswitch.actors.store.NodeFiles;
import dataswitch.config.NodeSettings;
import dataswitch.config.UsageSettings;
import dataswitch.protocol.Words;
import dataswitch.streams.FailureListener;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.ToLongFunction;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's count of usage. It is added to the database every second, and waits in memory for as long as the
 * database is away. With PostgreSQL all nodes add to the same rows.
 */
public final class Usage {
    private static final Logger LOG = LoggerFactory.getLogger(Usage.class);
    private static final long CLOSE_TIME_S = 8;

    /** Shorter than a node waits for another, so that the unsaved counts still get through. */
    private static final long READ_TIME_S = 5;

    /** {@code whole} is false if the database could not be read, so that only unsaved counts are in the rows. */
    public record Rows(List<UsageQuery.Row> rows, List<LastSave> lastSaves, boolean whole) {}

    /** When a run of a node last saved. If the run has ended, what it counted after that is lost. */
    public record LastSave(String node, long run, long atMs) {}

    /** The month's totals of the accounts that have quotas, as they were in the database at the last commit. */
    private record SavedTotals(YearMonth month, Map<Account, Amounts> byAccount) {}

    private final Database database;
    private final boolean isShared;
    private final InstantSource clock;
    private final String node;
    private final long run;
    private final Meters meters;
    private final Quotas quotas;
    private final PeerHistory peers = new PeerHistory();
    private final UnsavedUsage unsaved = new UnsavedUsage();
    private UsageSettings settings = UsageSettings.DEFAULT;
    private SavedTotals saved;
    private CompletableFuture<Done> saving = CompletableFuture.completedFuture(Done.done());
    private volatile boolean failing;
    private @Nullable YearMonth purgedIn;

    /** {@code run} is a random number that is new each time the node starts. */
    public Usage(
            NodeSettings node,
            long run,
            NodeFiles files,
            KnownGateways gateways,
            InstantSource clock,
            PrometheusRegistry registry,
            FailureListener failures) {
        this.database = Database.ofUsage(files, failures);
        this.isShared = node.store().isPostgres();
        this.node = node.name();
        this.run = run;
        this.clock = clock;
        this.meters = new Meters(gateways);
        this.quotas = new Quotas(meters, gateways);
        this.saved = new SavedTotals(YearMonth.from(today()), Map.of());
        Gauges.register(
                registry,
                "dataswitch_usage_up",
                "0 while usage cannot be saved, and is only in memory.",
                () -> failing ? 0 : 1);
        GaugeWithCallback.builder()
                .name("dataswitch_quota_used")
                .help("What counts against a quota this month.")
                .labelNames("application", "gateway")
                .callback(out -> readQuotas(out, Quotas.Use::used))
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_quota_limit")
                .help("A quota's monthly limit.")
                .labelNames("application", "gateway")
                .callback(out -> readQuotas(out, use -> use.quota().limit()))
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_quota_warning")
                .help("1 once a quota has reached its warn-at.")
                .labelNames("application", "gateway")
                .callback(out -> readQuotas(out, use -> use.level() == Quotas.Level.OK ? 0 : 1))
                .register(registry);
    }

    private void readQuotas(GaugeWithCallback.Callback out, ToLongFunction<Quotas.Use> figure) {
        quotas.uses()
                .forEach(use -> out.call(
                        (double) figure.applyAsLong(use),
                        use.quota().application(),
                        String.valueOf(use.quota().gatewayId())));
    }

    public TelegramListener listener() {
        return meters;
    }

    public Quotas quotas() {
        return quotas;
    }

    public PeerHistory peers() {
        return peers;
    }

    /** Completes when the quotas know what has been used so far. */
    public synchronized CompletableFuture<Done> configure(UsageSettings reloaded) {
        settings = reloaded;
        collect();
        return reloaded.quotas().isEmpty() ? CompletableFuture.completedFuture(Done.done()) : flush();
    }

    /** Call it at least once a second. It does not block. */
    public synchronized void tick() {
        collect();
        boolean readsTotals = !settings.quotas().isEmpty() && (isShared || failing);
        boolean savesPeers = !isShared && peers.isDue(clock.millis());
        if (saving.isDone() && (!unsaved.isEmpty() || ((readsTotals || savesPeers) && database.exists()))) {
            saving = flush();
        }
    }

    /** Completes when all that has been counted until now is in the database. */
    public synchronized CompletableFuture<Done> flush() {
        collect();
        if (unsaved.isEmpty() && !database.exists()) return CompletableFuture.completedFuture(Done.done());
        return database.write(connection -> {
                    // A batch that has failed goes first, and by itself.
                    if (failing) saveNextBatch(connection);
                    saveNextBatch(connection);
                    return Done.done();
                })
                .whenComplete((done, failure) -> failing = failure != null);
    }

    private void collect() {
        LocalDate today = today();
        meters.all().forEach(meter -> unsaved.collect(meter, today));
        if (settings.quotas().isEmpty() && quotas.isEmpty()) return;
        YearMonth month = YearMonth.from(today);
        Map<Account, Amounts> totals = new HashMap<>(saved.month.equals(month) ? saved.byAccount : Map.of());
        unsaved.rows(UsageQuery.ofDays(month, "", Integer.MAX_VALUE))
                .forEach(row -> totals.merge(row.key().account(), row.amounts(), Amounts::plus));
        quotas.update(
                settings.quotas(),
                month,
                meter -> totals.getOrDefault(meter.account(), Amounts.ZERO).minus(meter.collected()));
    }

    private LocalDate today() {
        return LocalDate.ofInstant(clock.instant(), settings.zone());
    }

    private void saveNextBatch(Connection connection) throws SQLException {
        UnsavedUsage.Batch batch;
        UsageSettings current;
        YearMonth month;
        synchronized (this) {
            batch = unsaved.nextBatch();
            current = settings;
            month = YearMonth.from(today());
        }
        UsageTable table = new UsageTable(connection);
        if (!batch.rows().isEmpty()) {
            table.addOnce(new LastSave(node, run, clock.millis()), batch.serial(), batch.rows());
        }
        if (!month.equals(purgedIn)) table.deleteBefore(month.minusYears(current.keepYears()));
        if (!isShared && peers.isDue(clock.millis())) peers.synchronize(connection, clock.millis());
        Map<Account, Amounts> totals = new HashMap<>();
        for (UsageSettings.Quota quota : current.quotas()) {
            Account account = Account.sentBy(quota.application(), quota.gatewayId());
            totals.put(account, table.totalOf(account, month));
        }
        connection.commit();
        purgedIn = month;
        synchronized (this) {
            unsaved.onSaved();
            saved = new SavedTotals(month, totals);
            if (!totals.isEmpty()) collect(); // Brings the quotas up to date.
        }
    }

    /** Call {@link #flush} first. If that has failed, the rows include what is only in this node's memory. */
    public CompletableFuture<Rows> rows(UsageQuery query) {
        CompletableFuture<Rows> stored = database.exists()
                ? database.read(connection ->
                        new Rows(new UsageTable(connection).rows(query), new UsageTable(connection).lastSaves(), true))
                : CompletableFuture.completedFuture(new Rows(List.of(), List.of(), true));
        return stored.orTimeout(READ_TIME_S, SECONDS)
                .exceptionally(failure -> new Rows(List.of(), List.of(), false))
                .thenApply(read -> {
                    List<UsageQuery.Row> all = new ArrayList<>(read.rows);
                    synchronized (this) {
                        if (failing) unsaved.rows(query).forEach(all::add);
                    }
                    return new Rows(query.sum(all.stream()), read.lastSaves, read.whole);
                });
    }

    /** Saves what is left. Call it when nothing more can happen to any telegram. */
    public CompletionStage<Void> close() {
        return database.retryingOnce(this::flush)
                .thenCompose(done -> !database.exists()
                        ? CompletableFuture.completedFuture(done)
                        : database.write(connection -> {
                            new UsageTable(connection).onCleanStop(run);
                            return done;
                        }))
                .orTimeout(CLOSE_TIME_S, SECONDS)
                .handle((done, failure) -> {
                    logUnsaved();
                    return database.close();
                })
                .thenCompose(closed -> closed);
    }

    /** The totals are few, and a bill can be corrected from them. */
    private synchronized void logUnsaved() {
        unsaved.rows(new UsageQuery(UsageKey.before(""), "9999", "", "", Integer.MAX_VALUE))
                .filter(row -> row.key().subscriber().isEmpty())
                .forEach(row -> LOG.warn(
                        "usage was not saved: {}, application {}, gateway {} {}, {}: {} telegrams, {} parts, {} bytes",
                        row.key().period(),
                        row.key().account().application(),
                        row.key().account().gatewayId(),
                        Words.of(row.key().account().direction()),
                        Words.of(row.key().account().kind()),
                        row.amounts().telegrams(),
                        row.amounts().parts(),
                        row.amounts().bytes()));
    }
}
