package dataswitch.actors.location;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.store.Database;
import dataswitch.config.location.FleetSettings;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.pekko.Done;

/** Writes history and last positions in the background, in one transaction a second, and reads them back. */
public final class LocationHistoryWriter {
    private static final int MAX_UNWRITTEN = 200_000;

    /** So that the transaction after an outage still ends within the database's timeouts. */
    private static final int MAX_REPORTS_PER_COMMIT = 50_000;

    private static final long PURGE_EVERY_MS = SECONDS.toMillis(10);

    private final Database store;
    private final LocationMetrics metrics;
    private final Consumer<PositionRecord> onLoaded;
    private final FailureListener failures;
    private final UnsavedTracks unsaved = new UnsavedTracks();
    /** One element for each transaction, oldest first. New reports go into the last. */
    private final Deque<HistoryBlocks> unwritten = new ArrayDeque<>(List.of(new HistoryBlocks()));

    private int unwrittenReports;

    private final Map<String, Long> purgedUpTo = new HashMap<>();
    private CompletableFuture<Done> flushing = CompletableFuture.completedFuture(Done.done());
    private final long run = ThreadLocalRandom.current().nextLong();
    private final RateLimitedLog log = new RateLimitedLog(LocationHistoryWriter.class, System::nanoTime);
    private volatile Set<String> fullApplications = Set.of();
    private boolean loaded;
    private boolean unlimited;
    private long purgedMs;

    LocationHistoryWriter(
            Database store, LocationMetrics metrics, Consumer<PositionRecord> onLoaded, FailureListener failures) {
        this.store = store;
        this.metrics = metrics;
        this.onLoaded = onLoaded;
        this.failures = failures;
    }

    synchronized void add(MutableTrack track, PositionRecord report, boolean toHistory) {
        unsaved.add(track);
        if (!toHistory) return;
        if (fullApplications.contains(report.radio().application())) {
            metrics.overSize().inc();
            log.warn(() -> "the location history of application "
                    + report.radio().application() + " has reached max-history-size, and takes no new reports");
            return;
        }
        if (unwrittenReports == MAX_UNWRITTEN) {
            metrics.lost().inc();
            return;
        }
        if (unwritten.getLast().reportCount() == MAX_REPORTS_PER_COMMIT) unwritten.add(new HistoryBlocks());
        unwritten.getLast().add(report);
        unwrittenReports++;
    }

    /** For a node that is stopping: the next commit writes everything that is waiting. */
    public synchronized void removeCommitLimits() {
        unlimited = true;
    }

    private boolean isWritten() {
        return unwrittenReports == 0 && unsaved.isEmpty();
    }

    /**
     * Starts a transaction, unless the previous transaction is still running. What cannot be written stays for the next
     * try. The first transaction that succeeds also loads the last positions.
     */
    synchronized CompletionStage<Done> flush(Map<String, FleetSettings> fleets, long silentSinceMs, long nowMs) {
        boolean purge = Math.abs(nowMs - purgedMs) >= PURGE_EVERY_MS;
        if (!flushing.isDone() || (loaded && !purge && isWritten())) return flushing;
        if (purge) purgedMs = nowMs;
        // The transaction reads its blocks without the lock, so no more reports may go into them.
        if (unwritten.size() == 1 || unlimited) unwritten.add(new HistoryBlocks());
        List<HistoryBlocks> reports =
                unwritten.stream().limit(unlimited ? unwritten.size() - 1 : 1).toList();
        boolean allTracks = unlimited;
        List<MutableTrack> saving = new ArrayList<>();
        boolean load = !loaded;
        flushing = store.write(connection -> {
                    LastPositionTable lastPositions = new LastPositionTable(connection);
                    HistoryTables tables = new HistoryTables(connection);
                    if (load) lastPositions.load(silentSinceMs, onLoaded);
                    HistorySizeTable sizes = new HistorySizeTable(connection);
                    for (HistoryBlocks blocks : reports) {
                        tables.add(blocks);
                        sizes.add(blocks.bytesByApplication(), run, nowMs);
                    }
                    saving.addAll(allTracks ? unsaved.take(Integer.MAX_VALUE) : unsaved.takeNextPart());
                    lastPositions.put(saving.stream()
                            .filter(track -> !track.isErased())
                            .map(MutableTrack::getForSaving)
                            .toList());
                    if (purge) purge(tables, sizes, fleets, nowMs);
                    return Done.done();
                })
                .handle((done, failure) -> onCommitEnded(failure == null, reports.size(), saving))
                .exceptionally(bug -> {
                    // From onCommitEnded. The store reports a failure of the transaction itself.
                    failures.onFailure(bug);
                    return Done.done();
                });
        return flushing;
    }

    private synchronized Done onCommitEnded(boolean written, int parts, List<MutableTrack> saving) {
        if (written) {
            loaded = true;
            for (int i = 0; i < parts; i++) {
                int reports = unwritten.remove().reportCount();
                metrics.stored().inc(reports);
                unwrittenReports -= reports;
            }
        } else {
            saving.forEach(unsaved::add);
            purgedUpTo.clear();
        }
        return Done.done();
    }

    private void purge(HistoryTables tables, HistorySizeTable sizes, Map<String, FleetSettings> fleets, long nowMs)
            throws SQLException {
        Set<String> full = new HashSet<>();
        for (Map.Entry<String, FleetSettings> fleet : fleets.entrySet()) {
            Optional<Duration> history = fleet.getValue().history();
            if (history.isEmpty()) continue;
            long fromMs = purgedUpTo.getOrDefault(fleet.getKey(), 0L);
            long upToMs =
                    tables.purge(fleet.getKey(), fromMs, nowMs - history.get().toMillis());
            purgedUpTo.put(fleet.getKey(), upToMs);
            if (sizes.bytesSince(fleet.getKey(), upToMs) >= fleet.getValue().maxHistoryBytes()) {
                full.add(fleet.getKey());
            }
        }
        fullApplications = full;
    }

    synchronized CompletionStage<Done> afterRunningCommit() {
        return flushing;
    }

    /** Deletes the stored positions of the units with this name in these applications. */
    CompletableFuture<Done> erase(String name, Collection<String> applications) {
        if (!store.exists()) return CompletableFuture.completedFuture(Done.done());
        Deque<String> left = new ArrayDeque<>(applications);
        AtomicLong fromMs = new AtomicLong();
        return store.erase(connection -> {
            if (left.isEmpty()) {
                new LastPositionTable(connection).erase(name);
                return false;
            }
            OptionalLong next = new HistoryTables(connection).erase(new RadioId(left.element(), name), fromMs.get());
            if (next.isEmpty()) left.remove();
            fromMs.set(next.orElse(0));
            return true;
        });
    }

    /** Returns a unit's first {@code limit} reports between two times, oldest first. Fails if the store fails. */
    public CompletableFuture<List<PositionRecord>> history(
            RadioId radio, long fromMs, long toMs, long keptSinceMs, int limit) {
        return store.read(connection -> new HistoryTables(connection).history(radio, fromMs, toMs, keptSinceMs, limit));
    }
}
