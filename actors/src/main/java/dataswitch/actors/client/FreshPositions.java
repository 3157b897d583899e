package dataswitch.actors.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.RadioId;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Asks a radio for its position through the air scheduler, and waits for its next report. */
public final class FreshPositions {
    private record Request(CompletableFuture<Optional<PositionRecord>> answer) {}

    private final LocationService locations;
    private final AirControl air;
    private final Map<RadioId, Set<Request>> waiting = new ConcurrentHashMap<>();

    public FreshPositions(LocationService locations, AirControl air) {
        this.locations = locations;
        this.air = air;
        locations.listen(event -> {
            if (event instanceof PositionRecord report && !waiting.isEmpty() && !report.coarse()) onReport(report);
        });
    }

    public boolean canAsk(RadioId radio) {
        return air.canPoll(radio);
    }

    /** The result is empty if no report comes in time. The caller bounds how many requests wait. */
    @SuppressWarnings("FutureReturnValueIgnored") // The caller gets the result itself.
    public CompletableFuture<Optional<PositionRecord>> ask(RadioId radio, String application, Duration wait) {
        CompletableFuture<Optional<PositionRecord>> answer = new CompletableFuture<>();
        waiting.compute(radio, (same, others) -> {
            Set<Request> all = others == null ? ConcurrentHashMap.newKeySet() : others;
            all.add(new Request(answer));
            return all;
        });
        answer.completeOnTimeout(Optional.empty(), wait.toMillis(), MILLISECONDS)
                .whenComplete((report, failure) -> waiting.computeIfPresent(
                        radio, (same, all) -> all.remove(new Request(answer)) && all.isEmpty() ? null : all));
        air.poll(radio, application, false, locations.nowMs() + wait.toMillis());
        return answer;
    }

    private void onReport(PositionRecord report) {
        waiting.getOrDefault(report.radio(), Set.of()).forEach(request -> request.answer.complete(Optional.of(report)));
    }
}
