package dataswitch.actors.location;

import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Reason;
import java.util.Optional;

/**
 * Where a unit probably is now, by dead reckoning from its last fix. An estimate is computed for whoever asks. It is
 * never stored, and raises no event.
 *
 * @param uncertaintyM the unit is expected within this distance of the position
 */
public record Estimate(Position position, double uncertaintyM) {
    /**
     * A vehicle that has not reported is short of its trigger distance, and has often stopped or turned on the way. So
     * the estimate stops at this part of the distance.
     */
    private static final double PART_OF_TRIGGER = 0.6;

    /** Without a trigger nothing bounds the error, and a heading says little about a later time than this. */
    private static final double MAX_UNBOUNDED_S = 30;

    /** The heading of a slower unit is mostly the receiver's noise. */
    private static final double MIN_SPEED_KMH = 3;

    /** How much a vehicle's velocity is taken to differ from the reported one, besides turning. */
    private static final double SPEED_CHANGE_M_PER_S = 8;

    private static final double USUAL_FIX_ERROR_M = 20;

    /** Empty if the unit has no fix of its own. */
    public static Optional<Estimate> of(Track track, Optional<GrantedInterval> grant, long nowMs) {
        return track.lastFix().filter(last -> !last.coarse()).map(last -> {
            // A radio that has lost its fix, has been switched off or has missed a heartbeat may be anywhere.
            boolean isReporting =
                    last.equals(track.lastReport()) && !last.reason().equals(Reason.POWER_OFF);
            return of(last.fix().orElseThrow(), nowMs - last.timeMs(), grant.filter(it -> isReporting));
        });
    }

    public static Estimate of(Fix fix, long ageMs, Optional<GrantedInterval> grant) {
        int triggerM = grant.filter(it -> !it.dryRun() && ageMs <= 1500L * it.commandedS())
                .map(it -> it.distance().trustedM())
                .orElse(0);
        double ageS = (double) Math.max(0, ageMs) / 1000;
        double speedKmh = fix.speedKmh().orElse(0);
        double speed = speedKmh / 3.6;
        double movedM = speedKmh < MIN_SPEED_KMH || fix.headingDeg().isEmpty()
                ? 0
                : Math.min(speed * ageS, triggerM > 0 ? PART_OF_TRIGGER * triggerM : speed * MAX_UNBOUNDED_S);
        double strayM = (speed + SPEED_CHANGE_M_PER_S) * ageS;
        return new Estimate(
                movedM == 0
                        ? fix.position()
                        : fix.position().moved(movedM, fix.headingDeg().orElseThrow()),
                fix.radiusM().orElse(USUAL_FIX_ERROR_M)
                        + (triggerM > 0 ? Math.min(strayM, triggerM + movedM) : strayM));
    }
}
