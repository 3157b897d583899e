package dataswitch.node.admin;

import dataswitch.actors.LocationServer;
import dataswitch.actors.NodeOperations;
import dataswitch.actors.cluster.ClusterRpc;
import dataswitch.config.ClusterSettings;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorSystem;

/** The whole switch, as an operator reaches it through one node. */
public final class ClusterAdminService implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(3);
    private static final Duration DATABASE_TIMEOUT = Duration.ofSeconds(7);
    private static final Duration SLOW_TIMEOUT = Duration.ofSeconds(80);

    private final NodeOperations operations;
    private final boolean clustered;
    private final String name;
    private final InstantSource clock;
    private final Orders orders;
    private final ClusterOrders clusterOrders;
    private final AuditLog audit;
    private final NodeAdminHandler nodeAdmin;
    private final ClusterRpc rpc;

    /** {@code reload} reloads this node's file, and returns its errors. */
    public ClusterAdminService(
            ActorSystem<?> system,
            NodeOperations operations,
            LocationServer locationServer,
            Supplier<List<String>> reload,
            InstantSource clock) {
        Optional<ClusterSettings> cluster = operations.settings().node().cluster();
        this.operations = operations;
        this.clock = clock;
        this.clustered = cluster.isPresent();
        this.name = operations.settings().node().name();
        this.orders = new Orders(operations, clock);
        this.clusterOrders = new ClusterOrders(this, orders);
        orders.load();
        this.audit = new AuditLog(() -> operations.settings().node().admin().auditLog(), name, clock);
        this.nodeAdmin =
                new NodeAdminHandler(operations, locationServer.locations(), orders, audit, reload, name, clock);
        this.rpc = new ClusterRpc(system, nodeAdmin::answer, operations.failures());
    }

    public <A extends Record> CompletionStage<Replies<A>> ask(AdminRequest<A> request) {
        return ask(node -> true, request);
    }

    /** Asks this node, and those of the others that are chosen. */
    <A extends Record> CompletionStage<Replies<A>> ask(Predicate<String> isChosen, AdminRequest<A> request) {
        boolean isSlow = request instanceof AdminRequest.Reload
                || request instanceof AdminRequest.Purge
                || request instanceof RecordsRequest.Erase;
        Duration timeout = isSlow ? SLOW_TIMEOUT : request instanceof RecordsRequest ? DATABASE_TIMEOUT : TIMEOUT;
        return ask(isChosen, request, timeout);
    }

    <A extends Record> CompletionStage<Replies<A>> ask(
            Predicate<String> isChosen, AdminRequest<A> request, Duration timeout) {
        return rpc.ask(isChosen, Json.pack(request), timeout)
                .thenApplyAsync(replies -> new Replies<>(replies.stream()
                        .map(reply -> new Replies.Reply<>(
                                reply.isSelf() ? name : reply.node(),
                                reply.standing(),
                                reply.isSelf(),
                                reply.answer().flatMap(bytes -> Json.unpack(bytes, request.answerType()))))
                        .toList()));
    }

    public CompletionStage<StatusView> status(Principal principal) {
        return ask(new AdminRequest.Status())
                .thenApply(reports ->
                        new StatusAggregator(settings(), principal, orders.pauses(), reports).at(clock.instant()));
    }

    public ClusterOrders orders() {
        return clusterOrders;
    }

    /** For a node that has just joined, so that it delivers nothing that is paused or blocked. */
    public void learnPauses() {
        clusterOrders.learn(clustered);
    }

    /** Returns the members that run an older release. A member that does not answer is not among them. */
    public CompletionStage<List<String>> outdatedNodes() {
        return ask(new AdminRequest.Status())
                .thenApply(replies -> replies.all().stream()
                        .filter(reply -> reply.answer()
                                .filter(status -> status.featureLevel() < NodeStatus.FEATURE_LEVEL)
                                .isPresent())
                        .map(Replies.Reply::node)
                        .toList());
    }

    /** Call it each time that the node has applied settings, also the first time. */
    public void reloaded() {
        orders.onConfigured();
        nodeAdmin.onConfigured();
    }

    /** Whether all nodes keep their journal and usage in one database. */
    boolean sharesDatabase() {
        return settings().node().store().isPostgres();
    }

    private void learnQuotaShares() {
        ask(new RecordsRequest.QuotaShares())
                .thenAccept(replies -> replies.all().stream()
                        .filter(reply -> !reply.isSelf())
                        .forEach(reply -> reply.answer()
                                .ifPresent(answer ->
                                        operations.usage().quotas().onShares(reply.node(), answer.shares()))));
    }

    /**
     * Exchanges pauses, blocks and the use of quotas with the other nodes, and samples the traffic. One thread calls
     * this about once a second.
     */
    public void tick() {
        if (clustered && !sharesDatabase()) {
            operations.usage().peers().onMembers(rpc.otherNames(), clock.millis());
            if (!settings().usage().quotas().isEmpty()) learnQuotaShares();
        }
        clusterOrders.tick(clustered);
        nodeAdmin.tick();
    }

    /** Refuses a setting while a member runs a release that does not have its feature. It blocks. */
    public void requireUpgraded(String setting, Path file) throws InvalidConfiguration {
        List<String> outdated =
                clustered ? outdatedNodes().toCompletableFuture().join() : List.of();
        if (outdated.isEmpty()) return;
        throw new InvalidConfiguration(new ConfigError(
                new SourceLocation(file.toString(), 0),
                setting + " needs every node, and these run an older release: " + String.join(", ", outdated),
                "Upgrade all nodes first."));
    }

    public SwitchSettings settings() {
        return operations.settings();
    }

    public NodeOperations operations() {
        return operations;
    }

    public InstantSource clock() {
        return clock;
    }

    public AuditLog audit() {
        return audit;
    }

    @Override
    public void close() {
        nodeAdmin.close();
    }
}
