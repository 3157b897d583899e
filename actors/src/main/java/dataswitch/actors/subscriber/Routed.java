package dataswitch.actors.subscriber;

import dataswitch.actors.routing.Outcome;

/** A copy of a telegram that has passed every rule and is on its way to its queue. */
public record Routed(Outcome.Deliver delivery, long arrivedNs) {
    /** The memory that it is charged. */
    public long cost() {
        return (long) delivery.header().size() + delivery.body().size() + MemoryBudget.TELEGRAM_BYTES;
    }
}
