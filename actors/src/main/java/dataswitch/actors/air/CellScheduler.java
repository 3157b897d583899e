package dataswitch.actors.air;

import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationEvent;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Reason;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The scheduling rules of one cell. A report has already used its slots when it reaches the switch, so dropping reports
 * would save nothing. The scheduler therefore fits the requested intervals and distances into what the cell can carry,
 * and commands each radio to report as it was granted.
 *
 * <p>Times are in milliseconds. Not thread-safe: in a node, only {@link CellSchedulerActor} calls it.
 */
public final class CellScheduler {
    private static final long REVIEW_MS = 1000;

    /** Commands may use this part of the downlink, and all of it in a surge. Polls may use as much again. */
    private static final double DOWNLINK_PART = 0.5;

    /** Polls, and commands that provoke a report, each get this part of the budget even if the plan uses all of it. */
    private static final double POLLING_PART = 0.1;

    /** The plan follows the radios' movement when that has left this part of the budget unused. */
    private static final double UNUSED_PART = 0.03;

    private static final long MIN_PLAN_GAP_MS = 5000;

    /** A new scheduler knows who is moving only after this time. */
    private static final long LEARNING_MS = 180_000;

    /** If as many reports in a row fail to come, and nothing else comes either, the link is down. */
    private static final double MISSING_IN_OUTAGE = 15;

    private final Consumer<RadioCommand> commands;
    private final Consumer<GrantedInterval> grants;
    private final Map<Address, ScheduledRadio> radios = new LinkedHashMap<>();
    private final Map<Address, GrantedInterval> published = new HashMap<>();
    private final CellLoadModel load = new CellLoadModel();
    private final ChannelEstimate channel = new ChannelEstimate();
    private final CheckPeriod checkPeriod = new CheckPeriod();
    private final SurgeBrake brake = new SurgeBrake();
    private final QualityMeter quality = new QualityMeter();
    private final CommandQueue queue = new CommandQueue(load, this::onCommanded);
    private final UsableBudget usableBudget;
    private final PollScheduler polls;
    private final long startedMs;
    private CellSettings cell;
    private boolean needsPlan;
    private long reviewMs;
    private long plannedMs;
    private double silentS;
    private long outageEndedMs = Long.MIN_VALUE;

    /** {@code grants} receives every change to a radio's grant. */
    public CellScheduler(
            CellSettings cell, Consumer<RadioCommand> commands, Consumer<GrantedInterval> grants, long nowMs) {
        this.cell = cell;
        this.commands = commands;
        this.grants = grants;
        this.usableBudget = new UsableBudget(cell.budget(), nowMs);
        this.polls = new PollScheduler(commands);
        this.startedMs = nowMs;
        this.reviewMs = nowMs;
    }

