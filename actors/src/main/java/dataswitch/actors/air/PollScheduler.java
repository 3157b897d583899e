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

/** The single reports that clients have asked of a cell's radios, and the rounds of those that are polled regularly. */
final class PollScheduler {
    private static final int MAX_WAITING_PER_APPLICATION = 10_000;

    /** The shortest time between two reports that the standard allows. */
    private static final long FLOOR_MS = SECONDS.toMillis(10);

    private static final double BURST = 5;

    /** An application's emergency polls beyond this burst and rate wait like any other. */
    private static final double EMERGENCY_BURST = 10;

    private static final double EMERGENCY_RATE = 0.1;

    /** One application's requests. */
    private static final class Asker {
        private final Map<Address, LocationEvent.Poll> emergencies = new LinkedHashMap<>();
        private final Map<Address, LocationEvent.Poll> ordinary = new LinkedHashMap<>();
        private AirShare share = AirShare.DEFAULT;
        private double emergencyAllowance = EMERGENCY_BURST;

        /** Polls for each unit of weight, since its queue was last empty. */
        private double served;
    }

    private final Consumer<RadioCommand> commands;
    private final Map<String, Asker> askers = new TreeMap<>();
    private final Map<Address, Long> polledMs = new HashMap<>();
    private final Map<ScheduledRadio, Long> roundsDueMs = new LinkedHashMap<>();
    private double allowance = BURST;
    private long advancedMs;

    PollScheduler(Consumer<RadioCommand> commands) {
        this.commands = commands;
    }

    /** False if too many wait. An application's requests for one radio share a poll. */
    boolean ask(LocationEvent.Poll poll, AirShare share) {
        Asker asker = askers.computeIfAbsent(poll.application(), name -> new Asker());
        asker.share = share;
        if (poll.emergency() && asker.emergencyAllowance >= 1) {
            if (asker.emergencies.put(poll.radio(), poll) == null) asker.emergencyAllowance--;
            return true;
        }
        if (asker.ordinary.size() >= MAX_WAITING_PER_APPLICATION) return false;
        if (asker.ordinary.isEmpty()) {
            asker.served = waiting().mapToDouble(other -> other.served).min().orElse(0);
        }
        asker.ordinary.merge(
                poll.radio(), poll, (earlier, later) -> later.untilMs() > earlier.untilMs() ? later : earlier);
        return true;
    }

    /** Starts, changes or ends a radio's rounds. */
    void follow(ScheduledRadio radio, long nowMs) {
        if (ScheduledRadio.isPolledAt(radio.toldS())) {
            roundsDueMs.put(radio, nowMs + Math.floorMod(radio.lot(), 1000L * radio.toldS()));
        } else {
            roundsDueMs.remove(radio);
        }
    }

    void forget(ScheduledRadio radio) {
        roundsDueMs.remove(radio);
    }

    /** Sends what is due. {@code spareRate} limits the single polls that are no emergency. */
    void advance(double spareRate, long nowMs) {
        double passedS = (double) Math.max(0, nowMs - advancedMs) / 1000;
        allowance = Math.min(BURST, allowance + spareRate * passedS);
        advancedMs = nowMs;
        polledMs.values().removeIf(timeMs -> nowMs - timeMs >= FLOOR_MS);
        for (Asker asker : askers.values()) {
            asker.emergencyAllowance = Math.min(EMERGENCY_BURST, asker.emergencyAllowance + EMERGENCY_RATE * passedS);
            // Nobody waits for these any more.
            Stream.of(asker.emergencies, asker.ordinary)
                    .forEach(polls -> polls.values().removeIf(poll -> poll.untilMs() < nowMs));
            List.copyOf(asker.emergencies.values()).stream()
                    .filter(poll -> mayGo(poll, nowMs))
                    .forEach(poll -> send(poll.radio(), RadioCommand.Kind.EMERGENCY_POLL, nowMs));
        }
        while (allowance >= 1 && sendOrdinary(nowMs)) allowance--;
        roundsDueMs.replaceAll((radio, dueMs) -> {
            if (dueMs > nowMs) return dueMs;
            commands.accept(new RadioCommand(radio.address(), RadioCommand.Kind.POLL, 0));
            long intervalMs = 1000L * radio.toldS();
            return dueMs + ((nowMs - dueMs) / intervalMs + 1) * intervalMs;
        });
    }

    /** By priority, and within one by weight. */
    private boolean sendOrdinary(long nowMs) {
        Optional<Asker> next = waiting()
                .filter(asker -> first(asker.ordinary, nowMs).isPresent())
                .min(Comparator.comparingInt((Asker asker) -> -asker.share.priority())
                        .thenComparingDouble(asker -> asker.served));
        next.ifPresent(asker -> {
            asker.served += 1 / asker.share.weight();
            send(first(asker.ordinary, nowMs).orElseThrow().radio(), RadioCommand.Kind.POLL, nowMs);
        });
        return next.isPresent();
    }

    private Stream<Asker> waiting() {
        return askers.values().stream().filter(asker -> !asker.ordinary.isEmpty());
    }

    private Optional<LocationEvent.Poll> first(Map<Address, LocationEvent.Poll> polls, long nowMs) {
        return polls.values().stream().filter(poll -> mayGo(poll, nowMs)).findFirst();
    }

    private boolean mayGo(LocationEvent.Poll poll, long nowMs) {
        return nowMs - polledMs.getOrDefault(poll.radio(), nowMs - FLOOR_MS)
                >= (poll.fast() ? SECONDS.toMillis(1) : FLOOR_MS);
    }

    /** Its answer serves everyone who has asked. */
    private void send(Address radio, RadioCommand.Kind kind, long nowMs) {
        polledMs.put(radio, nowMs);
        askers.values().forEach(asker -> {
            asker.emergencies.remove(radio);
            asker.ordinary.remove(radio);
        });
        commands.accept(new RadioCommand(radio, kind, 0));
    }

    long nextDueMs(long nowMs) {
        boolean idle =
                askers.values().stream().allMatch(asker -> asker.emergencies.isEmpty() && asker.ordinary.isEmpty());
        return roundsDueMs.values().stream().reduce(idle ? Long.MAX_VALUE : nowMs + 100, Math::min);
    }
}
