package dataswitch.actors.cluster;

import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.ledger.QueueDepth;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.DropReason;

/** Keeps the ledger and the memory budget right for copies that are between their gateway and their queue. */
record InTransitAccounting(
        QueueRegistry queueRegistry, TelegramEvents events, Ledger ledger, MemoryBudget.Share memory) {
    /** Reports the drop if there is no room. */
    boolean tryHold(Telegram telegram, long shardBytes) {
        boolean fits = memory.tryTake(MemoryBudget.costOf(telegram), shardBytes);
        if (fits) depth(telegram).addInMemory();
        else events.onDropped(telegram, DropReason.QUEUE_FULL);
        return fits;
    }

    /** For a copy that has just given up its memory in a queue, and so always fits. */
    void hold(Telegram telegram) {
        memory.take(MemoryBudget.costOf(telegram));
        depth(telegram).addInMemory();
    }

    void enqueue(String shard, Telegram telegram) {
        memory.release(MemoryBudget.costOf(telegram));
        queueRegistry.enqueue(shard, telegram, null);
        depth(telegram).removeInMemory();
    }

    void handedOut(Telegram telegram) {
        events.onHandedOut(telegram);
        release(telegram);
    }

    void drop(Telegram telegram, DropReason reason) {
        events.onDropped(telegram, reason);
        release(telegram);
    }

    private void release(Telegram telegram) {
        memory.release(MemoryBudget.costOf(telegram));
        depth(telegram).removeInMemory();
    }

    private QueueDepth depth(Telegram telegram) {
        return ledger.depth(telegram.gatewayId());
    }
}