    public void configure(CellSettings settings, long nowMs) {
        CellSettings before = cell;
        cell = settings;
        if (settings.budget() != before.budget()) usableBudget.reset(channel.limit(cell), nowMs);
        if (settings.dryRun() != before.dryRun()) {
            for (ScheduledRadio radio : radios.values()) {
                radio.forgetCommands(nowMs);
                updateTiming(radio, nowMs);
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
            published.remove(radio.address());
            quality.remove(radio.address());
            queue.remove(radio);
            polls.remove(radio);
            needsPlan = true;
        }
        demands.forEach((address, demand) -> {
            ScheduledRadio radio = radios.get(address);
            if (radio != null && radio.demand().equals(demand)) return;
            if (radio == null) radio = addRadio(address, demand, earlier.apply(address), nowMs);
            radio.setDemand(demand);
            needsPlan = true;
        });
    }

    private ScheduledRadio addRadio(
            Address address, RadioDemand demand, Optional<GrantedInterval> earlier, long nowMs) {
        ScheduledRadio radio = new ScheduledRadio(address, demand, checkPeriod);
        earlier.filter(grant -> grant.dryRun() == cell.dryRun()).ifPresent(grant -> radio.restore(grant, nowMs));
        radios.put(address, radio);
        updateTiming(radio, nowMs);
        return radio;
    }

    /** Counts uplink traffic of any kind. The cost is in short reports. */
    public void onUplink(double cost) {
        if (cost == 0) return;
        usableBudget.seen(cost);
        channel.onUplink(cost);
        if (isInOutage()) outageEndedMs = reviewMs;
        silentS = 0;
    }

    /**
     * Checks a radio's report against its triggers, and returns the report's quality if the radio is in demand. The
     * caller also passes the report's cost to {@link #onUplink}.
     */
    public Optional<QualityMeter.Sample> onReport(Address address, Reason reason, Optional<Fix> fix, long nowMs) {
        ScheduledRadio radio = radios.get(address);
        if (radio == null || radio.demand().requests().isEmpty()) return Optional.empty();
        if (cell.dryRun()) {
            if (reason.equals(Reason.INTERVAL)) usableBudget.planned();
            return Optional.empty();
        }
        // What was lost while the link was down says nothing about the channel, or about the radio.
        boolean spansOutage = isInOutage() || radio.heardMs() <= outageEndedMs;
        boolean wasResting = radio.isResting();
        ScheduledRadio.Finding finding = radio.onReport(reason, fix, !spansOutage && channel.isSound(cell), nowMs);
        if (finding.isPlanned()) usableBudget.planned();
        if (finding.isPlanned() && finding.isByDistance()) load.onDistanceReport();
        if (wasResting && finding.isByDistance()) {
            brake.onDriveOff(load.rateAt(radio, radio.distance().commandedM()));
        }
        if (finding.dueRatio().isPresent() && !spansOutage) channel.onReport(finding.followsLoss());
        return Optional.of(quality.add(radio, finding, publish(radio)));
    }

    /** The caller also passes the answer's cost to {@link #onUplink}. */
    public void onAnswer(Address address, boolean accepted) {
        ScheduledRadio radio = radios.get(address);
        if (radio == null) return;
        usableBudget.planned();
        radio.onAnswer(accepted);
        publish(radio);
    }

    /** Requests one report from a radio. Returns false if too many polls are waiting. */
    public boolean poll(LocationEvent.Poll poll, AirShare share) {
        return polls.request(poll, share);
    }

    /** Sends the commands that are due. Returns the time at which the next call is needed. */
    public long advance(long nowMs) {
        if (needsPlan || Math.abs(nowMs - reviewMs) >= REVIEW_MS) review(nowMs);
        polls.advance(Math.min(spareRate(load.granted()), DOWNLINK_PART * cell.downlinkRate()), nowMs);
        return Math.min(Math.min(reviewMs + REVIEW_MS, polls.nextDueMs(nowMs)), queue.advance(nowMs));
    }

    private double spareRate(double used) {
        return Math.max(POLLING_PART * cell.budget(), usableBudget.usable() - used);
    }

    private boolean isInOutage() {
        return silentS > 10 && silentS * load.commanded() > MISSING_IN_OUTAGE;
    }

    private void review(long nowMs) {
        double passedS = (double) Math.max(0, nowMs - reviewMs) / 1000;
        reviewMs = nowMs;
        silentS += passedS;
        quality.age(passedS);
        // Silence must not be taken for room, so all that is known of the load stands still during an outage.
        if (!isInOutage()) reviewLoad(passedS, nowMs);
        double budget = brake.partOfBudget() * usableBudget.usable();
        boolean hasDistances = load.commanded() > load.commandedByTimers();
        boolean hasMoved =
                load.granted() > budget || load.granted() < Math.min(load.wanted() - 1e-6, (1 - UNUSED_PART) * budget);
        if (needsPlan || (hasDistances && hasMoved && Math.abs(nowMs - plannedMs) >= MIN_PLAN_GAP_MS)) {
            plan(budget, nowMs);
        }
        if (!cell.dryRun()) {
            double forDistances =
                    Math.max(POLLING_PART * cell.budget(), usableBudget.usable() - load.commandedByTimers());
            brake.orderGroups(radios.values(), forDistances, commands, nowMs).forEach(this::publish);
        }
        queue.refill(
                radios,
                new CommandQueue.Limits(
                        (brake.isSurging() ? 1 : DOWNLINK_PART) * cell.downlinkRate(),
                        usableBudget.usable(),
                        spareRate(Math.max(load.commanded(), usableBudget.seenRate() - usableBudget.otherRate())),
                        !isLoadKnown(nowMs),
                        load.granted() > cell.budget() / 2,
                        !cell.dryRun()),
                passedS,
                nowMs);
    }

    /** While reports may be missing, the radios seem slower than they are, and the cell seems to have room. */
    private boolean isLoadKnown(long nowMs) {
        return !brake.isBraking()
                && !isInOutage()
                && !load.lacksReports()
                && channel.isSound(cell)
                && Math.abs(nowMs - startedMs) >= LEARNING_MS;
    }

    private void reviewLoad(double passedS, long nowMs) {
        channel.review(cell, brake.isBraking(), passedS);
        double success = channel.success();
        boolean isSound = channel.isSound(cell);
        needsPlan |= usableBudget.review(channel.limit(cell), success, passedS, nowMs);
        for (ScheduledRadio radio : radios.values()) {
            // On a lossy channel, or in a surge, a radio must be silent for longer before it counts as having stopped.
            if (radio.review(passedS * (brake.isSurging() ? 0.25 : success * success), isSound, nowMs)) publish(radio);
        }
        load.sum(radios.values());
        load.learn(passedS, success, isSound && !brake.isBraking());
        double byDistance = load.commanded() - load.commandedByTimers();
        if (brake.review(byDistance, load.commanded() + usableBudget.otherRate(), cell.budget(), passedS, nowMs)) {
            needsPlan = true;
            if (!brake.isBraking()) channel.forgetLosses();
        }
    }

    private void plan(double budget, long nowMs) {
        Planner.plan(radios.values(), cell, budget, DOWNLINK_PART * cell.downlinkRate(), load.speedFactor());
        radios.values().forEach(this::publish);
        load.sum(radios.values());
        needsPlan = false;
        plannedMs = nowMs;
    }

    private void onCommanded(ScheduledRadio radio, Optional<RadioCommand> command) {
        command.ifPresent(commands);
        polls.updatePeriodic(radio, radio.timer().commandedMs());
        publish(radio);
    }

    private void updateTiming(ScheduledRadio radio, long nowMs) {
        polls.updatePeriodic(radio, nowMs);
        queue.updatePhase(radio);
    }

    /** Passes the radio's grant on if it has changed, and returns it. */
    private GrantedInterval publish(ScheduledRadio radio) {
        GrantedInterval grant = radio.grant(cell);
        GrantedInterval before = published.put(radio.address(), grant);
        if (grant.equals(before)) return grant;
        // What is wanted of a radio changes when it falls back to a timer, or recovers.
        needsPlan |= before != null
                && (before.wantedS() != grant.wantedS()
                        || before.distance().wantedM() != grant.distance().wantedM());
        grants.accept(grant);
        return grant;
    }

    public LocationEvent.CellLoad load() {
        return new LocationEvent.CellLoad(
                cell.name(), usableBudget.seenRate(), usableBudget.otherRate(), load.wanted(), load.granted());
    }

    public LocationEvent.ChannelState channelState() {
        return new LocationEvent.ChannelState(
                cell.name(), channel.success(), channel.offered(), channel.limit(cell), brake.isBraking());
    }

    public List<LocationEvent.Quality> quality(long nowMs) {
        return quality.of(cell.name(), radios.values(), nowMs);
    }
}
