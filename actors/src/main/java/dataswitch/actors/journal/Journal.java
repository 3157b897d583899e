package dataswitch.actors.journal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.ledger.Gauges;
import dataswitch.actors.store.Database;
import dataswitch.actors.store.NodeFiles;
import dataswitch.actors.telegram.WallClock;
import dataswitch.config.JournalSettings;
import dataswitch.config.NodeSettings;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.CopyId;
import dataswitch.streams.FailureListener;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/**
 * This node's part of the journal. Steps are collected in blocks by the threads that switch telegrams, and written in
 * the background. With PostgreSQL all nodes share the tables, and a read sees the parts of all of them.
 */
public final class Journal {
    private static final long MAX_UNWRITTEN_BYTES = 32 << 20;

    /** Compression takes too long for a busy node, whose steps are mostly the short ones of UDP and TCP anyway. */
    private static final int MAX_COMPRESSED_BYTES_PER_WRITE = 64 << 10;

    private static final long SCAN_TIME_NS = SECONDS.toNanos(2);

    /** Steps are queued for writing at least this often. */
    private static final long FLUSH_MS = 1000;

    private final Database database;
    private final String node;
    private final long run;
    private final long startMs;
    private final WallClock clock;
    private final UnwrittenBlocks unwritten;
    private final JournalRecorder recorder;
    private final Retention retention;
    private final RunMarker marker;
    private final TokenFilter filter = new TokenFilter();
    private volatile JournalSettings settings = JournalSettings.OFF;
    private volatile long writtenUpToMs;
    private volatile boolean isConfigured;
    private volatile boolean failing;
    private volatile boolean hasWritten;
    private boolean mayMarkRun = true;
    private CompletableFuture<Done> writing = CompletableFuture.completedFuture(Done.done());

    /** What the journal keeps of a time range, and what is missing in it. */
    public record Coverage(long keptSinceMs, List<Gap> gaps) {}

    /** {@code run} is a random number that is new each time the node starts. */
    public Journal(
            NodeSettings nodeSettings,
            long run,
            NodeFiles files,
            KnownGateways gateways,
            WallClock clock,
            PrometheusRegistry registry,
            FailureListener failures) {
        this.database = Database.ofJournal(files, failures);
        this.node = nodeSettings.name();
        this.clock = clock;
        this.unwritten = new UnwrittenBlocks(Math.min(MAX_UNWRITTEN_BYTES, nodeSettings.memoryBytes() / 8));
        this.recorder = new JournalRecorder(gateways, clock, unwritten);
        this.retention = new Retention(files, nodeSettings.store().isPostgres());
        this.marker = new RunMarker(files.ownFile("journal-run"));
        this.run = run;
        this.startMs = clock.nowEpochMs();
        this.writtenUpToMs = startMs;
        registerMetrics(registry);
    }

    private void registerMetrics(PrometheusRegistry registry) {
        Gauges.register(
                registry, "dataswitch_journal_up", "0 while the journal cannot be written.", () -> failing ? 0 : 1);
        Gauges.register(
                registry,
                "dataswitch_journal_used_bytes",
                "What the journal holds, as its limit counts it.",
                retention::usedBytes);
        Gauges.register(
                registry,
                "dataswitch_journal_unwritten_bytes",
                "Memory of the steps that wait to be written.",
                unwritten::bytes);
        CounterWithCallback.builder()
                .name("dataswitch_journal_lost_steps_total")
                .help("Steps that the journal has left out, because it could not write them in time.")
                .callback(out -> out.call((double) unwritten.lostSteps()))
                .register(registry);
    }

    public TelegramListener listener() {
        return recorder;
    }

    public void configure(JournalSettings reloaded) {
        if (reloaded.keep().isEmpty()) recorder.openBlocks().forEach(OpenBlocks::closeAll);
        settings = reloaded;
        isConfigured = true;
        recorder.configure(reloaded);
        if (database.exists()) markRunOnce();
    }

    /** Only the first call can create the marker. A marker created after the first write would never be deleted. */
    private synchronized void markRunOnce() {
        if (mayMarkRun && settings.keep().isPresent()) marker.createIfAbsent(new RunMarker.Run(run, startMs));
        mayMarkRun = false;
    }

    /** Call it at least once a second. It does not block. */
    public synchronized void tick() {
        long nowMs = queueSteps(writing.isDone() && !failing);
        if (!writing.isDone()) return;
        if (!unwritten.isEmpty() || (isConfigured && retention.isDue(nowMs) && database.exists())) {
            writing = write(nowMs);
        } else writtenUpToMs = nowMs;
    }

    /** Completes when every step until now has been written. */
    public synchronized CompletableFuture<Done> flush() {
        long nowMs = queueSteps(!failing);
        boolean isUpToDate = unwritten.isEmpty() && !failing && (hasWritten || !database.exists());
        return isUpToDate ? CompletableFuture.completedFuture(Done.done()) : write(nowMs);
    }

    /** As {@link #flush}, and no block that is written by then will be written again. For an erasure. */
    public CompletableFuture<Done> flushAndCloseBlocks() {
        recorder.openBlocks().forEach(OpenBlocks::closeAll);
        return flush();
    }

    private long queueSteps(boolean withSmallBlocks) {
        long nowMs = clock.nowEpochMs();
        recorder.openBlocks().forEach(blocks -> blocks.flush(MILLISECONDS.toNanos(nowMs), withSmallBlocks));
        return nowMs;
    }

