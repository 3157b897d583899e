package dataswitch.actors.subscriber;

import dataswitch.actors.routing.RoutingDecision;

/** A copy of a telegram that has passed every rule and is on its way to its queue. */
public record Routed(RoutingDecision.Deliver delivery, long arrivedNs) {
    /** The memory that it is charged. */
    public long cost() {
        return (long) delivery.header().size() + delivery.body().size() + MemoryBudget.TELEGRAM_BYTES;
    }
}
