package dataswitch.actors.air;

import static java.util.Objects.requireNonNull;

import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Decides which radio gets its next command, and when. Radios are slowed down before others are speeded up. */
final class CommandQueue {
    private static final long PHASE_WINDOW_MS = 500;

    /** A radio waits for a free section of its interval only if that takes no longer than this. */
    private static final int MAX_SPREAD_INTERVAL_S = 600;

    private static final double NEGLIGIBLE = 1e-3;
    private static final double MAX_PROVOKED_BURST = 2;

    private enum Setting {
        TIMER,
        DISTANCE,
        MIN_INTERVAL
    }

    /** {@code change} is the load that the command adds. */
    private record Step(ScheduledRadio radio, Setting setting, Need need, double change, int priority) {}

    /**
     * What the commands must keep to. Rates are for each second.
     *
     * @param usable the load that the commanded triggers may reach
     * @param provokedRate limits the commands that make a radio transmit at once
     * @param holdsDistances whether no distance may be shortened
     * @param spreadsTimers whether the cell is so full that timers must be spread over their intervals
     */
    record Limits(
            double commandRate,
            double usable,
            double provokedRate,
            boolean holdsDistances,
            boolean spreadsTimers,
            boolean commandsAreSent) {}

    private final Deque<Step> steps = new ArrayDeque<>();
    private final Map<Integer, Integer> timersByInterval = new HashMap<>();
    private final ReportPhases phases = new ReportPhases();
    private final CellLoadModel load;
    private final BiConsumer<ScheduledRadio, Optional<RadioCommand>> sent;
    private Limits limits = new Limits(1, 0, 0, false, false, true);
    private boolean hasSlowDowns;
    private double provokedTokens = MAX_PROVOKED_BURST;
    private @Nullable Step next;
    private long nextMs;
    private long nextSlotMs;

    /** {@code sent} gets each radio whose setting has changed, and the command for it if it needs one. */
    CommandQueue(CellLoadModel load, BiConsumer<ScheduledRadio, Optional<RadioCommand>> sent) {
        this.load = load;
        this.sent = sent;
    }

    void refill(Map<Address, ScheduledRadio> radios, Limits newLimits, double passedS, long nowMs) {
        limits = newLimits;
        provokedTokens =
                Math.min(MAX_PROVOKED_BURST + limits.provokedRate, provokedTokens + passedS * limits.provokedRate);
        timersByInterval.clear();
        List<Step> all = new ArrayList<>();
        // Radios that leave an interval leave gaps in it. These are filled when no other command waits.
        if (limits.spreadsTimers && steps.isEmpty()) {
            phases.crowded(nowMs + 2 * PHASE_WINDOW_MS, MAX_SPREAD_INTERVAL_S)
                    .forEach(radio -> requireNonNull(radios.get(radio)).timer().markCrowded());
        }
        for (ScheduledRadio radio : radios.values()) {
            timersByInterval.merge(radio.timer().grantedS(), 1, Integer::sum);
            for (Setting setting : Setting.values()) {
                Need need = needOf(radio, setting, nowMs);
                if (need != Need.NONE) {
                    all.add(new Step(radio, setting, need, changeOf(radio, setting), radio.priority()));
                }
            }
        }
        all.sort(Comparator.comparing(Step::need)
                .thenComparingDouble(it -> it.need == Need.SLOW_DOWN ? it.change : 0)
                .thenComparingInt(it -> -it.priority)
                .thenComparing(Step::setting)
                .thenComparingInt(it -> it.radio.tieBreaker()));
        hasSlowDowns = !all.isEmpty() && all.get(0).need == Need.SLOW_DOWN;
        steps.clear();
        steps.addAll(all);
    }

    private Need needOf(ScheduledRadio radio, Setting setting, long nowMs) {
        DistanceTrigger distance = radio.distance();
        return switch (setting) {
            // A radio keeps its old timer until it has the distance trigger that replaces it.
            case TIMER ->
                distance.commandedM() == 0 && distance.grantedM() > 0
                        ? Need.NONE
                        : radio.timer().need(nowMs, limits.commandsAreSent);
            case DISTANCE -> distance.need(nowMs, limits.commandsAreSent);
            case MIN_INTERVAL -> radio.minIntervalNeed();
        };
    }

