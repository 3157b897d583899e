package dataswitch.actors.cluster;

import dataswitch.actors.ledger.GatewayCounters;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.actors.subscriber.Routed;
import dataswitch.actors.trace.TracedTelegram;
import dataswitch.protocol.DropReason;

/** Keeps the ledger and the memory budget right for telegrams that are between their gateway and their queue. */
record InTransitAccounting(QueueRegistry queueRegistry, Ledger ledger, MemoryBudget.Share memory) {
    /** Counts the drop if there is no room. */
    boolean tryHold(Routed telegram, long shardBytes) {
        boolean fits = memory.tryTake(telegram.cost(), shardBytes);
        if (fits) counters(telegram).enqueued();
        else {
            counters(telegram).dropped(DropReason.QUEUE_FULL, TracedTelegram.of(telegram.delivery()));
        }
        return fits;
    }

    /** For a telegram that has just given up its memory in a queue. */
    void hold(Routed telegram) {
        memory.take(telegram.cost());
        counters(telegram).enqueued();
    }

    void enqueue(String shard, Routed telegram) {
        memory.release(telegram.cost());
        queueRegistry.enqueue(shard, telegram.delivery(), telegram.arrivedNs(), null);
        counters(telegram).dequeued();
    }

    void handedOut(Routed telegram) {
        counters(telegram).handedOut();
        release(telegram);
    }

    void drop(Routed telegram, DropReason reason) {
        counters(telegram).dropped(reason, TracedTelegram.of(telegram.delivery()));
        release(telegram);
    }

    private void release(Routed telegram) {
        memory.release(telegram.cost());
        counters(telegram).dequeued();
    }

    private GatewayCounters counters(Routed telegram) {
        return ledger.counters(telegram.delivery().gateway().id());
    }
}
