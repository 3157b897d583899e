package dataswitch.actors.journal;

import dataswitch.protocol.TelegramId;
import dataswitch.streams.CopyId;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The first half of a search: finds the copies that may match, from the newest back. It goes through each bucket in
 * windows of time, and stops after the window in which it has enough, or in which its time is up.
 */
final class CandidateScan implements BlockTable.BucketVisitor {
    private static final int BLOCKS_PER_WINDOW = 4;

    private final BlockTable table;
    private final JournalQuery query;
    private final @Nullable CopyId after;
    private final int limit;
    private final BooleanSupplier isTimeUp;
    private final NavigableSet<CopyId> found = new TreeSet<>(JournalEntry.NEWEST_FIRST);
    private long lowestNs;
    private long highestNs;
    private @Nullable CopyId searchedTo;

    CandidateScan(BlockTable table, JournalQuery query, @Nullable CopyId after, int limit, BooleanSupplier isTimeUp) {
        this.table = table;
        this.query = query;
        this.after = after;
        this.limit = limit;
        this.isTimeUp = isTimeUp;
    }

    Candidates run(long keptSinceNs) throws SQLException {
        lowestNs = Math.max(query.sinceNs(), keptSinceNs);
        highestNs = after == null
                ? query.untilNs()
                : Math.min(query.untilNs(), after.telegram().epochNs());
        table.visit(lowestNs, highestNs, query.tokenGroups(), this);
        return new Candidates(List.copyOf(found), searchedTo);
    }

    @Override
    public boolean visit(long bucket, List<BlockTable.Head> all) throws SQLException {
        // The step that finishes a copy may be in a block that has none of the search's tokens.
        boolean needsAll = query.isForUnfinished() && all.stream().anyMatch(BlockTable.Head::mayMatch);
        List<BlockTable.Head> heads = all.stream()
                .filter(head -> needsAll || head.mayMatch())
                .sorted(Comparator.comparingLong(BlockTable.Head::maxNs).reversed())
                .toList();
        long topNs = highestNs;
        int next = 0;
        do {
            next += BLOCKS_PER_WINDOW;
            long bottomNs = next < heads.size() ? heads.get(next).maxNs() + 1 : StepLayout.startOf(bucket);
            if (bottomNs > topNs) continue;
            scan(heads, Math.max(bottomNs, lowestNs), topNs);
            if (found.size() >= limit) {
                searchedTo = found.last();
            } else if (bottomNs < highestNs && isTimeUp.getAsBoolean()) {
                searchedTo = new CopyId(new TelegramId(bottomNs, 0), Integer.MAX_VALUE);
            }
            topNs = bottomNs - 1;
        } while (searchedTo == null && next < heads.size());
        return searchedTo == null;
    }

    private void scan(List<BlockTable.Head> heads, long bottomNs, long topNs) throws SQLException {
        Map<CopyId, Integer> unfinished = new HashMap<>();
        for (BlockTable.Head head : heads) {
            if (head.maxNs() < bottomNs || head.minNs() > topNs) continue;
            for (BlockReader steps = table.read(head); steps.next(); ) {
                if (steps.epochNs() < bottomNs || steps.epochNs() > topNs) continue;
                if (query.isForUnfinished()) {
                    count(steps, unfinished);
                } else if (query.mayMatch(steps.kind(), steps.ends(), steps.detail())) {
                    add(steps.copyId());
                }
            }
        }
        unfinished.forEach((copyId, count) -> {
            if (count > 0) add(copyId);
        });
    }

    /** A copy that was handed on does not wait here. But it is unknown if the other node has no record of it. */
    private void count(BlockReader step, Map<CopyId, Integer> unfinished) {
        boolean countsHandOvers = query.state() == CopyState.WAITING;
        StepKind kind = step.kind();
        boolean starts = (kind.isFirst() || (countsHandOvers && kind == StepKind.TAKEN_OVER))
                && query.mayMatch(kind, step.ends(), step.detail());
        if (starts || kind.isFinal() || (countsHandOvers && kind == StepKind.HANDED_ON)) {
            unfinished.merge(step.copyId(), starts ? 1 : -1, (one, other) -> one + other == 0 ? null : one + other);
        }
    }

    private void add(CopyId copyId) {
        if (after != null && JournalEntry.NEWEST_FIRST.compare(copyId, after) <= 0) return;
        if (found.add(copyId) && found.size() > limit) found.pollLast();
    }
}
