package dataswitch.actors.mlp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.toSet;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.location.Locations;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.Sighting;
import dataswitch.actors.location.Track;
import dataswitch.config.location.MlpClient;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/** Answers inquiries, after waiting for the radios that had to be polled. */
final class Inquiries {
    /** Each holds an HTTP connection, of which a node has 256. */
    private static final int MAX_WAITING_PER_CLIENT = 64;

    /** A report that was heard this long before the poll, on any node's clock, is not its answer. */
    private static final long CLOCK_SLACK_MS = 2000;

    private final Locations locations;
    private final AirControl air;
    private final Executor executor;
    private final Map<RadioId, Set<Wait>> waits = new ConcurrentHashMap<>();
    private final Map<String, Semaphore> roomByClient = new ConcurrentHashMap<>();

    private static final class Wait {
        private final long sinceMs;
        private final Set<RadioId> polled = ConcurrentHashMap.newKeySet();
        private final Map<RadioId, Sighting> answers = new ConcurrentHashMap<>();
        private final CompletableFuture<Done> over = new CompletableFuture<>();

        Wait(long sinceMs) {
            this.sinceMs = sinceMs;
        }
    }

    Inquiries(Locations locations, AirControl air, Executor executor) {
        this.locations = locations;
        this.air = air;
        this.executor = executor;
    }

    /** For each target its {@code msid}, and its position or error, in an element of this name. */
    CompletionStage<List<Xml>> answer(MlpClient client, Inquiry inquiry, String element) {
        View view = View.of(client.application(), locations);
        Wait wait = new Wait(locations.nowMs());
        inquiry.targets().stream()
                .flatMap(target -> view.find(target).stream())
                .filter(radio -> inquiry.needsPoll(view.tracks().of(radio).flatMap(Track::located), wait.sinceMs)
                        && air.canPoll(radio))
                .forEach(wait.polled::add);
        Supplier<List<Xml>> answer = () -> inquiry.targets().stream()
                .map(target -> Xml.of(element, target.xml(), position(inquiry, view, target, wait)))
                .toList();
        if (wait.polled.isEmpty()) return CompletableFuture.completedStage(answer.get());
        Semaphore room = roomByClient.computeIfAbsent(client.id(), id -> new Semaphore(MAX_WAITING_PER_CLIENT));
        if (!room.tryAcquire()) {
            if (inquiry.emergency()) return CompletableFuture.completedStage(answer.get());
            throw Result.CONGESTION_IN_LOCATION_SERVER.because(
                    MAX_WAITING_PER_CLIENT + " requests of this client wait already");
        }
        for (RadioId radio : wait.polled) {
            waits.compute(
                    radio,
                    (key, others) -> Stream.concat(Stream.of(wait), others == null ? Stream.empty() : others.stream())
                            .collect(toSet()));
            air.poll(radio, inquiry.emergency());
        }
        return wait.over
                .completeOnTimeout(Done.done(), inquiry.patience().toMillis(), MILLISECONDS)
                .thenApplyAsync(
                        done -> {
                            room.release();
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

    void sighted(Sighting sighting) {
        for (Wait wait : waits.getOrDefault(sighting.radio(), Set.of())) {
            if (sighting.heardMs() < wait.sinceMs - CLOCK_SLACK_MS) continue;
            wait.answers.put(sighting.radio(), sighting);
            if (wait.answers.size() == wait.polled.size()) wait.over.complete(Done.done());
        }
    }

    /** A unit that cannot be polled is as current as it gets, unless the client has set an age. */
    private Xml position(Inquiry inquiry, View view, Target target, Wait wait) {
        long nowMs = locations.nowMs();
        Optional<RadioId> polled = view.find(target).filter(wait.polled::contains);
        if (!inquiry.takesLast() && polled.isPresent()) {
            Sighting answer = wait.answers.get(polled.get());
            if (answer == null) return Positions.error(Result.ABSENT_SUBSCRIBER, nowMs);
            if (answer.fix().isEmpty()) return Positions.error(Result.POSITION_METHOD_FAILURE, nowMs);
        } else if (!inquiry.takesLast()
                && view.track(target)
                        .flatMap(Track::located)
                        .filter(last -> Inquiry.isOlderThan(inquiry.maxAge(), last, nowMs))
                        .isPresent()) {
            return Positions.error(Result.QOP_NOT_ATTAINABLE, nowMs);
        }
        return view.last(target, inquiry.accuracy(), nowMs);
    }
}
