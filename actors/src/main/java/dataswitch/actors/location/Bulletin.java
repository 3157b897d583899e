package dataswitch.actors.location;

import dataswitch.protocol.Address;

/** What every node is told about locations and the air. */
public sealed interface Bulletin
        permits Sighting,
                Grant,
                Bulletin.Uplink,
                Bulletin.Poll,
                Bulletin.CellLoad,
                Bulletin.SubscriptionChanged,
                Bulletin.Watching {
    /** Traffic that one node has seen on a cell's uplink, in short reports. */
    record Uplink(String cell, double cost) implements Bulletin {}

    /** A client of this application waits for a fresh position until then. */
    record Poll(Address radio, String application, boolean emergency, boolean fast, long untilMs) implements Bulletin {}

    /** A cell's uplink, in short reports a second. */
    record CellLoad(String cell, double seen, double other, double wanted, double granted) implements Bulletin {}

    /** An MLP subscription has been added to the store, or removed. */
    record SubscriptionChanged(String id) implements Bulletin {}

    /** From now on, no event of this subscription is missed. */
    record Watching(String id) implements Bulletin {}
}
