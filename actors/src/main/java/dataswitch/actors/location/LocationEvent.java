package dataswitch.actors.location;

import dataswitch.protocol.Address;

/** What every node is told about locations and the air. */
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

    /** A client of this application waits for a fresh position until then. */
    record Poll(Address radio, String application, boolean emergency, boolean fast, long untilMs)
            implements LocationEvent {}

    /** A cell's uplink, in short reports a second. */
    record CellLoad(String cell, double seen, double other, double wanted, double granted) implements LocationEvent {}

    /** An MLP subscription has been added to the store, or removed. */
    record SubscriptionChanged(String id) implements LocationEvent {}

    /** From now on, no event of this subscription is missed. */
    record SubscriptionStarted(String id) implements LocationEvent {}
}
