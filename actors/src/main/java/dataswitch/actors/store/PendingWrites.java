package dataswitch.actors.store;

import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.DropReason;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/**
 * Telegrams that wait for the store's next commit. While the store fails they stay here, within each gateway's share
 * of the memory, unless their sender keeps them and tries again. Any thread may add. The store's thread does the rest.
 */
final class PendingWrites {
    private static final long MAX_BYTES_PER_COMMIT = 16 << 20;

    /** {@code stored} says whether the telegram reached the disk. */
    record PendingWrite(Telegram telegram, boolean senderRetries, CompletableFuture<Boolean> stored) {}

    private final Deque<PendingWrite> waiting = new ConcurrentLinkedDeque<>();
    private final Map<Integer, MemoryBudget.Share> memoryByGateway = new ConcurrentHashMap<>();
    private final TelegramEvents events;
    private final Ledger ledger;
    private final MemoryBudget budget;
    private volatile boolean storeFails;

    PendingWrites(TelegramEvents events, Ledger ledger, MemoryBudget budget) {
        this.events = events;
        this.ledger = ledger;
        this.budget = budget;
    }

    CompletionStage<Boolean> add(Telegram telegram, boolean senderRetries) {
        PendingWrite write = new PendingWrite(telegram, senderRetries, new CompletableFuture<>());
        ledger.depth(telegram.gatewayId()).addInMemory();
        if (!memoryOf(telegram).tryTake(MemoryBudget.costOf(telegram), 0)) {
            memoryOf(telegram).take(MemoryBudget.costOf(telegram)); // complete() releases it again.
            complete(write, storeFails ? DropReason.STORE_FAILED : DropReason.QUEUE_FULL);
        } else if (storeFails && senderRetries) {
            complete(write, DropReason.STORE_FAILED);
        } else {
            waiting.add(write);
        }
        return write.stored;
    }

    private MemoryBudget.Share memoryOf(Telegram telegram) {
        return memoryByGateway.computeIfAbsent(telegram.gatewayId(), first -> budget.newShare());
    }

    List<PendingWrite> takeBatch(int maxCount) {
        List<PendingWrite> batch = new ArrayList<>();
        long bytes = 0;
        while (!waiting.isEmpty() && batch.size() < maxCount && bytes < MAX_BYTES_PER_COMMIT) {
            PendingWrite next = waiting.remove();
            batch.add(next);
            bytes += StoredRow.sizeOf(next.telegram);
        }
        return batch;
    }

    /** For a batch that was not written. It goes first again. */
    void putBack(List<PendingWrite> batch) {
        for (int i = batch.size() - 1; i >= 0; i--) waiting.addFirst(batch.get(i));
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** Refuses the telegrams whose senders try again, and drops those that have expired. */
    void onStoreFailed(long nowNs) {
        storeFails = true;
        for (Iterator<PendingWrite> writes = waiting.iterator(); writes.hasNext(); ) {
            PendingWrite write = writes.next();
            if (!write.senderRetries && !write.telegram.isExpired(nowNs)) continue;
            writes.remove();
            complete(write, write.senderRetries ? DropReason.STORE_FAILED : DropReason.EXPIRED);
        }
    }

    void onStoreWorks() {
        storeFails = false;
    }

    boolean storeFails() {
        return storeFails;
    }

    void dropAll(DropReason reason) {
        for (PendingWrite next = waiting.poll(); next != null; next = waiting.poll()) complete(next, reason);
    }

    /** {@code failure} is null if the telegram is on disk. */
    void complete(PendingWrite write, @Nullable DropReason failure) {
        if (failure == null) events.onStored(write.telegram);
        else events.onDropped(write.telegram, failure);
        memoryOf(write.telegram).release(MemoryBudget.costOf(write.telegram));
        ledger.depth(write.telegram.gatewayId()).removeInMemory();
        write.stored.complete(failure == null);
    }
}
