package dataswitch.node.admin;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.actors.NodeOperations;
import dataswitch.actors.cluster.ClusterRpc;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.subscriber.QueueState;
import dataswitch.actors.trace.RecentDrops;
import dataswitch.actors.trace.Tracer;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Bytes;
import dataswitch.streams.BoundedExecutors;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.link.LruMap;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Answers admin requests for one node, on its own threads. If they are overloaded the node does not answer, and the
 * asking node reports it as silent.
 */
final class NodeAdminHandler implements AutoCloseable {
    private static final int MAX_CACHED_FILTERS = 256;

    private record Search(Principal principal, Filter filter) {}

    private final NodeOperations operations;
    private final RecordsHandler records;
    private final Orders orders;
    private final AuditLog audit;
    private final Supplier<List<String>> reload;
    private final String name;
    private final InstantSource clock;
    private final Instant started;
    private final LruMap<Search, TraceFilter> traceFilters = new LruMap<>(MAX_CACHED_FILTERS);
    private final ExecutorService workers = BoundedExecutors.bounded("dataswitch-admin", 2, 512);
    /** A reload may drain a gateway for a long time. */
    private final ExecutorService reloader = BoundedExecutors.bounded("dataswitch-reload", 1, 2);

    private final TrafficHistory history = new TrafficHistory();
    private final GatewayHandovers handovers = new GatewayHandovers();
    private final RateLimitedLog log = new RateLimitedLog(NodeAdminHandler.class, System::nanoTime);

    NodeAdminHandler(
            NodeOperations operations,
            LocationService locations,
            Orders orders,
            AuditLog audit,
            Supplier<List<String>> reload,
            String name,
            InstantSource clock) {
        this.operations = operations;
        this.records = new RecordsHandler(operations, locations, this::traceFilter);
        this.orders = orders;
        this.audit = audit;
        this.reload = reload;
        this.name = name;
        this.clock = clock;
        this.started = clock.instant();
    }

    void tick() {
        history.sample(clock.millis(), operations.ledger()::snapshots, operations.settings());
    }

    void onConfigured() {
        handovers.onConfigured(operations.settings(), operations.ledger().snapshots());
    }

    CompletionStage<Bytes> answer(Bytes packed) {
        try {
            return CompletableFuture.supplyAsync(
                            () -> Json.unpack(packed, AdminRequest.class).orElseThrow(), workers)
                    .thenCompose(this::answerInTurn)
                    .thenApply(NodeAdminHandler::pack)
                    .whenComplete((answer, failure) -> {
                        if (failure != null) {
                            log.warn(() -> "an operator's question has gone unanswered: " + failure.getMessage());
                        }
                    });
        } catch (RejectedExecutionException overrun) {
            return CompletableFuture.failedStage(overrun);
        }
    }

    private static Bytes pack(Record answer) {
        Bytes packed = Json.pack(answer);
        if (packed.size() > ClusterRpc.MAX_BYTES) throw new IllegalStateException("the answer is too long");
        return packed;
    }

    private CompletionStage<Record> answerInTurn(AdminRequest<?> request) {
        if (request instanceof AdminRequest.SharePauses shared) {
            return orders.exchange(shared.known()).thenApply(known -> known);
        }
        if (request instanceof AdminRequest.SaveOrders) return orders.save().thenApply(saved -> saved);
        if (request instanceof RecordsRequest<?> ofRecords) {
            // The answer is packed on these threads, so that the database's thread can go on.
            return records.answer(ofRecords).thenApplyAsync(answer -> answer, workers);
        }
        return request instanceof AdminRequest.Reload
                ? CompletableFuture.supplyAsync(
                        () -> new AdminRequest.Faults(
                                reload.get(), operations.settings().fingerprint()),
                        reloader)
                : CompletableFuture.completedStage(answerNow(request));
    }

    private Record answerNow(AdminRequest<?> request) {
        if (request instanceof AdminRequest.History wanted) return history.of(wanted.application());
        if (request instanceof AdminRequest.Queues queues) return queues(queues);
        if (request instanceof AdminRequest.Drops drops) return drops(drops);
        if (request instanceof AdminRequest.Trace trace) return trace(trace);
        if (request instanceof AdminRequest.Audit wanted) return audit.latest(wanted.limit());
        if (request instanceof AdminRequest.Purge purge) {
            return new AdminRequest.Count(operations.purge(
                    purge.gateway(),
                    subscriber -> purge.subscriber().isEmpty()
                            || subscriber.toString().equals(purge.subscriber())));
        }
        if (request instanceof AdminRequest.EndTrace end) {
            operations.tracer().close(end.id());
            return new AdminRequest.Count(1);
        }
        return status();
    }

