package dataswitch.node.admin;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.groupingBy;

import dataswitch.actors.journal.Candidates;
import dataswitch.actors.journal.CopyState;
import dataswitch.actors.journal.Gap;
import dataswitch.actors.journal.Journal;
import dataswitch.actors.journal.JournalEntry;
import dataswitch.actors.journal.JournalQuery;
import dataswitch.actors.journal.LoggedStep;
import dataswitch.actors.journal.PackedSteps;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.CopyId;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One page of one search of the whole cluster's journal. In each round the nodes name copies that may match, and then
 * give all of their steps, because the steps of one copy may be on several nodes. It blocks.
 */
public final class JournalSearch {
    private static final int COPIES_PER_ROUND = 500;

    /** After this, the page ends where the search has come to. */
    private static final Duration SEARCH_TIME = Duration.ofSeconds(5);

    /** {@code id} and {@code after} may be null. */
    public record Page(@Nullable TelegramId id, @Nullable CopyId after, int limit, boolean withBodies) {}

    private final ClusterAdminService cluster;
    private final JournalFilter filter;
    private final TraceFilter prepared;
    private final JournalQuery query;
    private final Page page;
    private final RecordSources sources;

    private final List<JournalView.Entry> entries = new ArrayList<>();
    private @Nullable StatusView status;
    private int rounds;

    public JournalSearch(ClusterAdminService cluster, JournalFilter filter, TraceFilter prepared, Page page) {
        this.cluster = cluster;
        this.filter = filter;
        this.prepared = prepared;
        this.query = filter.toQuery(prepared);
        this.page = page;
        this.sources = new RecordSources(cluster, true, sinceMs(), untilMs());
    }

    private long sinceMs() {
        long keptMs = cluster.settings().journal().keep().orElse(Duration.ZERO).toMillis();
        return Math.max(NANOSECONDS.toMillis(filter.sinceNs()), cluster.clock().millis() - keptMs);
    }

    private long untilMs() {
        return NANOSECONDS.toMillis(filter.untilNs()) + 1;
    }

    public JournalView run() {
        List<Journal.Coverage> coverage = sources.ask(new RecordsRequest.Coverage(sinceMs(), untilMs()))
                .answers()
                .toList();
        long deadlineNs = System.nanoTime() + SEARCH_TIME.toNanos();
        CopyId after = page.after;
        do {
            after = searchAfter(after);
        } while (after != null && entries.size() < page.limit && System.nanoTime() - deadlineNs < 0);
        return new JournalView(
                entries,
                after == null ? null : cursorOf(after),
                prepared.subscribers().readings(),
                coverage.stream()
                        .map(part -> Json.time(Instant.ofEpochMilli(part.keptSinceMs())))
                        .max(Comparator.naturalOrder())
                        .orElse(null),
                gapsOf(coverage),
                sources.missingNodes(),
                sources.flushed().silent());
    }

    /** Returns how far the round has come, or null at the journal's end. */
    private @Nullable CopyId searchAfter(@Nullable CopyId after) {
        // One more than the page holds, so that a page that ends with the last entry has no cursor.
        int needed = page.limit - entries.size() + 1;
        int wanted = rounds++ == 0 ? Math.min(needed, COPIES_PER_ROUND) : COPIES_PER_ROUND;
        Candidates candidates = Candidates.merge(
                sources.ask(new RecordsRequest.Find(filter, after, wanted))
                        .answers()
                        .toList(),
                wanted);
        if (candidates.copies().isEmpty()) return candidates.searchedTo();
        List<PackedSteps> parts = sources.ask(new RecordsRequest.Load(candidates.copies()))
                .answers()
                .toList();
        int loaded = parts.stream()
                .mapToInt(PackedSteps::copyCount)
                .min()
                .orElse(candidates.copies().size());
        Map<CopyId, List<LoggedStep>> steps = parts.stream()
                .flatMap(part -> part.unpack().stream())
                .collect(groupingBy(logged -> logged.step().copyId()));
        for (int i = 0; i < loaded; i++) {
            if (entries.size() == page.limit) return candidates.copies().get(i - 1);
            CopyId copyId = candidates.copies().get(i);
            JournalEntry.of(copyId, steps.getOrDefault(copyId, List.of())).ifPresent(this::addIfMatching);
        }
        return loaded < candidates.copies().size() ? candidates.copies().get(loaded - 1) : candidates.searchedTo();
    }

    private void addIfMatching(JournalEntry entry) {
        if (page.id != null && !page.id.equals(entry.copyId().telegram())) return;
        CopyState state =
                entry.state(cluster.clock().instant(), logged -> sources.mayBeAlive(logged.node(), logged.run()));
        if (!query.matches(entry, state)) return;
        entries.add(new EntryPresenter(cluster.settings(), filter.viewer(), page.withBodies, this::causeOfWaiting)
                .of(entry, state));
    }

    private String causeOfWaiting(int gatewayId) {
        if (status == null) {
            status = cluster.status(filter.viewer()).toCompletableFuture().join();
        }
        return status.causeOfWaitingAt(gatewayId);
    }

    private List<JournalView.GapView> gapsOf(List<Journal.Coverage> coverage) {
        return Stream.concat(
                        coverage.stream().flatMap(part -> part.gaps().stream()),
                        sources.flushed().answers().flatMap(answer -> answer.gaps().stream()))
                .filter(gap -> gap.overlaps(sinceMs(), untilMs()))
                .filter(gap -> gap.cause() != Gap.Cause.CRASH || !sources.mayBeAlive(gap.node(), gap.run()))
                .sorted(Comparator.comparingLong(Gap::toMs).reversed())
                .map(JournalView.GapView::of)
                .toList();
    }

    private static String cursorOf(CopyId place) {
        return place.telegram() + "." + place.number();
    }

    public static Optional<CopyId> placeOf(String cursor) {
        String[] parts = cursor.split("\\.", -1);
        if (parts.length != 2 || !parts[1].matches("\\d{1,10}") || Long.parseLong(parts[1]) > Integer.MAX_VALUE) {
            return Optional.empty();
        }
        return TelegramId.parse(parts[0]).map(id -> new CopyId(id, Integer.parseInt(parts[1])));
    }
}
