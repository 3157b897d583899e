package dataswitch.actors;

import dataswitch.actors.health.Failures;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.subscriber.QueueState;
import dataswitch.actors.trace.DropList;
import dataswitch.actors.trace.Tracer;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.link.SharedLink;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What an operator can see of one node, and do to it. Some calls walk every queue, so none is for an actor. */
public final class NodeOperations {
    /** The node's part in its cluster, and its memory for waiting telegrams. */
    public record Standing(boolean mayDeliver, long shards, int subscribers, long queuedBytes, long limitBytes) {}

    private final DeliveryDispatcher.Parts parts;
    private final DeliveryDispatcher dispatcher;
    private final GatewayActors gateways;

    NodeOperations(DeliveryDispatcher.Parts parts, DeliveryDispatcher dispatcher, GatewayActors gateways) {
        this.parts = parts;
        this.dispatcher = dispatcher;
        this.gateways = gateways;
    }

    public SwitchSettings settings() {
        return parts.settings().get();
    }

    public Ledger ledger() {
        return parts.tracking().ledger();
    }

    public Tracer tracer() {
        return parts.tracking().tracer();
    }

    public DropList drops() {
        return parts.tracking().drops();
    }

    public Failures failures() {
        return parts.failures();
    }

    public long nowNs() {
        return parts.clockNs().getAsLong();
    }

    public Standing standing() {
        return new Standing(
                parts.lease().getAsBoolean(),
                dispatcher.clusterNode().shards().openCount(),
                parts.queueRegistry().actorCount(),
                parts.budget().queuedBytes(),
                parts.budget().queueLimitBytes());
    }

    public Map<String, SharedLink.Status> links() {
        return parts.links().statuses();
    }

    /** Those that hold a telegram from or for such an address. The store is searched by destination alone. */
    public Stream<QueueState> queues(Predicate<Address> filter) {
        return Stream.concat(
                parts.queueRegistry().waiting(filter),
                dispatcher.store().waiting().stream().filter(queue -> filter.test(queue.destination())));
    }

    /** Drops what waits at a gateway for these subscribers, but not what a link is sending. Gives how many. */
    public long purge(int gateway, Predicate<Subscriber> chosen) {
        // The store first, or it would send the next as soon as the copy in memory is gone.
        return dispatcher.store().purge(gateway, chosen) + parts.queueRegistry().purge(gateway, chosen);
    }

    /** Holds back the deliveries of exactly these. */
    public void pause(Set<Integer> pausedGateways, Set<String> pausedLinks) {
        parts.queueRegistry().pause(pausedGateways);
        parts.links().pause(pausedLinks);
    }

    /** Lets a telegram arrive as if the sender had sent it. The result is its id, or empty if it was not taken. */
    public CompletionStage<Optional<TelegramId>> inject(GatewaySettings gateway, Subscriber sender, Bytes telegram) {
        return gateways.inject(gateway.id(), Arrival.Received.test(gateway.service(), sender, telegram, nowNs()));
    }
}
