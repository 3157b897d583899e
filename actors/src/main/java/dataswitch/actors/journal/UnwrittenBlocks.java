package dataswitch.actors.journal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The blocks that wait for the database, oldest first. A block that does not fit is counted as lost, so a telegram
 * never waits for the journal. Large builders are used again once their blocks are written.
 */
final class UnwrittenBlocks {
    private static final int LARGE_BYTES = OpenBlocks.FULL_BYTES + 512;

    /** Steps that were lost, and the times in their ids. */
    record Loss(long serial, long minNs, long maxNs, long steps) {}

    private record Waiting(Block block, @Nullable BlockBuilder builder) {}

    private final long maxBytes;
    private final AtomicLong lastSerial = new AtomicLong();
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private final Deque<BlockBuilder> spare = new ArrayDeque<>();
    private long bytes;
    private long lostSteps;
    private @Nullable Loss loss;

    UnwrittenBlocks(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    long nextSerial() {
        return lastSerial.incrementAndGet();
    }

    synchronized BlockBuilder largeBuilder() {
        return spare.isEmpty() ? new BlockBuilder(LARGE_BYTES) : spare.pop();
    }

    /** Takes over the builder. {@code newSteps} of its steps have not been queued in a copy before. */
    synchronized void add(BlockBuilder builder, int newSteps) {
        // A block that is mostly empty is copied, so that the bound holds as many steps as it can.
        boolean copy = builder.size() < OpenBlocks.FULL_BYTES / 4;
        Block block = builder.toBlock(copy);
        boolean queued = newSteps > 0 && tryAdd(new Waiting(block, copy ? null : builder));
        if (newSteps > 0 && !queued) lose(block, newSteps);
        if (copy || !queued) keepSpare(builder);
    }

    synchronized boolean tryAddCopy(BlockBuilder builder) {
        return tryAdd(new Waiting(builder.toBlock(true), null));
    }

    private boolean tryAdd(Waiting next) {
        if (bytes + next.block.memoryBytes() > maxBytes) return false;
        bytes += next.block.memoryBytes();
        return waiting.add(next);
    }

    private void lose(Block block, int steps) {
        lostSteps += steps;
        loss = loss == null
                ? new Loss(nextSerial(), block.minNs(), block.maxNs(), steps)
                : new Loss(
                        loss.serial,
                        Math.min(loss.minNs, block.minNs()),
                        Math.max(loss.maxNs, block.maxNs()),
                        loss.steps + steps);
    }

    private void keepSpare(BlockBuilder builder) {
        if (builder.memoryBytes() >= LARGE_BYTES && (spare.size() + 1L) * builder.memoryBytes() <= maxBytes / 4) {
            spare.push(builder);
        }
    }

    /** The blocks stay in the queue until {@link #onWritten}. */
    synchronized List<Block> all() {
        return waiting.stream().map(Waiting::block).toList();
    }

    /** The loss that has not been stored yet. */
    synchronized @Nullable Loss loss() {
        return loss;
    }

    /** A loss that has grown meanwhile is stored again, under the same serial. */
    synchronized void onWritten(int blocks, @Nullable Loss writtenLoss) {
        for (int i = 0; i < blocks; i++) {
            Waiting written = waiting.remove();
            bytes -= written.block.memoryBytes();
            if (written.builder != null) keepSpare(written.builder);
        }
        if (Objects.equals(loss, writtenLoss)) loss = null;
    }

    synchronized boolean isEmpty() {
        return waiting.isEmpty() && loss == null;
    }

    synchronized long bytes() {
        return bytes;
    }

    synchronized long lostSteps() {
        return lostSteps;
    }
}
