package dataswitch.actors.gateway;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.routing.Copies;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.CopyId;
import dataswitch.streams.FailureListener;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries out the router's decisions: sends each copy on, or reports its drop. */
public final class CopyDispatcher {
    private static final CompletionStage<Boolean> NOTHING_TO_STORE = CompletableFuture.completedStage(true);

    private static final CompletionStage<Boolean> REFUSED = CompletableFuture.completedStage(false);

    /** Drops that are no fault of the telegram, so that a later try can succeed. */
    private static final Set<DropReason> TEMPORARY =
            Set.of(DropReason.RATE_LIMITED, DropReason.OVER_QUOTA, DropReason.INTERNAL_ERROR);

    /** Where routed copies go. It reports the drop of a copy that it cannot take. */
    public interface Queues {
        /** Returns null, unless the copy is to be stored: then the result says whether the copy is on disk. */
        @Nullable
        CompletionStage<Boolean> enqueue(Telegram telegram);

        /** The same for a sender that keeps a refused telegram, and sends it again later. */
        default @Nullable CompletionStage<Boolean> enqueueOrRefuse(Telegram telegram) {
            return enqueue(telegram);
        }

        /** Whether a telegram that arrives at this gateway can be routed to a gateway with store and forward. */
        default boolean mayStore(GatewaySettings from) {
            return false;
        }

        default BlockedSubscribers blocked() {
            return BlockedSubscribers.NONE;
        }

        /** May replace copies by drops, before anything else learns of the decisions. */
        default void admit(GatewaySettings from, List<RoutingDecision> decisions) {}

        /** Runs work that enqueues many copies, so that those which can leave at once share their system calls. */
        default void inBatch(Runnable work) {
            work.run();
        }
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

    void inBatch(Runnable work) {
        queues.inBatch(work);
    }

    BlockedSubscribers blocked() {
        return queues.blocked();
    }

    /** For a telegram that has arrived. The result says whether every copy that must be stored is on disk. */
    CompletionStage<Boolean> dispatch(
            TelegramId id, GatewaySettings gateway, Arrival.Received arrival, List<RoutingDecision> decisions) {
        queues.blocked().refuse(decisions);
        queues.admit(gateway, decisions);
        events.onRouted(id, gateway, arrival, decisions);
        CompletionStage<Boolean> allStored = NOTHING_TO_STORE;
        for (int copy = 0; copy < decisions.size(); copy++) {
            RoutingDecision decision = decisions.get(copy);
            if (decision instanceof Telegram telegram) {
                CompletionStage<Boolean> stored = enqueue(telegram, arrival.senderRetries());
                if (stored != null && arrival.accepted() != null) {
                    allStored = allStored.thenCombine(stored, Boolean::logicalAnd);
                }
            } else if (decision instanceof RoutingDecision.Drop drop) {
                report(
                        gateway.id(),
                        drop,
                        TelegramDetails.asArrived(id, gateway.id(), arrival, copy, drop.destination()));
            }
        }
        return arrival.accepted() != null && isRefusedForNow(decisions) && queues.mayStore(gateway)
                ? REFUSED
                : allStored;
    }

    /** If any copy has gone on, a second try would double it. */
    private static boolean isRefusedForNow(List<RoutingDecision> decisions) {
        return decisions.stream().noneMatch(Telegram.class::isInstance)
                && decisions.stream()
                        .anyMatch(it -> it instanceof RoutingDecision.Drop drop && TEMPORARY.contains(drop.reason()));
    }

    /** For a telegram that the switch itself has made. {@code source} is given as its sender. */
    public void dispatchOwn(Address source, Bytes body, long createdNs, Consumer<Copies> routing) {
        TelegramId id = ids.nextOwn(createdNs);
        Copies copies = new Copies(id, createdNs);
        routing.accept(copies);
        List<RoutingDecision> decisions = copies.decisions();
        if (decisions.isEmpty()) return;
        queues.blocked().refuse(decisions);
        events.onCreated(id, source.port(), decisions);
        for (int copy = 0; copy < decisions.size(); copy++) {
            if (decisions.get(copy) instanceof Telegram telegram) {
                enqueue(telegram, false);
            } else if (decisions.get(copy) instanceof RoutingDecision.Drop drop) {
                report(
                        source.port(),
                        drop,
                        new TelegramDetails(new CopyId(id, copy), source, drop.destination(), body));
            }
        }
    }

    /** An exception drops only this copy. */
    private @Nullable CompletionStage<Boolean> enqueue(Telegram telegram, boolean senderRetries) {
        try {
            return senderRetries ? queues.enqueueOrRefuse(telegram) : queues.enqueue(telegram);
        } catch (RuntimeException e) {
            events.onDropped(telegram, DropReason.INTERNAL_ERROR);
            failures.onFailure(e);
            return REFUSED;
        }
    }

    private void report(int gatewayId, RoutingDecision.Drop drop, TelegramDetails telegram) {
        events.onDropped(
                new Dropped(Place.gateway(gatewayId), Dropped.Point.ROUTING, drop.reason(), drop.refusal(), telegram));
    }
}
