package dataswitch.actors.store;

import dataswitch.actors.ledger.GatewayCounters;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.trace.TraceEvent;
import dataswitch.actors.trace.TracedTelegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** Telegrams that wait for the store's next commit. Whatever gathers during one commit goes in the next. */
final class PendingWrites {
    private static final int MAX_WAITING = 100_000;
    private static final int MAX_PER_COMMIT = 4000;
    private static final long MAX_BYTES_PER_COMMIT = 16 << 20;

    /** {@code stored} says whether the telegram reached the disk. */
    record PendingWrite(StoredTelegram telegram, long journey, CompletableFuture<Boolean> stored) {}

    private final BlockingQueue<PendingWrite> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
    private final Ledger ledger;
    private final MemoryBudget.Share memory;

    PendingWrites(Ledger ledger, MemoryBudget.Share memory) {
        this.ledger = ledger;
        this.memory = memory;
    }

    CompletionStage<Boolean> add(StoredTelegram telegram, long journey) {
        PendingWrite write = new PendingWrite(telegram, journey, new CompletableFuture<>());
        ledger.counters(telegram.destination().port()).enqueued();
        boolean fits = memory.tryTake(telegram.size(), 0);
        if (!fits) memory.take(telegram.size());
        if (!fits || !waiting.offer(write)) settle(write, DropReason.QUEUE_FULL);
        return write.stored;
    }

    List<PendingWrite> take() {
        List<PendingWrite> batch = new ArrayList<>();
        long bytes = 0;
        while (!waiting.isEmpty() && batch.size() < MAX_PER_COMMIT && bytes < MAX_BYTES_PER_COMMIT) {
            PendingWrite next = waiting.remove();
            batch.add(next);
            bytes += next.telegram.size();
        }
        return batch;
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    void dropAll(DropReason reason) {
        for (PendingWrite next = waiting.poll(); next != null; next = waiting.poll()) settle(next, reason);
    }

    /** {@code failure} is null if it is on disk, where the owner of its shard will find it. */
    void settle(PendingWrite write, @Nullable DropReason failure) {
        Address destination = write.telegram.destination();
        GatewayCounters counters = ledger.counters(destination.port());
        if (failure == null) counters.handedOut();
        else counters.dropped(failure, write.telegram.subject().on(write.journey));
        if (failure == null && counters.isTraced()) {
            TracedTelegram subject = write.telegram.subject();
            counters.trace(subject.on(write.journey), new TraceEvent.Stored(subject.journey()));
        }
        memory.release(write.telegram.size());
        counters.dequeued();
        write.stored.complete(failure == null);
    }
}
