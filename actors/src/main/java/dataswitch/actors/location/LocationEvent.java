package dataswitch.actors.location;

import dataswitch.protocol.Address;
import dataswitch.protocol.Subscriber;
import java.util.Map;
import java.util.Optional;

/** An event about locations or air scheduling. Each event is replicated to every node. */
public sealed interface LocationEvent
        permits PositionRecord,
                GrantedInterval,
                LocationEvent.Uplink,
                LocationEvent.Poll,
                LocationEvent.CellLoad,
                LocationEvent.ChannelState,
                LocationEvent.Quality,
                LocationEvent.Answer,
                LocationEvent.ServingCell,
                LocationEvent.SubscriptionChanged,
                LocationEvent.SubscriptionStarted {
    /** Traffic that one node has seen on a cell's uplink, in short reports. */
    record Uplink(String cell, double cost) implements LocationEvent {}

    /** A request for one report. A client of the application waits for the answer until {@code untilMs}. */
    record Poll(Address radio, String application, boolean emergency, boolean fast, long untilMs)
            implements LocationEvent {}

    /** A cell's uplink, in short reports a second. */
    record CellLoad(String cell, double seen, double other, double wanted, double granted) implements LocationEvent {}

    /**
     * What a cell's scheduler concludes from the reports that are missing. Rates are in short reports a second.
     *
     * @param success the share of the reports that get through
     * @param offered the load on the channel, including what the switch cannot see
     * @param limit the load that the scheduler allows: the budget, or less while it backs off
     * @param braking whether it is holding a surge down
     */
    record ChannelState(String cell, double success, double offered, double limit, boolean braking)
            implements LocationEvent {}

    /**
     * The quality that an application has had in a cell, over about ten minutes.
     *
     * @param shares the share of its reports in each class. Empty if no report could be judged.
     * @param worstRadio empty if all its radios are on time
     * @param errorM the mean distance between a new fix and the previous fix
     * @param estimateErrorM the mean distance between a new fix and the estimate for that moment
     */
    record Quality(
            String cell,
            String application,
            Map<Timeliness, Double> shares,
            Optional<Address> worstRadio,
            double worstSuccess,
            double errorM,
            double estimateErrorM)
            implements LocationEvent {}

    /** A radio has answered the command that sets its distance trigger. */
    record Answer(Address radio, boolean accepted) implements LocationEvent {}

    /**
     * The network has said which cell serves a radio. Of two such events, the one with the later {@code toldMs} holds.
     *
     * @param cell empty if the radio's cell is no longer known
     */
    record ServingCell(Subscriber radio, Optional<String> cell, long toldMs) implements LocationEvent {}

    /** An MLP subscription has been added to the store, changed there, or removed. */
    record SubscriptionChanged(String id) implements LocationEvent {}

    /** The subscriptions' actor has started this subscription, and checks every later position against it. */
    record SubscriptionStarted(String id) implements LocationEvent {}
}
