package dataswitch.actors.events;

import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.Carriage;
import dataswitch.streams.CopyId;
import dataswitch.streams.FailureListener;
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
    private final FailureListener failures;

    /** A listener that throws misses that event. The other listeners, the ledger and the telegram are not affected. */
    public TelegramEvents(
            TelegramListener ledger, List<TelegramListener> listeners, TelegramIds ids, FailureListener failures) {
        this.failures = failures;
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
    public void onArrived(TelegramId id, GatewaySettings gateway, Arrival.Received arrival) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onArrived(id, gateway, arrival);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onArrived(id, gateway, arrival);
    }

    @Override
    public void onRouted(
            TelegramId id, GatewaySettings gateway, Arrival.Received arrival, List<RoutingDecision> decisions) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onRouted(id, gateway, arrival, decisions);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onRouted(id, gateway, arrival, decisions);
    }

    @Override
    public void onCreated(TelegramId id, int gatewayId, List<RoutingDecision> decisions) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onCreated(id, gatewayId, decisions);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onCreated(id, gatewayId, decisions);
    }

    @Override
    public void onQueued(Telegram telegram, int ahead) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onQueued(telegram, ahead);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onQueued(telegram, ahead);
    }

    @Override
    public void onHandedOut(Telegram telegram) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onHandedOut(telegram);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onHandedOut(telegram);
    }

    @Override
    public void onHandedIn(Telegram telegram) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onHandedIn(telegram);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onHandedIn(telegram);
    }

    @Override
    public void onStored(Telegram telegram) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onStored(telegram);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onStored(telegram);
    }

    @Override
    public void onFoundInStore(CopyId copyId, Address destination, boolean fromEarlierRun) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onFoundInStore(copyId, destination, fromEarlierRun);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onFoundInStore(copyId, destination, fromEarlierRun);
    }

    @Override
    public void onLeftInStore(CopyId copyId, Address destination) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onLeftInStore(copyId, destination);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onLeftInStore(copyId, destination);
    }

    @Override
    public void onPostponed(TelegramDetails telegram, int gatewayId, DropReason reason) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onPostponed(telegram, gatewayId, reason);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onPostponed(telegram, gatewayId, reason);
    }

    @Override
    public void onPartSent(Telegram telegram, Carriage carriage) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onPartSent(telegram, carriage);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onPartSent(telegram, carriage);
    }

    @Override
    public void onAcknowledged(Address radio) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onAcknowledged(radio);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onAcknowledged(radio);
    }

    @Override
    public void onDelivered(Telegram telegram, long latencyNs) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onDelivered(telegram, latencyNs);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onDelivered(telegram, latencyNs);
    }

    @Override
    public void onDropped(Dropped dropped) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onDropped(dropped);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onDropped(dropped);
    }

    @Override
    public void onReported(int gatewayId, String link, DeliveryReport report) {
        for (TelegramListener listener : listeners) {
            try {
                listener.onReported(gatewayId, link, report);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
        ledger.onReported(gatewayId, link, report);
    }
}
