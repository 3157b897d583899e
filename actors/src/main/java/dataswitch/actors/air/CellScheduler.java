package dataswitch.actors.air;

import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationEvent;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import dataswitch.protocol.location.Reason;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The scheduling rules of one cell. A report has already used its slots when it reaches the switch, so dropping reports
 * would save nothing. The scheduler therefore fits the requested intervals into the cell's budget, and commands each
 * radio to report at its granted interval.
 *
 * <p>Times are in milliseconds. Not thread-safe: in a node, only {@link CellSchedulerActor} calls it.
 */
public final class CellScheduler {
    private static final long REVIEW_MS = 1000;
    private static final long PHASE_WINDOW_MS = 500;

    /** Commands that set an interval may use this part of the downlink. Polls may use as much again. */
    private static final double DOWNLINK_PART = 0.5;

    /** Single polls get this part of the budget even if the plan uses all of it. The plan then shrinks. */
    private static final double POLLING_PART = 0.1;

    private record PendingCommand(ScheduledRadio radio, ScheduledRadio.Need need, int priority) {}

    private final Consumer<RadioCommand> commands;
    private final Consumer<GrantedInterval> grants;
    private final Map<Address, ScheduledRadio> radios = new LinkedHashMap<>();
    private final Deque<ScheduledRadio> commandQueue = new ArrayDeque<>();
    private final ReportPhases phases = new ReportPhases();
    private final UsableBudget usableBudget;
    private final PollScheduler polls;
    private CellSettings cell;
    private boolean needsPlan;
    private double wantedRate;
    private double grantedRate;
    private long reviewMs;
    private long nextSlotMs;
    private @Nullable ScheduledRadio nextRadio;
    private long nextCommandMs;

    /** {@code grants} receives every change to a radio's grant. */
    public CellScheduler(
            CellSettings cell, Consumer<RadioCommand> commands, Consumer<GrantedInterval> grants, long nowMs) {
        this.cell = cell;
        this.commands = commands;
        this.grants = grants;
        this.usableBudget = new UsableBudget(cell.budget(), nowMs);
        this.polls = new PollScheduler(commands);
    }

    public void configure(CellSettings settings, long nowMs) {
        CellSettings before = cell;
        cell = settings;
        if (settings.budget() != before.budget()) usableBudget.reset(settings.budget(), nowMs);
        if (settings.dryRun() != before.dryRun()) {
            for (ScheduledRadio radio : radios.values()) {
                radio.forgetCommands();
                updateTiming(radio, nowMs);
                grants.accept(radio.grant(cell));
            }
        }
        needsPlan = true;
    }

    /** Replaces the demand. A radio that is missing from it has gone to another cell, and gets no command. */
    public void setDemand(
            Map<Address, RadioDemand> demands, Function<Address, Optional<GrantedInterval>> earlier, long nowMs) {
        for (ScheduledRadio radio : List.copyOf(radios.values())) {
            if (demands.containsKey(radio.address())) continue;
            radios.remove(radio.address());
            phases.remove(radio.address());
            polls.remove(radio);
            needsPlan = true;
        }
        demands.forEach((address, demand) -> {
            ScheduledRadio radio = radios.get(address);
            if (radio != null && radio.demand().equals(demand)) return;
            if (radio == null) radio = addRadio(address, demand, earlier.apply(address), nowMs);
            radio.setDemand(demand);
            grants.accept(radio.grant(cell));
            needsPlan = true;
        });
    }

    private ScheduledRadio addRadio(
            Address address, RadioDemand demand, Optional<GrantedInterval> earlier, long nowMs) {
        ScheduledRadio radio = new ScheduledRadio(address, demand);
        earlier.filter(grant -> grant.dryRun() == cell.dryRun()).ifPresent(grant -> radio.restore(grant, nowMs));
        radios.put(address, radio);
        updateTiming(radio, nowMs);
        return radio;
    }

    /** Counts uplink traffic of any kind. The cost is in short reports. */
    public void onUplink(double cost) {
        usableBudget.seen(cost);
    }

    /** Checks a radio's report against its interval. The caller also passes its cost to {@link #onUplink}. */
    public void onReport(Address address, Reason reason, long nowMs) {
        ScheduledRadio radio = radios.get(address);
        if (radio == null || radio.demand().requests().isEmpty()) return;
        if (cell.dryRun()) {
            if (reason.equals(Reason.INTERVAL)) usableBudget.planned();
            return;
        }
        boolean wasTooOften = radio.isTooOften();
        if (radio.onReport(reason, nowMs)) usableBudget.planned();
        if (radio.isTooOften() != wasTooOften) grants.accept(radio.grant(cell));
    }