    private CompletableFuture<Done> write(long queuedMs) {
        markRunOnce();
        return database.write(connection -> writeAll(connection, queuedMs))
                .whenComplete((done, failure) -> failing = failure != null);
    }

    private Done writeAll(Connection connection, long queuedMs) throws SQLException {
        if (failing) queueSteps(true); // Small blocks were left out while they would only have piled up.
        List<Block> blocks = unwritten.all();
        UnwrittenBlocks.Loss loss = unwritten.loss();
        long bytes = blocks.stream().mapToLong(Block::size).sum();
        if (isConfigured) retention.makeRoom(connection, settings, bytes, clock.nowEpochMs());
        new BlockTable(connection).put(run, node, blocks, filter, bytes <= MAX_COMPRESSED_BYTES_PER_WRITE);
        GapTable gaps = new GapTable(connection);
        if (!hasWritten) nameGapsOfEarlierRuns(gaps);
        if (loss != null) gaps.put(loss.serial(), gapOf(loss));
        if (!blocks.isEmpty() || (!hasWritten && settings.keep().isPresent())) {
            gaps.put(GapTable.CRASH_SERIAL, new Gap(node, run, Gap.Cause.CRASH, queuedMs, queuedMs + FLUSH_MS, 0));
        }
        connection.commit();
        if (!hasWritten) marker.delete();
        hasWritten = true;
        unwritten.onWritten(blocks.size(), loss);
        writtenUpToMs = queuedMs;
        return Done.done();
    }

    private void nameGapsOfEarlierRuns(GapTable gaps) throws SQLException {
        Optional<RunMarker.Run> unwrittenRun = marker.read().filter(marked -> marked.id() != run);
        if (unwrittenRun.isPresent()) gaps.putCrashGapOf(node, unwrittenRun.get());
        gaps.endCrashGapsOf(node, run, startMs);
    }

    private Gap gapOf(UnwrittenBlocks.Loss loss) {
        return new Gap(
                node,
                run,
                Gap.Cause.OVERFLOW,
                NANOSECONDS.toMillis(loss.minNs()),
                NANOSECONDS.toMillis(loss.maxNs()) + 1,
                loss.steps());
    }

    /** The gaps that only this node's memory knows of. Ask for them after a {@link #flush} has failed. */
    public List<Gap> unwrittenGaps() {
        Gap untilNow = new Gap(node, run, Gap.Cause.UNWRITTEN, writtenUpToMs, clock.nowEpochMs() + 1, 0);
        UnwrittenBlocks.Loss loss = unwritten.loss();
        return loss == null ? List.of(untilNow) : List.of(untilNow, gapOf(loss));
    }

    public long run() {
        return run;
    }

    /** Searches for about two seconds at most. {@code after} is null for the first page. */
    public CompletableFuture<Candidates> find(JournalQuery query, @Nullable CopyId after, int limit) {
        long deadlineNs = clock.nowNs() + SCAN_TIME_NS;
        return read(
                Candidates.NONE,
                table -> new CandidateScan(table, query, after, limit, () -> clock.nowNs() - deadlineNs > 0)
                        .run(keptSinceNs(table)));
    }

    public CompletableFuture<PackedSteps> load(List<CopyId> copies) {
        return read(
                new PackedSteps(List.of(), copies.size()),
                table -> PackedSteps.load(table, copies, keptSinceNs(table)));
    }

    public CompletableFuture<Coverage> coverage(long sinceMs, long untilMs) {
        return read(new Coverage(NANOSECONDS.toMillis(oldestWantedNs()), List.of()), table -> {
            long keptSinceMs = NANOSECONDS.toMillis(keptSinceNs(table));
            return new Coverage(
                    keptSinceMs, new GapTable(table.connection()).between(Math.max(sinceMs, keptSinceMs), untilMs));
        });
    }

    private long keptSinceNs(BlockTable table) throws SQLException {
        return Math.max(table.keptSinceNs(), oldestWantedNs());
    }

    private long oldestWantedNs() {
        return clock.toEpochNs(clock.nowNs())
                - settings.keep().orElse(Duration.ZERO).toNanos();
    }

    @FunctionalInterface
    private interface Read<T> {
        T from(BlockTable table) throws SQLException;
    }

    private <T> CompletableFuture<T> read(T ifNeverWritten, Read<T> work) {
        return database.exists()
                ? database.read(connection -> work.from(new BlockTable(connection)))
                : CompletableFuture.completedFuture(ifNeverWritten);
    }

    /** Call {@link #flushAndCloseBlocks} on every node first. The result is the number of entries. */
    public CompletableFuture<Long> erase(Subscriber subscriber) {
        if (!database.exists()) return CompletableFuture.completedFuture(0L);
        Erasure erasure = new Erasure(subscriber);
        return database.erase(connection -> erasure.doTurn(new BlockTable(connection)))
                .thenApply(done -> erasure.erasedEntries());
    }

    /** Writes what is left. Call it when nothing more can happen to any telegram. */
    public CompletionStage<Void> close() {
        return database.retryingOnce(this::flushAndCloseBlocks)
                .thenCompose(done -> database.exists() ? recordCleanStop() : CompletableFuture.completedFuture(done))
                .handle((done, failure) -> database.close())
                .thenCompose(closed -> closed);
    }

    private CompletableFuture<Done> recordCleanStop() {
        return database.write(connection -> {
            new GapTable(connection).onCleanStop(run);
            return Done.done();
        });
    }
}
