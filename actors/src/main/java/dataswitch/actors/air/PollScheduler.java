package dataswitch.actors.air;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.location.LocationEvent;
import dataswitch.config.location.AirShare;
import dataswitch.protocol.Address;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Schedules a cell's polls: single polls that clients have requested, and the periodic polls of fast radios. */
final class PollScheduler {
    private static final int MAX_WAITING_PER_APPLICATION = 10_000;

    /** The shortest time between two reports that the standard allows. */
    private static final long MIN_GAP_MS = SECONDS.toMillis(10);

    private static final double BURST = 5;

    /** An application's emergency polls beyond this burst and rate wait as ordinary polls do. */
    private static final double EMERGENCY_BURST = 10;

    private static final double EMERGENCY_RATE = 0.1;

    /** One application's requests. */
    private static final class ApplicationPolls {
        private final Map<Address, LocationEvent.Poll> emergencies = new LinkedHashMap<>();
        private final Map<Address, LocationEvent.Poll> ordinary = new LinkedHashMap<>();
        private AirShare share = AirShare.DEFAULT;
        private double emergencyTokens = EMERGENCY_BURST;

        /** Polls sent per unit of weight. When the queue stops being empty, this starts level with the lowest. */
        private double served;
    }

    private final Consumer<RadioCommand> commands;
    private final Map<String, ApplicationPolls> byApplication = new TreeMap<>();
    private final Map<Address, Long> polledMs = new HashMap<>();
    private final Map<ScheduledRadio, Long> periodicDueMs = new LinkedHashMap<>();
    private double tokens = BURST;
    private long advancedMs;

    PollScheduler(Consumer<RadioCommand> commands) {
        this.commands = commands;
    }

    /** Returns false if too many polls are waiting. An application's requests for one radio share one poll. */
    boolean request(LocationEvent.Poll poll, AirShare share) {
        ApplicationPolls application =
                byApplication.computeIfAbsent(poll.application(), name -> new ApplicationPolls());
        application.share = share;
        if (poll.emergency() && application.emergencyTokens >= 1) {
            if (application.emergencies.put(poll.radio(), poll) == null) application.emergencyTokens--;
            return true;
        }
        if (application.ordinary.size() >= MAX_WAITING_PER_APPLICATION) return false;
        if (application.ordinary.isEmpty()) {
            application.served =
                    waiting().mapToDouble(other -> other.served).min().orElse(0);
        }
        application.ordinary.merge(
                poll.radio(), poll, (earlier, later) -> later.untilMs() > earlier.untilMs() ? later : earlier);
        return true;
    }

    /** Starts, changes or ends a radio's periodic polls. */
    void updatePeriodic(ScheduledRadio radio, long nowMs) {
        int intervalS = radio.timer().commandedS();
        if (TimeTrigger.isPolledAt(intervalS)) {
            periodicDueMs.put(radio, nowMs + Math.floorMod(radio.tieBreaker(), 1000L * intervalS));
        } else {
            periodicDueMs.remove(radio);
        }
    }

    void remove(ScheduledRadio radio) {
        periodicDueMs.remove(radio);
    }

    /** Sends the polls that are due. {@code spareRate} limits the single polls, except those for an emergency. */
    void advance(double spareRate, long nowMs) {
        double passedS = (double) Math.max(0, nowMs - advancedMs) / 1000;
        tokens = Math.min(BURST, tokens + spareRate * passedS);
        advancedMs = nowMs;
        polledMs.values().removeIf(timeMs -> nowMs - timeMs >= MIN_GAP_MS);
        for (ApplicationPolls application : byApplication.values()) {
            application.emergencyTokens =
                    Math.min(EMERGENCY_BURST, application.emergencyTokens + EMERGENCY_RATE * passedS);
            // Drop the polls whose clients have stopped waiting.
            Stream.of(application.emergencies, application.ordinary)
                    .forEach(polls -> polls.values().removeIf(poll -> poll.untilMs() < nowMs));
            List.copyOf(application.emergencies.values()).stream()
                    .filter(poll -> isGapOver(poll, nowMs))
                    .forEach(poll -> send(poll.radio(), RadioCommand.Kind.EMERGENCY_POLL, nowMs));
        }
        while (tokens >= 1 && sendOrdinary(nowMs)) tokens--;
        periodicDueMs.replaceAll((radio, dueMs) -> {
            if (dueMs > nowMs) return dueMs;
            commands.accept(new RadioCommand(radio.address(), RadioCommand.Kind.POLL, 0));
            long intervalMs = 1000L * radio.timer().commandedS();
            return dueMs + ((nowMs - dueMs) / intervalMs + 1) * intervalMs;
        });
    }

    /** Chooses the application by priority, and within a priority by weight. Returns false if no poll may go. */
    private boolean sendOrdinary(long nowMs) {
        Optional<ApplicationPolls> next = waiting()
                .filter(application -> first(application.ordinary, nowMs).isPresent())
                .min(Comparator.comparingInt((ApplicationPolls application) -> -application.share.priority())
                        .thenComparingDouble(application -> application.served));
        next.ifPresent(application -> {
            application.served += 1 / application.share.weight();
            send(first(application.ordinary, nowMs).orElseThrow().radio(), RadioCommand.Kind.POLL, nowMs);
        });
        return next.isPresent();
    }

    private Stream<ApplicationPolls> waiting() {
        return byApplication.values().stream().filter(application -> !application.ordinary.isEmpty());
    }

    private Optional<LocationEvent.Poll> first(Map<Address, LocationEvent.Poll> polls, long nowMs) {
        return polls.values().stream().filter(poll -> isGapOver(poll, nowMs)).findFirst();
    }

    private boolean isGapOver(LocationEvent.Poll poll, long nowMs) {
        return nowMs - polledMs.getOrDefault(poll.radio(), nowMs - MIN_GAP_MS)
                >= (poll.fast() ? SECONDS.toMillis(1) : MIN_GAP_MS);
    }

    /** The radio's answer serves every application, so this removes all waiting polls for the radio. */
    private void send(Address radio, RadioCommand.Kind kind, long nowMs) {
        polledMs.put(radio, nowMs);
        byApplication.values().forEach(application -> {
            application.emergencies.remove(radio);
            application.ordinary.remove(radio);
        });
        commands.accept(new RadioCommand(radio, kind, 0));
    }

    long nextDueMs(long nowMs) {
        boolean idle = byApplication.values().stream()
                .allMatch(application -> application.emergencies.isEmpty() && application.ordinary.isEmpty());
        return periodicDueMs.values().stream().reduce(idle ? Long.MAX_VALUE : nowMs + 100, Math::min);
    }
}
