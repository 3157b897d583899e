package dataswitch.actors.events;

import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.Carriage;
import dataswitch.streams.CopyId;
import dataswitch.streams.link.DeliveryReport;
import java.util.List;

/**
 * Is told what happens to telegrams on one node. Each copy ends in exactly one {@link #onDelivered} or {@link
 * #onDropped}, on whichever node answers for it then.
 *
 * <p>The calls come on the threads that switch telegrams, often with a queue's lock held. A listener must be quick and
 * thread-safe, and must not call back into the queues. Events are methods, not objects, so that they allocate nothing.
 */
public interface TelegramListener {
    /** A gateway has taken a telegram and given it an id. */
    default void onArrived(TelegramId id, GatewaySettings gateway, Arrival.Received arrival) {}

    /**
     * The router has decided. There is one copy for each decision, and its number is its place in the list. With no
     * decision at all the location server was the only destination, which counts as a delivery.
     */
    default void onRouted(
            TelegramId id, GatewaySettings gateway, Arrival.Received arrival, List<RoutingDecision> decisions) {}

    /** The switch has made a telegram of its own for this gateway: a delivery report, or a command to a radio. */
    default void onCreated(TelegramId id, int gatewayId, List<RoutingDecision> decisions) {}

    /** The copy is in its destination's queue, behind {@code ahead} others. A stored copy comes here for each try. */
    default void onQueued(Telegram telegram, int ahead) {}

    /** Another node has taken the copy, and answers for it from now on. */
    default void onHandedOut(Telegram telegram) {}

    /** The copy has come from another node. */
    default void onHandedIn(Telegram telegram) {}

    /** The copy is on disk, where the owner of its destination's shard will find it. */
    default void onStored(Telegram telegram) {}

    /** This node has found the copy in the store, and answers for it from now on. */
    default void onFoundInStore(CopyId copyId, Address destination, boolean fromEarlierRun) {}

    /** This node has given up the copy's shard, and leaves the copy in the store for the next owner. */
    default void onLeftInStore(CopyId copyId, Address destination) {}

    /** A try to deliver a stored copy has failed, and the store will try again. */
    default void onPostponed(TelegramDetails telegram, int gatewayId, DropReason reason) {}

    /** A link's network has taken one part of the copy. */
    default void onPartSent(Telegram telegram, Carriage carriage) {}

    /** A link has sent a radio a report or an acknowledgement, which is no telegram. */
    default void onAcknowledged(Address radio) {}

    /** The copy has left the switch. */
    default void onDelivered(Telegram telegram, long latencyNs) {}

    /** The copy has ended without being delivered. */
    default void onDropped(Dropped dropped) {}

    /** A link has told how far a copy has come. This may be days after the copy has left the switch. */
    default void onReported(int gatewayId, String link, DeliveryReport report) {}
}
