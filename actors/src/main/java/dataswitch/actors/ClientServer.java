package dataswitch.actors;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.client.AppGateway;
import dataswitch.actors.client.ClusterInboxes;
import dataswitch.actors.client.IdempotentSender;
import dataswitch.actors.client.LocalInboxes;
import dataswitch.actors.client.ProblemCounter;
import dataswitch.actors.client.Submitter;
import dataswitch.actors.cluster.ClusterNode;
import dataswitch.actors.health.Component;
import dataswitch.actors.receipt.CopyEndListener;
import dataswitch.actors.store.Database;
import dataswitch.actors.subscriber.ClientInboxes;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.client.Clients;
import dataswitch.protocol.Address;
import dataswitch.protocol.Service;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.app.AppChannel;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.app.InboxPage;
import dataswitch.streams.app.Problem;
import dataswitch.streams.app.Send;
import dataswitch.streams.app.SendResult;
import dataswitch.streams.net.EventLoops;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * Wires clients into a node: their gateways, their telegrams and their inboxes. The connections of clients see only
 * this class.
 */
public final class ClientServer implements ClientExchange {
    private static final Duration LOAD_TIME = Duration.ofSeconds(10);

    private record Open(AppGateway gateway, ChannelStreams streams) {}

    private final Map<Integer, Open> open = new ConcurrentHashMap<>();

    /** A gateway that is being removed is still here, so that its clients can empty their inboxes. */
    private final Map<Integer, AppGateway> gateways = new ConcurrentHashMap<>();

    private final DeliveryDispatcher.Parts parts;
    private final ClusterNode cluster;
    private final ReadBudget readBudget;
    private final Executor loops;
    private final Submitter submitter;
    private final ClusterInboxes inboxes;
    private final IdempotentSender idempotentSender;
    private final ProblemCounter problems;
    private boolean areKeysLoaded;

    ClientServer(
            ActorSystem<?> system,
            PrometheusRegistry registry,
            DeliveryDispatcher.Parts parts,
            ClusterNode cluster,
            CopyEndListener ends,
            ReadBudget readBudget) {
        this.parts = parts;
        this.problems = new ProblemCounter(registry);
        this.cluster = cluster;
        this.readBudget = readBudget;
        this.loops = system.settings().setup().get(EventLoops.class).orElseThrow();
        this.submitter =
                new Submitter(new Submitter.Parts(gateways::get, ends, readBudget, parts.lease(), parts.clockNs()));
        this.inboxes = new ClusterInboxes(
                system,
                new LocalInboxes(
                        gateways::get, parts.settings(), parts.tracking().events(), parts.clockNs()),
                cluster,
                parts.failures());
        this.idempotentSender = new IdempotentSender(
                system,
                submitter,
                Database.ofIdempotencyKeys(
                        parts.bookkeeping().files(), parts.failures().listenerFor(Component.CLIENTS)),
                parts.settings().get().node().store().isPostgres(),
                parts.tracking().clock().timeOfDay(),
                parts.failures());
    }

    /** Returns the streams of a gateway of clients. The first call waits for the idempotency keys of earlier runs. */
    List<ChannelStreams> assignTo(GatewaySettings settings) {
        if (!areKeysLoaded) Deadline.after(LOAD_TIME).await(idempotentSender.load());
        areKeysLoaded = true;
        parts.tracking().ledger().addStages(settings.id());
        Open assigned = open.computeIfAbsent(settings.id(), id -> {
            AppGateway gateway = new AppGateway(
                    new AppChannel(readBudget),
                    new ClientInboxes(loops),
                    parts.tracking().ids().newSequence());
            return new Open(
                    gateway,
                    new ChannelStreams(gateway.channel(), gateway.inboxes().outbox()));
        });
        gateways.put(settings.id(), assigned.gateway);
        return List.of(assigned.streams);
    }

    /**
     * Removes and returns the streams that none of these gateways uses. The caller closes them, and then calls {@link
     * #forgetRemoved}.
     */
    List<ChannelStreams> removeUnwanted(Collection<GatewaySettings> wanted) {
        Set<Integer> unwanted = new HashSet<>(open.keySet());
        wanted.stream()
                .filter(gateway -> gateway.service() == Service.APP)
                .forEach(gateway -> unwanted.remove(gateway.id()));
        return unwanted.stream()
                .map(id -> requireNonNull(open.remove(id)).streams)
                .toList();
    }

    void forgetRemoved() {
        gateways.keySet().retainAll(open.keySet());
    }

    Stream<ChannelStreams> channels() {
        return open.values().stream().map(Open::streams);
    }

    void tick() {
        submitter.tick();
        inboxes.tick();
        idempotentSender.tick();
    }

    CompletionStage<Void> close() {
        return idempotentSender.close();
    }

    @Override
    public Clients clients() {
        return parts.settings().get().clients();
    }

    @Override
    public CompletionStage<List<SendResult>> send(Address client, List<Send> sends, boolean senderRetries) {
        return submitter.send(client, sends, senderRetries);
    }

    /** Sends only those telegrams that have not been accepted under this idempotency key before. */
    public CompletionStage<IdempotentSender.Result> sendOnce(Address client, String key, List<Send> sends) {
        SwitchSettings settings = parts.settings().get();
        GatewaySettings gateway = settings.gateways().get(client.port());
        return idempotentSender.send(client, key, sends, gateway != null && settings.mayStore(gateway));
    }

    @Override
    public CompletableFuture<InboxPage> read(Address client, InboxPage.Cursor after, int limit, Duration wait) {
        return inboxes.read(client, after, limit, wait);
    }

    @Override
    public CompletionStage<Boolean> settle(Address client, List<String> itemIds, Outcome outcome) {
        return inboxes.settle(client, itemIds, outcome);
    }

    @Override
    public void countProblem(Problem problem) {
        problems.count(problem);
    }

    @Override
    public boolean hasInbox(Address client) {
        return cluster.owns(client);
    }

    /** The node's memory for what has been read, and is not routed yet. */
    public ReadBudget readBudget() {
        return readBudget;
    }
}
