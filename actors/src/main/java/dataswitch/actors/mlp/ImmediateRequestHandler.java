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
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/** Answers inquiries, after waiting for the radios that had to be polled. */
final class ImmediateRequestHandler {
    /** Each holds an HTTP connection, of which a node has 1,024 for all purposes. Emergencies have as many again. */
    private static final int MAX_WAITING = 256;

    private static final int MAX_WAITING_PER_CLIENT = 64;

    /** A report that was heard this long before the poll, on any node's clock, is not its answer. */
    private static final long CLOCK_SLACK_MS = 2000;

    private final LocationService locations;
    private final AirControl air;
    private final Executor executor;
    private final Map<RadioId, Set<Wait>> waits = new ConcurrentHashMap<>();
    private final Room ordinary = new Room();
    private final Room emergencies = new Room();

    private static final class Room {
        private final Map<String, Integer> byClient = new HashMap<>();
        private int all;

        synchronized boolean enter(String client) {
            if (all >= MAX_WAITING || byClient.getOrDefault(client, 0) >= MAX_WAITING_PER_CLIENT) return false;
            all++;
            byClient.merge(client, 1, Integer::sum);
            return true;
        }

        synchronized void leave(String client) {
            all--;
            byClient.merge(client, -1, Integer::sum);
        }
    }

    private static final class Wait {
        private final ImmediateRequest immediateRequest;
        private final long sinceMs;
        private final Set<RadioId> polled = ConcurrentHashMap.newKeySet();
        private final Map<RadioId, PositionRecord> answers = new ConcurrentHashMap<>();
        private final CompletableFuture<Done> over = new CompletableFuture<>();

        Wait(ImmediateRequest immediateRequest, long sinceMs) {
            this.immediateRequest = immediateRequest;
            this.sinceMs = sinceMs;
        }
    }

    ImmediateRequestHandler(LocationService locations, AirControl air, Executor executor) {
        this.locations = locations;
        this.air = air;
        this.executor = executor;
    }

    /** For each target its {@code msid}, and its position or error, in an element of this name. */
    CompletionStage<List<Xml>> answer(MlpClient client, ImmediateRequest immediateRequest, String element) {
        VisibleRadios visibleRadios = VisibleRadios.of(client.application(), locations);
        Wait wait = new Wait(immediateRequest, locations.nowMs());
        immediateRequest.targets().stream()
                .flatMap(target -> visibleRadios.find(target).stream())
                .filter(radio -> immediateRequest.needsPoll(
                                visibleRadios.tracks().of(radio).flatMap(Track::located), wait.sinceMs)
                        && air.canPoll(radio))
                .forEach(wait.polled::add);
        Supplier<List<Xml>> answer = () -> immediateRequest.targets().stream()
                .map(target -> Xml.of(element, target.xml(), position(immediateRequest, visibleRadios, target, wait)))
                .toList();
        if (wait.polled.isEmpty()) return CompletableFuture.completedStage(answer.get());
        Room room = immediateRequest.emergency() ? emergencies : ordinary;
        Consumer<RadioId> poll = radio -> air.poll(
                radio,
                client.application(),
                immediateRequest.emergency(),
                wait.sinceMs + immediateRequest.patience().toMillis());
        if (!room.enter(client.id())) {
            if (!immediateRequest.emergency()) {
                throw MlpResultCode.CONGESTION_IN_LOCATION_SERVER.because("too many requests wait already");
            }
            wait.polled.forEach(poll);
            return CompletableFuture.completedStage(answer.get());
        }
        for (RadioId radio : wait.polled) {
            waits.compute(
                    radio,
                    (key, others) -> Stream.concat(Stream.of(wait), others == null ? Stream.empty() : others.stream())
                            .collect(toSet()));
            poll.accept(radio);
        }
        return wait.over
                .completeOnTimeout(Done.done(), immediateRequest.patience().toMillis(), MILLISECONDS)
                .thenApplyAsync(
                        done -> {
                            room.leave(client.id());
                            wait.polled.forEach(
                                    radio -> waits.computeIfPresent(radio, (key, all) -> without(all, wait)));
                            return answer.get();
                        },
                        executor);
    }

    private static @Nullable Set<Wait> without(Set<Wait> all, Wait ended) {
        Set<Wait> rest = new HashSet<>(all);
        rest.remove(ended);
        return rest.isEmpty() ? null : rest;
    }

    void sighted(PositionRecord positionRecord) {
        for (Wait wait : waits.getOrDefault(positionRecord.radio(), Set.of())) {
            boolean answers = positionRecord.reason().equals(Reason.ANSWER)
                    || wait.immediateRequest.isCurrent(positionRecord, positionRecord.heardMs());
            if (!answers || positionRecord.heardMs() < wait.sinceMs - CLOCK_SLACK_MS) continue;
            wait.answers.put(positionRecord.radio(), positionRecord);
            if (wait.answers.size() == wait.polled.size()) wait.over.complete(Done.done());
        }
    }

    /** A unit that cannot be polled is as current as it gets, unless the client has set an age. */
    private Xml position(ImmediateRequest immediateRequest, VisibleRadios visibleRadios, NamedRadio target, Wait wait) {
        long nowMs = locations.nowMs();
        Optional<RadioId> polled = visibleRadios.find(target).filter(wait.polled::contains);
        if (!immediateRequest.takesLast() && polled.isPresent()) {
            PositionRecord answer = wait.answers.get(polled.get());
            if (answer == null) return MlpPositionWriter.error(MlpResultCode.ABSENT_SUBSCRIBER, nowMs);
            if (answer.fix().isEmpty()) return MlpPositionWriter.error(MlpResultCode.POSITION_METHOD_FAILURE, nowMs);
        }
        if (!immediateRequest.takesLast()
                && visibleRadios
                        .track(target)
                        .flatMap(Track::located)
                        .filter(last -> ImmediateRequest.isOlderThan(immediateRequest.maxAge(), last, wait.sinceMs))
                        .isPresent()) {
            return MlpPositionWriter.error(MlpResultCode.QOP_NOT_ATTAINABLE, nowMs);
        }
        return visibleRadios.last(target, immediateRequest.accuracy(), nowMs);
    }
}
