package dataswitch.actors;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.gateway.Alarm;
import dataswitch.actors.health.Failures;
import dataswitch.actors.journal.Journal;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.routing.Content;
import dataswitch.actors.routing.Router;
import dataswitch.actors.store.Database;
import dataswitch.actors.store.NodeFiles;
import dataswitch.actors.store.Store;
import dataswitch.actors.subscriber.QueueState;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.trace.DropList;
import dataswitch.actors.trace.Tracer;
import dataswitch.actors.usage.Usage;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.ItemType;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.link.SharedLink;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What an operator can see of one node, and do to it. Some calls walk every queue, so an actor must not call this
 * class.
 */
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

    public Journal journal() {
        return parts.bookkeeping().journal();
    }

    public Usage usage() {
        return parts.bookkeeping().usage();
    }

    /** The database of configuration versions, blocks, pauses and emergencies. The node closes it when it stops. */
    public Database control() {
        return parts.bookkeeping().control();
    }

    public Store store() {
        return dispatcher.store();
    }

    public NodeFiles nodeFiles() {
        return parts.bookkeeping().files();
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

    /**
     * Returns the queues that hold a telegram from or for a matching address. The store is searched only by
     * destination.
     */
    public Stream<QueueState> queues(Predicate<Address> filter) {
        return Stream.concat(
                parts.queueRegistry().waiting(filter),
                dispatcher.store().waiting().stream().filter(queue -> filter.test(queue.destination())));
    }

    /**
     * Drops what waits at a gateway for these subscribers, but not what a link is sending. Returns how many telegrams
     * were dropped.
     */
    public long purge(int gateway, Predicate<Subscriber> chosen) {
        // Purge the store first. Otherwise it would send its next telegram as soon as the copy in memory is gone.
        return dispatcher.store().purge(gateway, chosen) + parts.queueRegistry().purge(gateway, chosen);
    }

    /** Pauses the deliveries of these gateways and links, and resumes those of all others. */
    public void pause(Set<Integer> pausedGateways, Set<String> pausedLinks) {
        parts.queueRegistry().pause(pausedGateways);
        parts.links().pause(pausedLinks);
    }

    public BlockedSubscribers blocked() {
        return parts.queueRegistry().blocked();
    }

    /** Puts these blocks in force, in place of all others. */
    public void block(Collection<BlockedSubscribers.Rule> rules, InstantSource clock) {
        parts.queueRegistry().block(rules, clock);
    }

    /** Drops what waits from or for a blocked subscriber. The store does its part on its own thread. */
    public void dropBlocked() {
        dispatcher.store().dropBlocked();
        parts.queueRegistry().dropBlocked();
    }

    /** Call it before the node applies its settings. The listener is called on socket threads, and must not block. */
    public void listenForAlarms(Consumer<Alarm> listener) {
        gateways.listenForAlarms(listener);
    }

    /** Sends an item about a radio's emergency to the clients among the application's {@code events-to}. */
    public void sendEmergencyEvent(String application, Address radio, Bytes fields) {
        SwitchSettings settings = settings();
        FleetSettings fleet = settings.locations().fleets().get(application);
        // A reload may have removed the radio's gateway. Any gateway of the application reaches the same clients.
        GatewaySettings from = settings.gateways().values().stream()
                .filter(gateway -> gateway.application().name().equals(application))
                .findFirst()
                .orElse(null);
        Router router = gateways.router();
        if (fleet == null || from == null || router == null) return;
        List<Address> clients = fleet.eventsTo().stream()
                .filter(destination -> Service.APP.has(destination.subscriber()))
                .toList();
        Content event = new Content.Typed(null, ItemType.EVENT, () -> fields);
        dispatcher
                .copies()
                .dispatchOwn(
                        radio,
                        fields,
                        nowNs(),
                        copies -> router.copyToEach(from, radio, clients, event, Precedence.EMERGENCY, copies));
    }

    /** Lets a telegram arrive as if the sender had sent it. The result is its id, or empty if it was not taken. */
    public CompletionStage<Optional<TelegramId>> inject(GatewaySettings gateway, Subscriber sender, Bytes telegram) {
        return gateways.inject(gateway.id(), Arrival.Received.test(gateway.service(), sender, telegram, nowNs()));
    }
}