    private NodeStatus status() {
        Runtime runtime = Runtime.getRuntime();
        List<NodeStatus.Link> links = new ArrayList<>();
        operations
                .links()
                .forEach((link, status) -> links.add(new NodeStatus.Link(
                        link,
                        status.state(),
                        status.cause(),
                        Json.time(clock.instant().minusNanos(operations.nowNs() - status.sinceNs())))));
        return new NodeStatus(
                requireNonNullElse(NodeAdminHandler.class.getPackage().getImplementationVersion(), "unpackaged"),
                Json.time(started),
                operations.settings().fingerprint(),
                operations.standing(),
                runtime.totalMemory() - runtime.freeMemory(),
                runtime.maxMemory(),
                operations.ledger().snapshots(),
                links,
                true,
                NodeStatus.FEATURE_LEVEL,
                handovers.countedForEarlierOwners());
    }

    private QueueView.Page queues(AdminRequest.Queues wanted) {
        TraceFilter traceFilter = traceFilter(wanted.viewer(), wanted.filter());
        long nowNs = operations.nowNs();
        List<QueueState> all = operations
                .queues(traceFilter::wants)
                .filter(queue -> traceFilter.sees(queue.destination().port()))
                .toList();
        String after = wanted.after();
        Stream<QueueState> inOrder = after == null
                ? all.stream()
                        .sorted(Comparator.comparingInt(QueueState::count)
                                .reversed()
                                .thenComparingLong(queue -> queue.oldestNs() - nowNs))
                : all.stream()
                        .map(queue -> Map.entry(placeOf(queue), queue))
                        .filter(placed -> placed.getKey().compareTo(after) > 0)
                        .sorted(Map.Entry.comparingByKey())
                        .map(Map.Entry::getValue);
        return new QueueView.Page(
                inOrder.limit(wanted.limit())
                        .map(queue -> {
                            GatewaySettings gateway = traceFilter
                                    .settings()
                                    .gateways()
                                    .get(queue.destination().port());
                            return new QueueView(
                                    EndpointView.of(queue.destination(), traceFilter.settings(), wanted.viewer()),
                                    gateway == null ? "" : gateway.application().name(),
                                    name,
                                    queue.count(),
                                    queue.bytes(),
                                    (double) NANOSECONDS.toMillis(Math.max(0, nowNs - queue.oldestNs())) / 1000,
                                    queue.stored());
                        })
                        .toList(),
                all.size());
    }

    private String placeOf(QueueState queue) {
        return QueueView.placeOf(
                queue.destination().port(), queue.destination().subscriber().toString(), name, queue.stored());
    }

    private AdminRequest.Steps drops(AdminRequest.Drops wanted) {
        TraceFilter traceFilter = traceFilter(wanted.viewer(), wanted.filter());
        return new AdminRequest.Steps(
                operations
                        .drops()
                        .all()
                        .filter(drop -> wanted.viewer().sees(drop.owners().ofSource())
                                || wanted.viewer().sees(drop.owners().ofPlace()))
                        .filter(drop -> traceFilter.wants(drop.step()))
                        .sorted(Comparator.comparing(
                                        (RecentDrops.Entry drop) -> drop.step().time())
                                .reversed())
                        .limit(wanted.limit())
                        .map(drop -> StepView.of(drop.step(), drop.earlier(), name, traceFilter))
                        .toList(),
                0,
                false);
    }

    private AdminRequest.Steps trace(AdminRequest.Trace wanted) {
        TraceFilter traceFilter = traceFilter(wanted.viewer(), wanted.filter());
        Tracer.Reading reading = operations
                .tracer()
                .read(wanted.id(), traceFilter, operations.nowNs())
                .orElseThrow(() -> new IllegalStateException("too many traces are open"));
        return new AdminRequest.Steps(
                reading.steps().stream()
                        .map(step -> StepView.of(step, 0, name, traceFilter))
                        .toList(),
                reading.skipped(),
                reading.opened());
    }

    /**
     * Filters are cached, because building a filter scans the whole directory. That is too slow for each read of a
     * trace.
     */
    private synchronized TraceFilter traceFilter(Principal principal, Filter filter) {
        SwitchSettings settings = operations.settings();
        traceFilters.values().removeIf(traceFilter -> !traceFilter.isFor(settings));
        Search search = new Search(principal, filter);
        TraceFilter traceFilter = traceFilters.get(search);
        if (traceFilter == null) traceFilter = new TraceFilter(settings, principal, filter);
        traceFilters.put(search, traceFilter);
        return traceFilter;
    }

    @Override
    public void close() {
        workers.shutdown();
        reloader.shutdown();
    }
}
