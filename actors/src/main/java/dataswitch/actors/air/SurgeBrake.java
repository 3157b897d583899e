package dataswitch.actors.air;

import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Holds a surge down, as when a whole fleet drives off. It acts on the load that the radios' first reports foretell,
 * before the channel has begun to lose reports.
 */
final class SurgeBrake {
    /** A commanded load of this much over the budget is a surge. Less is left to the ordinary plan. */
    private static final double THRESHOLD = 1.12;

    /** The plan shrinks to this part of its budget, because more radios are moving than have yet reported. */
    private static final double PART_WHILE_BRAKING = 0.75;

    private static final long HOLD_MS = 90_000;
    private static final long MAX_GROUP_HOLD_MS = 300_000;

    /** The radios that drive off are taken to go on doing so for this many times the averaging time. */
    private static final double FORECAST = 3;

    private final RecentRate addedLoad = new RecentRate(10);
    private long brakingUntilMs = Long.MIN_VALUE;
    private long groupsOrderedUntilMs = Long.MIN_VALUE;
    private boolean isSurging;
    private boolean isBraking;

    /** A radio that was at rest has begun to report at this rate. */
    void onDriveOff(double rate) {
        addedLoad.add(rate);
    }

    /** Returns true if braking has started or ended. */
    boolean review(double byDistance, double load, double budget, double passedS, long nowMs) {
        addedLoad.age(passedS);
        isSurging = byDistance > 0.2 * budget && load + FORECAST * addedLoad.count() > THRESHOLD * budget;
        // The upper bound is for a clock that was set back.
        brakingUntilMs = Math.min(brakingUntilMs, nowMs + MAX_GROUP_HOLD_MS);
        if (isSurging) brakingUntilMs = Math.max(brakingUntilMs, nowMs + HOLD_MS);
        boolean was = isBraking;
        isBraking = nowMs < brakingUntilMs;
        if (!isBraking) groupsOrderedUntilMs = Long.MIN_VALUE;
        return isBraking != was;
    }

    /**
     * Gives each group that the plan cuts the distance at which the cell would hold if every radio drove. Returns the
     * radios that were ordered. Their own commands follow when the brake is released: an order that shortened a whole
     * group's distance would make many radios report at once.
     */
    List<ScheduledRadio> orderGroups(
            Collection<ScheduledRadio> radios, double rateForDistances, Consumer<RadioCommand> commands, long nowMs) {
        if (!isSurging || nowMs < groupsOrderedUntilMs) return List.of();
        List<ScheduledRadio> byDistance =
                radios.stream().filter(radio -> radio.distance().grantedM() > 0).toList();
        // Weighting by speed leaves out those who rest or walk.
        double sum =
                byDistance.stream().mapToDouble(ScheduledRadio::reportingSpeed).sum();
        double driving = byDistance.stream()
                        .mapToDouble(it -> it.reportingSpeed() * it.reportingSpeed())
                        .sum()
                / sum;
        int metres = LipControl.distanceAtLeast((int) (byDistance.size() * driving / rateForDistances));
        Map<Address, List<ScheduledRadio>> groups = new LinkedHashMap<>();
        byDistance.forEach(radio -> radio.demand()
                .group()
                .ifPresent(group ->
                        groups.computeIfAbsent(group, key -> new ArrayList<>()).add(radio)));
        List<ScheduledRadio> ordered = new ArrayList<>();
        groups.forEach((group, members) -> {
            boolean isCut = members.stream().anyMatch(it -> it.distance().grantedM() > it.wantedM());
            if (!isCut || members.stream().anyMatch(it -> it.distance().commandedM() > metres)) return;
            commands.accept(new RadioCommand(group, RadioCommand.Kind.GROUP_DISTANCE, metres));
            members.forEach(radio -> radio.distance().onCommanded(metres, nowMs));
            ordered.addAll(members);
        });
        if (!ordered.isEmpty()) {
            groupsOrderedUntilMs = nowMs + HOLD_MS / 3;
            // By then the slower vehicles have covered the distance, and the plan knows who is moving.
            brakingUntilMs = nowMs + Math.max(HOLD_MS, Math.min(MAX_GROUP_HOLD_MS, (long) (1500 * metres / driving)));
        }
        return ordered;
    }

    /** Whether the commanded load is still too high. */
    boolean isSurging() {
        return isSurging;
    }

    boolean isBraking() {
        return isBraking;
    }

    double partOfBudget() {
        return isBraking ? PART_WHILE_BRAKING : 1;
    }
}
