package dataswitch.actors.events;

import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.CopyId;
import dataswitch.streams.link.DeliveryReport;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one outlet for what happens to a telegram. Gateways, queues, the cluster, the store and the links all report
 * here, and nowhere else. The ledger is told last, so whoever has seen a count can also find its event in the traces
 * and the list of drops.
 */
public final class TelegramEvents implements TelegramListener {
    private final TelegramListener[] listeners;
    private final TelegramListener ledger;
    private final TelegramIds ids;

    public TelegramEvents(TelegramListener ledger, List<TelegramListener> listeners, TelegramIds ids) {
        this.ledger = ledger;
        this.listeners = listeners.toArray(TelegramListener[]::new);
        this.ids = ids;
    }

    /** Reports the drop of a copy that was to leave through its gateway. */
    public void onDropped(Telegram telegram, DropReason reason) {
        onDropped(TelegramDetails.of(telegram), telegram.gatewayId(), reason);
    }

    public void onDropped(TelegramDetails telegram, int gatewayId, DropReason reason) {
        onDropped(new Dropped(Place.gateway(gatewayId), Dropped.Point.DELIVERY, reason, null, telegram));
    }

    /** Reports a telegram that a socket or link could not take. It gets an id here, since no gateway will see it. */
    public void onLostOnArrival(Place place, DropReason reason, @Nullable Subscriber sender) {
        Address source = sender == null ? null : new Address(sender, place.gatewayId());
        TelegramDetails telegram = new TelegramDetails(new CopyId(ids.next(), 0), source, null, null);
        onDropped(new Dropped(place, Dropped.Point.BEFORE_GATEWAY, reason, null, telegram));
    }

    @Override
    public void onArrived(Inbound inbound) {
        for (TelegramListener listener : listeners) listener.onArrived(inbound);
        ledger.onArrived(inbound);
    }

    @Override
    public void onRouted(Inbound inbound, List<RoutingDecision> decisions) {
        for (TelegramListener listener : listeners) listener.onRouted(inbound, decisions);
        ledger.onRouted(inbound, decisions);
    }

    @Override
    public void onCreated(TelegramId id, int gatewayId, List<RoutingDecision> decisions) {
        for (TelegramListener listener : listeners) listener.onCreated(id, gatewayId, decisions);
        ledger.onCreated(id, gatewayId, decisions);
    }

    @Override
    public void onQueued(Telegram telegram, int ahead) {
        for (TelegramListener listener : listeners) listener.onQueued(telegram, ahead);
        ledger.onQueued(telegram, ahead);
    }

    @Override
    public void onHandedOut(Telegram telegram) {
        for (TelegramListener listener : listeners) listener.onHandedOut(telegram);
        ledger.onHandedOut(telegram);
    }

    @Override
    public void onHandedIn(Telegram telegram) {
        for (TelegramListener listener : listeners) listener.onHandedIn(telegram);
        ledger.onHandedIn(telegram);
    }

    @Override
    public void onStored(Telegram telegram) {
        for (TelegramListener listener : listeners) listener.onStored(telegram);
        ledger.onStored(telegram);
    }

    @Override
    public void onFoundInStore(CopyId copyId, Address destination, boolean fromEarlierRun) {
        for (TelegramListener listener : listeners) listener.onFoundInStore(copyId, destination, fromEarlierRun);
        ledger.onFoundInStore(copyId, destination, fromEarlierRun);
    }

    @Override
    public void onLeftInStore(CopyId copyId, Address destination) {
        for (TelegramListener listener : listeners) listener.onLeftInStore(copyId, destination);
        ledger.onLeftInStore(copyId, destination);
    }

    @Override
    public void onPostponed(TelegramDetails telegram, int gatewayId, DropReason reason) {
        for (TelegramListener listener : listeners) listener.onPostponed(telegram, gatewayId, reason);
        ledger.onPostponed(telegram, gatewayId, reason);
    }

    @Override
    public void onDelivered(Telegram telegram, long latencyNs) {
        for (TelegramListener listener : listeners) listener.onDelivered(telegram, latencyNs);
        ledger.onDelivered(telegram, latencyNs);
    }

    @Override
    public void onDropped(Dropped dropped) {
        for (TelegramListener listener : listeners) listener.onDropped(dropped);
        ledger.onDropped(dropped);
    }

    @Override
    public void onReported(int gatewayId, DeliveryReport report) {
        for (TelegramListener listener : listeners) listener.onReported(gatewayId, report);
        ledger.onReported(gatewayId, report);
    }
}
