package dataswitch.actors.journal;

import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.TelegramId;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The blocks that are still being filled, one for each bucket. Each event loop has its own set, so the lock is
 * contended only for a moment each second, by the writer.
 */
final class OpenBlocks {
    static final int FULL_BYTES = 32 << 10;

    /** A smaller block stays open after it is written, and is written again when it has grown. */
    private static final int WORTH_A_ROW_BYTES = 8 << 10;

    private static final int LATE_BLOCK_BYTES = 128;
    private static final int MAX_BLOCKS = 64;

    private static final class Open {
        final BlockBuilder builder;
        int writtenSteps;

        Open(BlockBuilder builder) {
            this.builder = builder;
        }
    }

    private final UnwrittenBlocks unwritten;
    private final Map<Long, Open> byBucket = new HashMap<>();
    private long newestBucket;
    private long currentBucket;
    private @Nullable BlockBuilder current;

    OpenBlocks(UnwrittenBlocks unwritten) {
        this.unwritten = unwritten;
    }

    synchronized void add(Step step) {
        builderFor(step.copyId().telegram()).add(step);
    }

    synchronized void add(
            StepKind kind, Telegram telegram, long afterMicros, Step.@Nullable Route route, Step.Detail detail) {
        builderFor(telegram.id()).add(kind, telegram, afterMicros, route, detail);
    }

    private BlockBuilder builderFor(TelegramId id) {
        long bucket = StepLayout.bucketOf(id.epochNs());
        return current != null && bucket == currentBucket && current.size() < FULL_BYTES ? current : switchTo(bucket);
    }

    private BlockBuilder switchTo(long bucket) {
        Open open = byBucket.get(bucket);
        boolean isFull = open != null && open.builder.size() >= FULL_BYTES;
        if (open != null && isFull) close(open);
        if (open == null || isFull) {
            if (open == null && byBucket.size() == MAX_BLOCKS) closeAll();
            newestBucket = Math.max(newestBucket, bucket);
            BlockBuilder builder =
                    isFull || bucket == newestBucket ? unwritten.largeBuilder() : new BlockBuilder(LATE_BLOCK_BYTES);
            builder.restart(unwritten.nextSerial());
            open = new Open(builder);
            byBucket.put(bucket, open);
        }
        currentBucket = bucket;
        current = open.builder;
        return open.builder;
    }

    /** Queues every step for writing. Unless {@code withSmall}, blocks that may still grow are left out. */
    synchronized void flush(long nowEpochNs, boolean withSmall) {
        current = null;
        for (Iterator<Map.Entry<Long, Open>> all = byBucket.entrySet().iterator(); all.hasNext(); ) {
            Map.Entry<Long, Open> entry = all.next();
            Open open = entry.getValue();
            if (open.builder.size() >= WORTH_A_ROW_BYTES || entry.getKey() < StepLayout.bucketOf(nowEpochNs) - 1) {
                close(open);
                all.remove();
            } else if (withSmall
                    && open.writtenSteps < open.builder.stepCount()
                    && unwritten.tryAddCopy(open.builder)) {
                open.writtenSteps = open.builder.stepCount();
            }
        }
    }

    synchronized void closeAll() {
        current = null;
        byBucket.values().forEach(this::close);
        byBucket.clear();
    }

    private void close(Open open) {
        unwritten.add(open.builder, open.builder.stepCount() - open.writtenSteps);
    }
}
