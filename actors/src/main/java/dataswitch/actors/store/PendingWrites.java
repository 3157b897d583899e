package dataswitch.actors.store;

import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.DropReason;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** Telegrams that wait for the store's next commit. Telegrams that arrive during a commit go into the next commit. */
final class PendingWrites {
    private static final int MAX_WAITING = 100_000;
    private static final int MAX_PER_COMMIT = 4000;
    private static final long MAX_BYTES_PER_COMMIT = 16 << 20;

    /** {@code stored} says whether the telegram reached the disk. */
    record PendingWrite(Telegram telegram, CompletableFuture<Boolean> stored) {}

    private final BlockingQueue<PendingWrite> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
    private final TelegramEvents events;
    private final Ledger ledger;
    private final MemoryBudget.Share memory;

    PendingWrites(TelegramEvents events, Ledger ledger, MemoryBudget.Share memory) {
        this.events = events;
        this.ledger = ledger;
        this.memory = memory;
    }

    CompletionStage<Boolean> add(Telegram telegram) {
        PendingWrite write = new PendingWrite(telegram, new CompletableFuture<>());
        ledger.depth(telegram.gatewayId()).addInMemory();
        boolean fits = memory.tryTake(MemoryBudget.costOf(telegram), 0);
        if (!fits) memory.take(MemoryBudget.costOf(telegram)); // complete() releases it again.
        if (!fits || !waiting.offer(write)) complete(write, DropReason.QUEUE_FULL);
        return write.stored;
    }

    List<PendingWrite> takeBatch() {
        List<PendingWrite> batch = new ArrayList<>();
        long bytes = 0;
        while (!waiting.isEmpty() && batch.size() < MAX_PER_COMMIT && bytes < MAX_BYTES_PER_COMMIT) {
            PendingWrite next = waiting.remove();
            batch.add(next);
            bytes += StoredRow.sizeOf(next.telegram);
        }
        return batch;
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    void dropAll(DropReason reason) {
        for (PendingWrite next = waiting.poll(); next != null; next = waiting.poll()) complete(next, reason);
    }

    /** {@code failure} is null if the telegram is on disk. */
    void complete(PendingWrite write, @Nullable DropReason failure) {
        if (failure == null) events.onStored(write.telegram);
        else events.onDropped(write.telegram, failure);
        memory.release(MemoryBudget.costOf(write.telegram));
        ledger.depth(write.telegram.gatewayId()).removeInMemory();
        write.stored.complete(failure == null);
    }
}