    private double changeOf(ScheduledRadio radio, Setting setting) {
        DistanceTrigger distance = radio.distance();
        return switch (setting) {
            case TIMER -> radio.timer().change();
            case DISTANCE -> load.rateAt(radio, distance.grantedM()) - load.rateAt(radio, distance.commandedM());
            // A radio that is throttled may report every 10 s now.
            case MIN_INTERVAL ->
                radio.minIntervalNeed() == Need.SLOW_DOWN ? -1.0 / LipControl.SHORTEST_MIN_INTERVAL_S : 0;
        };
    }

    /** Sends the command that is due, and returns the time of the next. */
    long advance(long nowMs) {
        if (next != null && nowMs >= nextMs) {
            send(next, nowMs);
            next = null;
        }
        while (next == null && !steps.isEmpty()) {
            Step step = steps.remove();
            if (needOf(step.radio, step.setting, nowMs) == step.need && mayGo(step, Math.max(nowMs, nextSlotMs))) {
                schedule(step, nowMs);
            }
        }
        return next == null ? Long.MAX_VALUE : nextMs;
    }

    private boolean mayGo(Step step, long atMs) {
        boolean fits = step.change < NEGLIGIBLE || load.commanded() + step.change <= limits.usable + 1e-6;
        fits |= step.need == Need.FIRST && step.radio.timer().willSlowDown();
        // A radio gets its first triggers even if the heartbeats alone exceed the budget.
        if (!fits && (hasSlowDowns || step.need != Need.FIRST) && step.need != Need.SLOW_DOWN) return false;
        if (step.setting == Setting.DISTANCE) {
            if (step.need == Need.SPEED_UP && limits.holdsDistances) return false;
            return provokedTokens >= 1 || !provokesReport(step);
        }
        TimeTrigger timer = step.radio.timer();
        int intervalS = timer.grantedS();
        if (step.need == Need.NEW_PHASE) {
            return !hasSlowDowns && phases.hasRoom(atMs, intervalS, timersByInterval.getOrDefault(intervalS, 1));
        }
        return step.setting != Setting.TIMER
                || !limits.spreadsTimers
                || intervalS == timer.commandedS()
                || intervalS < LipControl.MIN_INTERVAL_S
                || intervalS > MAX_SPREAD_INTERVAL_S
                || phases.hasRoom(atMs, intervalS, timersByInterval.getOrDefault(intervalS, 1));
    }

    /** A moving radio may already be past a shorter distance, and a question gets an answer. */
    private static boolean provokesReport(Step step) {
        return step.need == Need.SPEED_UP ? !step.radio.isResting() : step.need == Need.RESEND;
    }

    private void schedule(Step step, long nowMs) {
        long gapMs = Math.round(1000 / limits.commandRate);
        // The upper bound is for a clock that was set back.
        nextSlotMs = Math.min(Math.max(nextSlotMs, nowMs - gapMs), nowMs + 2 * gapMs);
        long fromMs = Math.max(nextSlotMs, nowMs);
        int intervalS = step.radio.timer().grantedS();
        next = step;
        nextMs = step.setting == Setting.TIMER && intervalS >= LipControl.MIN_INTERVAL_S
                ? phases.quietest(fromMs, PHASE_WINDOW_MS, intervalS)
                : fromMs;
        nextSlotMs += gapMs;
    }

    private void send(Step step, long nowMs) {
        ScheduledRadio radio = step.radio;
        if (needOf(radio, step.setting, nowMs) != step.need) return;
        if (step.setting != Setting.MIN_INTERVAL) load.onCommand(changeOf(radio, step.setting));
        Optional<RadioCommand> command = switch (step.setting) {
            case TIMER -> radio.timer().nextCommand(radio.address(), nowMs);
            case MIN_INTERVAL -> Optional.of(radio.nextMinIntervalCommand());
            case DISTANCE -> {
                boolean asks = limits.commandsAreSent
                        && provokedTokens >= 1
                        && radio.distance().needsAnswer();
                if (asks || provokesReport(step)) provokedTokens--;
                yield Optional.of(radio.distance().nextCommand(radio.address(), asks, nowMs));
            }
        };
        if (step.setting == Setting.TIMER) updatePhase(radio);
        sent.accept(radio, command);
    }

    void updatePhase(ScheduledRadio radio) {
        TimeTrigger timer = radio.timer();
        if (timer.isSet()) phases.set(radio.address(), timer.commandedMs(), timer.commandedS());
        else phases.remove(radio.address());
    }

    /** The radio has gone to another cell. */
    void remove(ScheduledRadio radio) {
        phases.remove(radio.address());
        if (next != null && next.radio.equals(radio)) next = null;
    }
}
