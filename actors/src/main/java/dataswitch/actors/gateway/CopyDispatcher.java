package dataswitch.actors.gateway;

import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.Inbound;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.CopyId;
import dataswitch.streams.FailureListener;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Carries out the router's decisions: puts each copy into its envelope and sends it on, or reports its drop. */
public final class CopyDispatcher {
    private static final CompletionStage<Boolean> NOTHING_TO_STORE = CompletableFuture.completedStage(true);

    /** Where routed copies go. It reports the drop of a copy that it cannot take. */
    @FunctionalInterface
    public interface Queues {
        /** Returns null, unless the copy is to be stored: then the result says whether the copy is on disk. */
        @Nullable
        CompletionStage<Boolean> enqueue(GatewaySettings gateway, Telegram telegram);
    }

    private final TelegramEvents events;
    private final TelegramIds ids;
    private final Queues queues;
    private final FailureListener failures;

    public CopyDispatcher(TelegramEvents events, TelegramIds ids, Queues queues, FailureListener failures) {
        this.events = events;
        this.ids = ids;
        this.queues = queues;
        this.failures = failures;
    }

    /** For a telegram that has arrived. The result says whether every copy that must be stored is on disk. */
    CompletionStage<Boolean> dispatch(Inbound inbound, List<RoutingDecision> decisions) {
        events.onRouted(inbound, decisions);
        CompletionStage<Boolean> allStored = NOTHING_TO_STORE;
        for (int copy = 0; copy < decisions.size(); copy++) {
            RoutingDecision decision = decisions.get(copy);
            if (decision instanceof RoutingDecision.Deliver delivery) {
                CompletionStage<Boolean> stored =
                        enqueue(delivery, inbound.id(), copy, inbound.arrival().arrivedNs());
                if (stored != null && inbound.arrival().accepted() != null) {
                    allStored = allStored.thenCombine(stored, Boolean::logicalAnd);
                }
            } else if (decision instanceof RoutingDecision.Drop drop) {
                report(inbound.gateway().id(), drop, inbound.details(copy, drop.destination()));
            }
        }
        return allStored;
    }

    /** For a telegram that the switch itself has made. {@code source} is given as its sender. */
    public void dispatchOwn(Address source, Bytes body, List<RoutingDecision> decisions, long createdNs) {
        if (decisions.isEmpty()) return;
        TelegramId id = ids.next(createdNs);
        events.onCreated(id, source.port(), decisions);
        for (int copy = 0; copy < decisions.size(); copy++) {
            if (decisions.get(copy) instanceof RoutingDecision.Deliver delivery) {
                enqueue(delivery, id, copy, createdNs);
            } else if (decisions.get(copy) instanceof RoutingDecision.Drop drop) {
                report(
                        source.port(),
                        drop,
                        new TelegramDetails(new CopyId(id, copy), source, drop.destination(), body));
            }
        }
    }

    /** An exception drops only this copy. */
    private @Nullable CompletionStage<Boolean> enqueue(
            RoutingDecision.Deliver delivery, TelegramId id, int copy, long arrivedNs) {
        Telegram telegram = delivery.toTelegram(id, copy, arrivedNs);
        try {
            return queues.enqueue(delivery.gateway(), telegram);
        } catch (RuntimeException e) {
            events.onDropped(telegram, DropReason.INTERNAL_ERROR);
            failures.onFailure(e);
            return delivery.gateway().storeAndForward().isPresent() ? CompletableFuture.completedStage(false) : null;
        }
    }

    private void report(int gatewayId, RoutingDecision.Drop drop, TelegramDetails telegram) {
        events.onDropped(
                new Dropped(Place.gateway(gatewayId), Dropped.Point.ROUTING, drop.reason(), drop.refusal(), telegram));
    }
}
