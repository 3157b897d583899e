package dataswitch.actors.mlp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.toSet;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.Track;
import dataswitch.config.location.MlpClient;
import dataswitch.protocol.location.Reason;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/** Answers immediate requests, after waiting for the radios that had to be polled. */
final class ImmediateRequestHandler {
    /**
     * Each waiting request holds one of the node's 1,024 HTTP connections. Emergency requests have a separate limit of
     * the same size.
     */
    private static final int MAX_WAITING = 256;

    private static final int MAX_WAITING_PER_CLIENT = 64;

    /** A report received more than this long before the poll is not its answer. The nodes' clocks may differ. */
    private static final long CLOCK_SLACK_MS = 2000;

    private final LocationService locations;
    private final AirControl air;
    private final Executor executor;
    private final Map<RadioId, Set<PendingRequest>> pendingByRadio = new ConcurrentHashMap<>();
    private final ConcurrencyLimit ordinary = new ConcurrencyLimit();
    private final ConcurrencyLimit emergencies = new ConcurrencyLimit();

    private static final class ConcurrencyLimit {
        private final Map<String, Integer> byClient = new HashMap<>();
        private int all;

        synchronized boolean tryAcquire(String client) {
            if (all >= MAX_WAITING || byClient.getOrDefault(client, 0) >= MAX_WAITING_PER_CLIENT) return false;
            all++;
            byClient.merge(client, 1, Integer::sum);
            return true;
        }

        synchronized void release(String client) {
            all--;
            byClient.merge(client, -1, Integer::sum);
        }
    }

    private static final class PendingRequest {
        private final ImmediateRequest request;
        private final long sinceMs;
        private final Set<RadioId> polled = ConcurrentHashMap.newKeySet();
        private final Map<RadioId, PositionRecord> answers = new ConcurrentHashMap<>();
        private final CompletableFuture<Done> finished = new CompletableFuture<>();

        PendingRequest(ImmediateRequest request, long sinceMs) {
            this.request = request;
            this.sinceMs = sinceMs;
        }
    }

    ImmediateRequestHandler(LocationService locations, AirControl air, Executor executor) {
        this.locations = locations;
        this.air = air;
        this.executor = executor;
    }

    /** Returns an element of the given name for each target, with its {@code msid} and its position or error. */
    CompletionStage<List<Xml>> answer(MlpClient client, ImmediateRequest request, String element) {
        VisibleRadios visibleRadios = VisibleRadios.of(client.application(), locations);
        PendingRequest pending = new PendingRequest(request, locations.nowMs());
        request.targets().stream()
                .flatMap(target -> visibleRadios.find(target).stream())
                .filter(radio ->
                        request.needsPoll(visibleRadios.tracks().of(radio).flatMap(Track::lastFix), pending.sinceMs)
                                && air.canPoll(radio))
                .forEach(pending.polled::add);
        Predicate<NamedRadio> isEstimated = target -> client.estimates()
                && request.acceptsEstimate()
                && visibleRadios.find(target).filter(pending.polled::contains).isEmpty();
        Supplier<List<Xml>> answer = () -> request.targets().stream()
                .map(target -> isEstimated.test(target)
                        ? visibleRadios
                                .withEstimates(air::estimate)
                                .estimatedOrLast(element, target, request.accuracy(), locations.nowMs())
                        : Xml.of(element, target.xml(), position(request, visibleRadios, target, pending)))
                .toList();
        if (pending.polled.isEmpty()) return CompletableFuture.completedStage(answer.get());
        ConcurrencyLimit limit = request.emergency() ? emergencies : ordinary;
        Consumer<RadioId> poll = radio -> air.poll(
                radio,
                client.application(),
                request.emergency(),
                pending.sinceMs + request.timeout().toMillis());
        if (!limit.tryAcquire(client.id())) {
            if (!request.emergency()) {
                throw MlpResultCode.CONGESTION_IN_LOCATION_SERVER.because("too many requests wait already");
            }
            pending.polled.forEach(poll);
            return CompletableFuture.completedStage(answer.get());
        }
        for (RadioId radio : pending.polled) {
            pendingByRadio.compute(
                    radio,
                    (key, others) -> Stream.concat(
                                    Stream.of(pending), others == null ? Stream.empty() : others.stream())
                            .collect(toSet()));
        }
        CompletionStage<List<Xml>> answered = pending.finished
                .completeOnTimeout(Done.done(), request.timeout().toMillis(), MILLISECONDS)
                .thenApplyAsync(
                        done -> {
                            limit.release(client.id());
                            pending.polled.forEach(radio ->
                                    pendingByRadio.computeIfPresent(radio, (key, all) -> without(all, pending)));
                            return answer.get();
                        },
                        executor);
        // Last, so that the timeout releases the limit even if a poll throws.
        pending.polled.forEach(poll);
        return answered;
    }

    private static @Nullable Set<PendingRequest> without(Set<PendingRequest> all, PendingRequest ended) {
        Set<PendingRequest> rest = new HashSet<>(all);
        rest.remove(ended);
        return rest.isEmpty() ? null : rest;
    }

    void onPosition(PositionRecord positionRecord) {
        for (PendingRequest pending : pendingByRadio.getOrDefault(positionRecord.radio(), Set.of())) {
            boolean answers = positionRecord.reason().equals(Reason.ANSWER)
                    || pending.request.isCurrent(positionRecord, positionRecord.receivedMs());
            if (!answers || positionRecord.receivedMs() < pending.sinceMs - CLOCK_SLACK_MS) continue;
            pending.answers.put(positionRecord.radio(), positionRecord);
            if (pending.answers.size() == pending.polled.size()) pending.finished.complete(Done.done());
        }
    }

    /** For a unit that cannot be polled, the last position counts as current, unless the client has given an age. */
    private Xml position(
            ImmediateRequest request, VisibleRadios visibleRadios, NamedRadio target, PendingRequest pending) {
        long nowMs = locations.nowMs();
        Optional<RadioId> polled = visibleRadios.find(target).filter(pending.polled::contains);
        if (!request.acceptsLast() && polled.isPresent()) {
            PositionRecord answer = pending.answers.get(polled.get());
            if (answer == null) return MlpPositionWriter.error(MlpResultCode.ABSENT_SUBSCRIBER, nowMs);
            if (answer.fix().isEmpty()) return MlpPositionWriter.error(MlpResultCode.POSITION_METHOD_FAILURE, nowMs);
        }
        if (!request.acceptsLast()
                && visibleRadios
                        .track(target)
                        .flatMap(Track::lastFix)
                        .filter(last -> ImmediateRequest.isOlderThan(request.maxAge(), last, pending.sinceMs))
                        .isPresent()) {
            return MlpPositionWriter.error(MlpResultCode.QOP_NOT_ATTAINABLE, nowMs);
        }
        return visibleRadios.last(target, request.accuracy(), nowMs);
    }
}
