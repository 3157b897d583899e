package dataswitch.actors.air;

import dataswitch.protocol.lip.LipControl;
import dataswitch.protocol.location.Fix;
import org.jspecify.annotations.Nullable;

/** How fast a radio moves away from its reported positions, which is what a distance trigger turns into reports. */
final class Motion {
    /** Slower than a walk. */
    private static final double RESTING_M_PER_S = 0.3;

    /** Fixes that are nearer to each other may differ by noise alone. */
    private static final double NOISE_M = 40;

    private static final double MIN_SPEED_KMH = 3;

    /** Stops and turns make a vehicle's progress less than the speed that it reports. */
    private static final double PROGRESS = 0.75;

    /** A radio counts as moving until this many reports are overdue, and then fades out at the same pace. */
    private static final double OVERDUE_REPORTS = 1.5;

    /** The way between two fixes. {@code speed} is the highest that is known on it, in metres a second. */
    record Leg(Fix from, Fix to, long durationMs, double metres, double speed) {}

    private @Nullable Fix lastFix;
    private long lastMs;
    private double reportedSpeed;
    private double silentS;
    private double speed;

    /** Returns the leg that ends here, or null for the first fix. */
    @Nullable
    Leg onFix(Fix fix, long nowMs) {
        Fix previous = lastFix;
        long durationMs = Math.max(1, nowMs - lastMs);
        lastFix = fix;
        lastMs = nowMs;
        silentS = 0;
        double metres = previous == null ? 0 : previous.position().metresTo(fix.position());
        double average = metres < NOISE_M ? 0 : 1000 * metres / (double) durationMs;
        if (isResting()) {
            reportedSpeed = Math.max(average, PROGRESS * speedOf(fix));
        } else if (metres >= NOISE_M || durationMs > 60_000) {
            reportedSpeed = (reportedSpeed + average) / 2;
        }
        speed = reportedSpeed;
        return previous == null
                ? null
                : new Leg(previous, fix, durationMs, metres, Math.max(speedOf(previous), speedOf(fix)));
    }

    static double speedOf(Fix fix) {
        double kmh = fix.speedKmh().orElse(0);
        return kmh < MIN_SPEED_KMH ? 0 : kmh / 3.6;
    }

    /** The next fix starts anew, because the radio has not reported the way there. */
    void forgetFix() {
        lastFix = null;
    }

    /** A radio says nothing when it stops. {@code passedS} is the time in which a report would have come through. */
    void onSilence(double passedS, int triggerM) {
        silentS += passedS;
        double overdue = silentS * reportedSpeed / Math.max(LipControl.MIN_DISTANCE_M, triggerM) / OVERDUE_REPORTS - 1;
        speed = overdue > 0 ? reportedSpeed * Math.exp(-overdue) : reportedSpeed;
    }

    /** In metres a second. */
    double speed() {
        return speed;
    }

    boolean isResting() {
        return speed < RESTING_M_PER_S;
    }
}
