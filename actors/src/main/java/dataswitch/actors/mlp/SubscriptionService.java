package dataswitch.actors.mlp;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.air.PositionRequest;
import dataswitch.actors.ledger.Gauges;
import dataswitch.actors.location.Estimate;
import dataswitch.actors.location.LocationEvent;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.Track;
import dataswitch.actors.store.Database;
import dataswitch.config.location.LocationSettings;
import dataswitch.config.location.MlpClient;
import dataswitch.streams.FailureListener;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/** Starts and stops MLP subscriptions, on any node. The {@link SubscriptionActor} runs them, on one node. */
public final class SubscriptionService {

    /** In case a node stored a change and died before it could publish the change. */
    private static final long REFRESH_EVERY_MS = SECONDS.toMillis(10);

    private static final long START_TIMEOUT_S = 15;

    private final LocationService locations;
    private final Subscriptions subscriptions;
    private final ReportHttpClient httpClient;
    private final Function<Track, Optional<Estimate>> estimator;
    private final AtomicReference<@Nullable SubscriptionRunner> localRunner = new AtomicReference<>();
    private final AtomicBoolean stale = new AtomicBoolean(true);
    private CompletableFuture<Done> refreshing = CompletableFuture.completedFuture(Done.done());
    private final Map<String, CompletableFuture<Done>> starting = new ConcurrentHashMap<>();
    private long refreshedMs;

    /** The stopped targets of each subscription that needs reports. */
    private Map<String, BitSet> needingReports = Map.of();

    public SubscriptionService(
            LocationService locations,
            Function<Track, Optional<Estimate>> estimator,
            Database store,
            PrometheusRegistry registry,
            FailureListener failures) {
        this.estimator = estimator;
        this.locations = locations;
        this.subscriptions =
                new Subscriptions(store, id -> locations.publish(new LocationEvent.SubscriptionChanged(id)));
        this.httpClient = new ReportHttpClient(registry, failures);
        Gauges.register(
                registry,
                "dataswitch_mlp_subscriptions",
                "MLP subscriptions in the cluster.",
                () -> subscriptions.byId().size());
        locations.listen(this::onLocationEvent);
    }

    private void onLocationEvent(LocationEvent event) {
        SubscriptionRunner runner = localRunner.get();
        if (event instanceof PositionRecord positionRecord && runner != null) runner.onPosition(positionRecord);
        if (event instanceof LocationEvent.SubscriptionStarted started) {
            Optional.ofNullable(starting.get(started.id())).ifPresent(it -> it.complete(Done.done()));
        }
        if (event instanceof LocationEvent.SubscriptionChanged) {
            stale.set(true);
            if (runner != null) runner.wake();
        }
    }

    /**
     * Completes with the id when the subscription is in the store. For a subscription to events, it also waits up to 15
     * s for the actor to start the subscription.
     */
    CompletionStage<String> start(String id, MlpClient client, Xml request) {
        long nowMs = locations.nowMs();
        Subscription subscription = Subscription.of(id, client.id(), client.application(), request, nowMs);
        subscription.push().require(client);
        if (subscription.targets().stream().noneMatch(VisibleRadios.of(client.application(), locations)::mayAppear)) {
            throw MlpResultCode.UNKNOWN_SUBSCRIBER.because("none of these radios is the client's");
        }
        if (subscription.hasArea() && subscription.areaIn(locations.ownership()).isEmpty()) {
            throw MlpResultCode.INVALID_PROTOCOL_ELEMENT_VALUE.because(
                    "name_area is not a geofence of the client's application");
        }
        CompletableFuture<Done> running = new CompletableFuture<>();
        if (subscription.event().isEmpty()) running.complete(Done.done());
        starting.put(id, running);
        return subscriptions
                .add(subscription, request, nowMs)
                .thenCompose(added -> {
                    if (!added) {
                        throw MlpResultCode.CONGESTION_IN_LOCATION_SERVER.because(
                                "the client has too many subscriptions");
                    }
                    return running.completeOnTimeout(Done.done(), START_TIMEOUT_S, SECONDS)
                            .thenApplyAsync(done -> id);
                })
                .whenComplete((result, failure) -> starting.remove(id));
    }

