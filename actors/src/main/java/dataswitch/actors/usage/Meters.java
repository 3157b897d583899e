package dataswitch.actors.usage;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.ClientName;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.Carriage;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Counts each event that the ledger counts, under its account. What leaves through a gateway is charged to the
 * application that sent it, which need not own the gateway.
 */
final class Meters implements TelegramListener {
    private static final Amounts ONE_PART = new Amounts(0, 1, 0, 0, 0);
    private static final Amounts ONE_DROP = new Amounts(0, 0, 0, 1, 0);
    private static final int CACHED_METERS = 1024;

    private final KnownGateways gateways;
    private final Map<Account, Meter> byAccount = new ConcurrentHashMap<>();

    /** Saves making an account for each telegram. Threads may overwrite each other's entries. */
    private final AtomicReferenceArray<@Nullable Meter> cache = new AtomicReferenceArray<>(CACHED_METERS);

    Meters(KnownGateways gateways) {
        this.gateways = gateways;
    }

    Collection<Meter> all() {
        return byAccount.values();
    }

    Meter of(Account account) {
        Meter known = byAccount.get(account);
        return known != null ? known : byAccount.computeIfAbsent(account, Meter::new);
    }

    private Meter of(String application, int gatewayId, Account.Direction direction, Account.Kind kind) {
        int index = (2 * (application.hashCode() + gatewayId) + (direction == Account.Direction.IN ? 1 : 0))
                & (CACHED_METERS - 1);
        Meter meter = cache.get(index);
        if (meter != null
                && meter.account().gatewayId() == gatewayId
                && meter.account().kind() == kind
                && meter.account().application().equals(application)) {
            return meter;
        }
        meter = of(new Account(application, gatewayId, direction, kind));
        cache.set(index, meter);
        return meter;
    }

    @Override
    public void onArrived(TelegramId id, GatewaySettings gateway, Arrival.Received arrival) {
        Meter meter = of(gateway.application().name(), gateway.id(), Account.Direction.IN, Account.Kind.TRAFFIC);
        int bytes = arrival.telegram().size();
        if (arrival.sender() instanceof IpAddress) {
            meter.addWhole(bytes);
        } else {
            int parts = arrival.carriage() == null
                    ? partsWithoutLink(arrival.sender())
                    : arrival.carriage().parts();
            meter.add(nameOf(arrival.sender()), new Amounts(1, parts, bytes, 0, 0));
        }
    }

    @Override
    public void onRouted(
            TelegramId id, GatewaySettings gateway, Arrival.Received arrival, List<RoutingDecision> decisions) {
        if (!decisions.isEmpty()) return;
        of(new Account(gateway.application().name(), gateway.id(), Account.Direction.OUT, Account.Kind.LOCATED))
                .add("", new Amounts(1, 0, 0, 0, 0));
    }

    @Override
    public void onPartSent(Telegram telegram, Carriage carriage) {
        outgoing(telegram).add(nameOf(telegram.destination().subscriber()), ONE_PART);
    }

    @Override
    public void onAcknowledged(Address radio) {
        of(new Account(
                        gateways.applicationOf(radio.port()),
                        radio.port(),
                        Account.Direction.OUT,
                        Account.Kind.ACKNOWLEDGEMENT))
                .add(nameOf(radio.subscriber()), ONE_PART);
    }

    @Override
    public void onDelivered(Telegram telegram, long latencyNs) {
        Subscriber destination = telegram.destination().subscriber();
        Meter meter = outgoing(telegram);
        if (destination instanceof IpAddress) meter.addWhole(telegram.size());
        else meter.add(nameOf(destination), new Amounts(1, partsWithoutLink(destination), telegram.size(), 0, 0));
    }

    /** A link counts the parts that it carries. A client's telegram has no such link, and is one part. */
    private static int partsWithoutLink(Subscriber subscriber) {
        return subscriber instanceof ClientName ? 1 : 0;
    }

    @Override
    public void onDropped(Dropped dropped) {
        int gatewayId = dropped.place().gatewayId();
        TelegramDetails telegram = dropped.telegram();
        Address localEnd = dropped.localEnd();
        String subscriber = localEnd == null ? "" : nameOf(localEnd.subscriber());
        TelegramId id = requireNonNull(telegram.copyId()).telegram();
        Account.Kind kind =
                isOrder(telegram.source(), telegram.destination()) ? Account.Kind.ORDER : reportOrTraffic(id);
        String application = gateways.applicationOf(
                telegram.fromGateway() == Place.NO_GATEWAY ? gatewayId : telegram.fromGateway(), id);
        boolean isIncoming = dropped.point() != Dropped.Point.DELIVERY && kind == Account.Kind.TRAFFIC;
        Meter meter = of(application, gatewayId, isIncoming ? Account.Direction.IN : Account.Direction.OUT, kind);
        if (dropped.point() != Dropped.Point.BEFORE_GATEWAY) {
            meter.add(subscriber, ONE_DROP);
            return;
        }
        // Anyone can write to a phone number, and must not get a row for it.
        boolean isStranger = !subscriber.isEmpty()
                && (dropped.reason() == DropReason.UNKNOWN_SOURCE || gatewayId == Place.NO_GATEWAY);
        meter.add(isStranger ? UsageKey.OTHERS : subscriber, new Amounts(1, 0, 0, 1, 0));
    }

    Meter outgoing(Telegram telegram) {
        return of(
                gateways.applicationOf(telegram.source().port(), telegram.id()),
                telegram.gatewayId(),
                Account.Direction.OUT,
                kindOf(telegram));
    }

    /** What a radio routes back to itself is ordinary, and no order is. */
    private Account.Kind kindOf(Telegram telegram) {
        boolean mayBeOrder = telegram.precedence().kind() != Precedence.Kind.ORDINARY;
        return mayBeOrder && isOrder(telegram.source(), telegram.destination())
                ? Account.Kind.ORDER
                : reportOrTraffic(telegram.id());
    }

    /** The location server's messages to a radio have that radio as their source too. */
    private boolean isOrder(@Nullable Address source, @Nullable Address destination) {
        GatewaySettings gateway =
                destination != null && destination.equals(source) ? gateways.get(destination.port()) : null;
        return gateway != null && gateway.steersRadios();
    }

    private static Account.Kind reportOrTraffic(TelegramId id) {
        return TelegramIds.isOwn(id) ? Account.Kind.REPORT : Account.Kind.TRAFFIC;
    }

    /** Radios, phones and satellite units are counted one by one. */
    private static String nameOf(Subscriber subscriber) {
        return subscriber instanceof IpAddress || subscriber instanceof Mailbox ? "" : subscriber.toString();
    }
}
