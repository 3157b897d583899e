package dataswitch.actors.location;

import dataswitch.protocol.Address;

/** An event about locations or air scheduling. Each event is replicated to every node. */
public sealed interface LocationEvent
        permits PositionRecord,
                GrantedInterval,
                LocationEvent.Uplink,
                LocationEvent.Poll,
                LocationEvent.CellLoad,
                LocationEvent.SubscriptionChanged,
                LocationEvent.SubscriptionStarted {
    /** Traffic that one node has seen on a cell's uplink, in short reports. */
    record Uplink(String cell, double cost) implements LocationEvent {}

    /** A request for one report. A client of the application waits for the answer until {@code untilMs}. */
    record Poll(Address radio, String application, boolean emergency, boolean fast, long untilMs)
            implements LocationEvent {}

    /** A cell's uplink, in short reports a second. */
    record CellLoad(String cell, double seen, double other, double wanted, double granted) implements LocationEvent {}

    /** An MLP subscription has been added to the store, changed there, or removed. */
    record SubscriptionChanged(String id) implements LocationEvent {}

    /** The subscriptions' actor has started this subscription, and checks every later position against it. */
    record SubscriptionStarted(String id) implements LocationEvent {}
}
