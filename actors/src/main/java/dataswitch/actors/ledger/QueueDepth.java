package dataswitch.actors.ledger;

import java.util.concurrent.atomic.AtomicLong;

/** How many copies wait to leave through one gateway. Whatever holds a copy counts it here. */
public final class QueueDepth {
    private final AtomicLong inMemory = new AtomicLong();
    private final AtomicLong stored = new AtomicLong();

    public void addInMemory() {
        inMemory.incrementAndGet();
    }

    /** Call it after the copy's last event, so that a depth of zero means that the ledger is complete. */
    public void removeInMemory() {
        inMemory.decrementAndGet();
    }

    public void addStored() {
        stored.incrementAndGet();
    }

    public void removeStored() {
        stored.decrementAndGet();
    }

    public long inMemory() {
        return inMemory.get();
    }

    long stored() {
        return stored.get();
    }

    long total() {
        return inMemory.get() + stored.get();
    }
}
