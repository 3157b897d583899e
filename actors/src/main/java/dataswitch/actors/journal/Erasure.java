package dataswitch.actors.journal;

import dataswitch.protocol.Subscriber;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Removes every step that names one subscriber. What remains of such a copy has no address and no body, and no search
 * finds it. It works in turns, from the newest block back, so that new blocks are written in between.
 */
final class Erasure {
    private static final int BLOCKS_PER_TURN = 100;

    private final Subscriber subscriber;
    private final TokenFilter filter = new TokenFilter();
    private final Deque<BlockTable.Head> toRewrite = new ArrayDeque<>();
    private long unlistedToNs = Long.MAX_VALUE;
    private long erasedEntries;

    Erasure(Subscriber subscriber) {
        this.subscriber = subscriber;
    }

    /** Returns true if there is more to do. */
    boolean doTurn(BlockTable table) throws SQLException {
        if (toRewrite.isEmpty()) {
            table.visit(0, unlistedToNs, List.of(List.of(Tokens.of(subscriber))), (bucket, heads) -> {
                heads.stream().filter(BlockTable.Head::mayMatch).forEach(toRewrite::add);
                unlistedToNs = StepLayout.startOf(bucket) - 1;
                return toRewrite.size() < BLOCKS_PER_TURN;
            });
            return !toRewrite.isEmpty();
        }
        table.lock(); // Or an erasure on another node could write back what this one removes.
        for (int i = 0; i < BLOCKS_PER_TURN && !toRewrite.isEmpty(); i++) rewrite(table, toRewrite.remove());
        return true;
    }

    private void rewrite(BlockTable table, BlockTable.Head head) throws SQLException {
        BlockBuilder kept = new BlockBuilder(head.size());
        kept.restart(head.serial());
        boolean changed = false;
        for (BlockReader steps = table.read(head); steps.next(); ) {
            if (!names(steps.ends())) {
                kept.add(steps.step());
                continue;
            }
            changed = true;
            if (steps.kind().isFirst()) erasedEntries++;
        }
        if (!changed) return;
        if (kept.stepCount() == 0) table.delete(List.of(head));
        else table.put(head.run(), head.node(), List.of(kept.toBlock(false)), filter, true);
    }

    private boolean names(Step.@Nullable Ends ends) {
        return ends != null
                && (subscriber.equals(ends.source())
                        || subscriber.equals(ends.destination())
                        || (!ends.named().isEmpty()
                                && Tokens.readingsOf(ends.named()).anyMatch(subscriber::equals)));
    }

    long erasedEntries() {
        return erasedEntries;
    }
}
