package dataswitch.actors.mlp;

import dataswitch.actors.location.Estimate;
import dataswitch.actors.location.LocationEvent;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.Track;
import dataswitch.config.location.MlpClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Runs all subscriptions, and pushes their reports. It belongs to the {@link SubscriptionActor}; other threads call
 * only {@link #onPosition} and {@link #wake}.
 */
final class SubscriptionRunner {
    private static final int INBOX_CAPACITY = 65_536;
    private static final int POSITIONS_PER_REPORT = 500;
    private static final long LONGEST_PAUSE_MS = 1000;

    private final LocationService locations;
    private final Subscriptions subscriptions;
    private final ReportHttpClient httpClient;
    private final Function<Track, Optional<Estimate>> estimator;
    private final Runnable wake;

    private final Map<String, RunningSubscription> runningById = new HashMap<>();
    /** For each subscription to events: completes when its last push has ended, and the progress has been saved. */
    private final Map<String, CompletionStage<Boolean>> settledById = new HashMap<>();

    private final PushFailures pushFailures = new PushFailures();
    private final Set<String> removing = ConcurrentHashMap.newKeySet();
    private final BlockingQueue<PositionRecord> inbox = new ArrayBlockingQueue<>(INBOX_CAPACITY);
    private volatile Map<String, List<RunningSubscription>> runningByRadio = Map.of();
    private long version = -1;

    SubscriptionRunner(
            LocationService locations,
            Subscriptions subscriptions,
            ReportHttpClient httpClient,
            Function<Track, Optional<Estimate>> estimator,
            Runnable wake) {
        this.locations = locations;
        this.subscriptions = subscriptions;
        this.httpClient = httpClient;
        this.estimator = estimator;
        this.wake = wake;
    }

    /** Queues the position if a subscription needs it. Any thread may call. */
    void onPosition(PositionRecord positionRecord) {
        if (!runningByRadio.containsKey(positionRecord.radio().name())) return;
        if (!inbox.offer(positionRecord)) httpClient.count("overflow");
        wake();
    }

    void wake() {
        wake.run();
    }

    /** Pushes the reports that are due. Returns the milliseconds until the next call is needed. */
    long runDue(long nowMs) {
        if (version != subscriptions.version()) syncSubscriptions(nowMs);
        for (int left = inbox.size(); left > 0; left--) {
            PositionRecord positionRecord = inbox.remove();
            runningByRadio.getOrDefault(positionRecord.radio().name(), List.of()).stream()
                    .filter(this::isAllowed)
                    .forEach(running ->
                            running.onPosition(positionRecord, visibleRadiosOf(running.subscription()), nowMs));
        }
        long nextMs = nowMs + LONGEST_PAUSE_MS;
        for (RunningSubscription running : runningById.values()) {
            report(running, nowMs);
            if (running.nextMs() > nowMs) nextMs = Math.min(nextMs, running.nextMs());
        }
        return nextMs - nowMs;
    }

    private void syncSubscriptions(long nowMs) {
        version = subscriptions.version();
        Map<String, Subscriptions.Entry> all = Map.copyOf(subscriptions.byId());
        List<String> fresh =
                all.keySet().stream().filter(id -> !runningById.containsKey(id)).toList();
        runningById.keySet().retainAll(all.keySet());
        pushFailures.keepOnly(all.keySet());
        settledById.keySet().retainAll(all.keySet());
        all.forEach((id, entry) -> runningById
                .computeIfAbsent(
                        id,
                        key -> new RunningSubscription(
                                entry.subscription(), entry.progress(), visibleRadiosOf(entry.subscription()), nowMs))
                .update(entry.subscription()));
        Map<String, List<RunningSubscription>> byName = new HashMap<>();
        runningById
                .values()
                .forEach(running -> running.names()
                        .forEach(name -> byName.computeIfAbsent(name, key -> new ArrayList<>(1))
                                .add(running)));
        runningByRadio = byName;
        fresh.forEach(id -> locations.publish(new LocationEvent.SubscriptionStarted(id)));
    }

    private boolean isAllowed(RunningSubscription running) {
        return clientOf(running.subscription()).isPresent();
    }

    private Optional<MlpClient> clientOf(Subscription subscription) {
        return subscription.clientIn(locations.ownership().settings().locations());
    }

    private VisibleRadios visibleRadiosOf(Subscription subscription) {
        return VisibleRadios.of(subscription.application(), locations);
    }

    private VisibleRadios radiosToReport(Subscription subscription) {
        VisibleRadios radios = visibleRadiosOf(subscription);
        return clientOf(subscription).filter(MlpClient::estimates).isPresent()
                ? radios.withEstimates(estimator)
                : radios;
    }

    private void report(RunningSubscription running, long nowMs) {
        Subscription subscription = running.subscription();
        String id = subscription.id();
        if (removing.contains(id)) return;
        boolean abandoned = pushFailures.isAbandoned(id);
        List<Xml> entries =
                abandoned ? running.cancellation(nowMs) : running.due(() -> radiosToReport(subscription), nowMs);
        CompletionStage<Boolean> settled = settledById.getOrDefault(id, CompletableFuture.completedStage(true));
        for (int from = 0; from < entries.size(); from += POSITIONS_PER_REPORT) {
            CompletionStage<Boolean> pushed = push(
                    subscription, entries.subList(from, Math.min(entries.size(), from + POSITIONS_PER_REPORT)), nowMs);
            if (subscription.event().isPresent()) settled = pushed;
        }
        // Progress is saved only after its events have been pushed. If this node stops before, the next raises them.
        if (abandoned || running.isOver(nowMs)) {
            removing.add(id);
            // If the removal fails, the next turn tries again.
            settled.thenCompose(done -> subscriptions.remove(id, subscription.client()))
                    .whenComplete((removed, failure) -> removing.remove(id));
        } else if (subscription.event().isPresent()) {
            settledById.put(id, settled);
            Progress progress = running.takeUnsavedProgress().orElse(null);
            if (progress != null) saveWhenSettled(id, settled, progress);
        }
    }

    private void saveWhenSettled(String id, CompletionStage<Boolean> settled, Progress progress) {
        settledById.put(id, settled.thenApply(done -> {
            subscriptions.setProgress(id, progress);
            return done;
        }));
    }

    /** Completes when the report has been delivered or given up. */
    private CompletionStage<Boolean> push(Subscription subscription, List<Xml> entries, long nowMs) {
        String id = subscription.id();
        List<Xml> parts = new ArrayList<>(List.of(Xml.text("req_id", id)));
        parts.addAll(entries);
        if (subscription.stopMs() != Subscription.NEVER) {
            parts.add(Xml.text(
                    "time_remaining",
                    MlpValueFormat.span(Duration.ofMillis(Math.max(0, subscription.stopMs() - nowMs)))));
        }
        MlpClient client = clientOf(subscription).orElse(null);
        if (client == null) return CompletableFuture.completedStage(false);
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        httpClient.push(new ReportHttpClient.Report(
                client.id(),
                id,
                subscription.push().require(client),
                subscription.push().envelope(Xml.of("tlrep", parts)),
                subscription.event().isPresent(),
                delivered -> {
                    pushFailures.onPushEnded(id, delivered, nowMs);
                    ended.complete(delivered);
                }));
        return ended;
    }
}