    /** Requests one report from a radio. Returns false if too many polls are waiting. */
    public boolean poll(LocationEvent.Poll poll, AirShare share) {
        return polls.request(poll, share);
    }

    /** Sends the commands that are due. Returns the time at which the next call is needed. */
    public long advance(long nowMs) {
        if (needsPlan || Math.abs(nowMs - reviewMs) >= REVIEW_MS) review(nowMs);
        double spare = Math.max(POLLING_PART * cell.budget(), usableBudget.usable() - grantedRate);
        polls.advance(Math.min(spare, DOWNLINK_PART * cell.downlinkRate()), nowMs);
        if (nextRadio != null && nowMs >= nextCommandMs) {
            sendCommand(nextRadio, nowMs);
            nextRadio = null;
        }
        if (nextRadio == null && !commandQueue.isEmpty()) scheduleCommand(commandQueue.remove(), nowMs);
        return Math.min(
                Math.min(reviewMs + REVIEW_MS, polls.nextDueMs(nowMs)),
                nextRadio == null ? Long.MAX_VALUE : nextCommandMs);
    }

    private void review(long nowMs) {
        reviewMs = nowMs;
        if (usableBudget.review(cell.budget(), nowMs) || needsPlan) plan();
        needsPlan = false;
        List<PendingCommand> pending = new ArrayList<>();
        for (ScheduledRadio radio : radios.values()) {
            boolean wasTooOften = radio.isTooOften();
            radio.review(nowMs);
            if (radio.isTooOften() != wasTooOften) grants.accept(radio.grant(cell));
            ScheduledRadio.Need need = radio.need(nowMs, !cell.dryRun());
            if (need != ScheduledRadio.Need.NONE) pending.add(new PendingCommand(radio, need, radio.priority()));
        }
        // Slow radios down before speeding others up, so that the load stays within the budget during the change.
        pending.sort(Comparator.comparing(PendingCommand::need)
                .thenComparingInt(it -> -it.priority)
                .thenComparingInt(it -> it.radio.tieBreaker()));
        commandQueue.clear();
        pending.stream()
                .map(PendingCommand::radio)
                .filter(radio -> !radio.equals(nextRadio))
                .forEach(commandQueue::add);
    }

    private void plan() {
        IntervalAllocator.of(radios.values(), usableBudget.usable(), DOWNLINK_PART * cell.downlinkRate())
                .forEach((radio, intervalS) -> {
                    if (radio.grantedS() == intervalS) return;
                    radio.setGrantedS(intervalS);
                    grants.accept(radio.grant(cell));
                });
        wantedRate = radios.values().stream()
                .mapToDouble(radio -> IntervalAllocator.rate(radio.wantedS()))
                .sum();
        grantedRate = radios.values().stream()
                .mapToDouble(radio -> IntervalAllocator.rate(radio.grantedS()))
                .sum();
    }

    private void scheduleCommand(ScheduledRadio radio, long nowMs) {
        long gapMs = Math.round(1000 / (DOWNLINK_PART * cell.downlinkRate()));
        // The upper bound is for a clock that was set back.
        nextSlotMs = Math.min(Math.max(nextSlotMs, nowMs - gapMs), nowMs + gapMs);
        long fromMs = Math.max(nextSlotMs, nowMs);
        nextRadio = radio;
        nextCommandMs = radio.grantedS() >= LipControl.MIN_INTERVAL_S
                ? phases.quietest(fromMs, PHASE_WINDOW_MS, radio.grantedS())
                : fromMs;
        nextSlotMs += gapMs;
    }

    private void sendCommand(ScheduledRadio radio, long nowMs) {
        if (!radio.equals(radios.get(radio.address()))
                || radio.need(nowMs, !cell.dryRun()) == ScheduledRadio.Need.NONE) {
            return;
        }
        radio.nextCommand(nowMs).ifPresent(commands);
        updateTiming(radio, nowMs);
        grants.accept(radio.grant(cell));
    }

    private void updateTiming(ScheduledRadio radio, long nowMs) {
        polls.updatePeriodic(radio, nowMs);
        if (radio.hasTrigger()) {
            phases.set(radio.address(), radio.commandedMs(), radio.commandedS());
        } else {
            phases.remove(radio.address());
        }
    }

    public LocationEvent.CellLoad load() {
        return new LocationEvent.CellLoad(
                cell.name(), usableBudget.seenRate(), usableBudget.otherRate(), wantedRate, grantedRate);
    }
}