    CompletionStage<String> stop(String id, MlpClient client) {
        return subscriptions.remove(id, client.id()).thenApply(removed -> {
            if (!removed) throw noSuchRequest();
            return id;
        });
    }

    /** Stops only these radios. Completes with those of them that the subscription had. */
    CompletionStage<List<NamedRadio>> stop(String id, MlpClient client, List<NamedRadio> radios) {
        return subscriptions.stop(id, client.id(), radios).thenApply(found -> {
            List<NamedRadio> stopped = found.orElseThrow(SubscriptionService::noSuchRequest);
            if (!stopped.isEmpty()) return stopped;
            throw MlpResultCode.UNKNOWN_SUBSCRIBER.because("none of these radios is in the subscription");
        });
    }

    private static MlpResultCode.Refused noSuchRequest() {
        return MlpResultCode.INVALID_PROTOCOL_ELEMENT_VALUE.because("the client has no such req_id");
    }

    Optional<Subscription> find(String id, MlpClient client) {
        return Optional.ofNullable(subscriptions.byId().get(id))
                .map(Subscriptions.Entry::subscription)
                .filter(it -> it.client().equals(client.id()));
    }

    /** Completes when this node's copy of the subscriptions is up to date, or when the refresh has failed. */
    public synchronized CompletionStage<Done> refresh() {
        long nowMs = locations.nowMs();
        if (hasClients()
                && refreshing.isDone()
                && (stale.getAndSet(false) || Math.abs(nowMs - refreshedMs) >= REFRESH_EVERY_MS)) {
            refreshedMs = nowMs;
            refreshing = subscriptions.refresh().exceptionally(failure -> {
                stale.set(true);
                return Done.done();
            });
        }
        return refreshing;
    }

    /** Whether {@link #positionRequests} has changed since the last call. */
    public synchronized boolean positionRequestsChanged() {
        Map<String, BitSet> before = needingReports;
        needingReports = needingReports()
                .collect(Collectors.toMap(Subscription::id, Subscription::stopped, (first, later) -> later));
        return !needingReports.equals(before);
    }

    public Stream<PositionRequest> positionRequests() {
        LocationSettings settings = locations.ownership().settings().locations();
        return needingReports().flatMap(subscription -> {
            boolean estimates =
                    subscription.clientIn(settings).filter(MlpClient::estimates).isPresent();
            VisibleRadios visibleRadios = VisibleRadios.of(subscription.application(), locations);
            return subscription
                    .activeTargets()
                    .flatMap(target -> visibleRadios.find(target).stream())
                    .map(radio -> subscription.requestFor(radio, estimates));
        });
    }

    private Stream<Subscription> needingReports() {
        long nowMs = locations.nowMs();
        LocationSettings settings = locations.ownership().settings().locations();
        return subscriptions.byId().values().stream()
                .map(Subscriptions.Entry::subscription)
                .filter(it -> it.needsReports(nowMs) && it.clientIn(settings).isPresent());
    }

    public boolean hasClients() {
        return !locations.ownership().settings().locations().clients().isEmpty();
    }

    /** Starts to collect positions for the {@link SubscriptionActor}, which has started on this node. */
    SubscriptionRunner attachRunner(Runnable wakeActor) {
        SubscriptionRunner runner = new SubscriptionRunner(locations, subscriptions, httpClient, estimator, wakeActor);
        localRunner.set(runner);
        return runner;
    }

    void detachRunner(SubscriptionRunner runner) {
        localRunner.compareAndSet(runner, null);
    }

    ReportHttpClient httpClient() {
        return httpClient;
    }

    public void close() {
        httpClient.close();
    }
}
