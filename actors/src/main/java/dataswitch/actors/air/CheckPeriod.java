package dataswitch.actors.air;

import dataswitch.protocol.lip.LipControl;

/**
 * Learns how often a cell's radios compare their position with their distance trigger. A radio passes its distance by
 * up to that much travel, which must not be taken for a lost report. The median overshoot is half of the period.
 */
final class CheckPeriod {
    private static final double NOISE_M = 25;
    private static final double STEP_S = 0.02;
    private static final double STEP_M = 0.15;
    private static final double MAX_MEDIAN_S = 30;

    /** The overshoot of a slower radio is mostly the receiver's noise. */
    private static final double MIN_SPEED_M_PER_S = 3;

    /** It starts long, because a wrong sign of loss would make the cell back off. */
    private double medianS = 6;

    private double medianM = 40;

    void add(Motion.Leg leg, int triggerM) {
        if (leg.speed() < MIN_SPEED_M_PER_S) return;
        double overshootS = (leg.metres() - triggerM) / leg.speed();
        medianS = Math.max(0, Math.min(MAX_MEDIAN_S, medianS + Math.copySign(STEP_S, overshootS - medianS)));
        medianM = Math.max(0, medianM + Math.copySign(STEP_M, leg.metres() - triggerM - medianM));
    }

    /** Whether the leg is too long for one report. A loss on a way that turns back goes unnoticed. */
    boolean showsLoss(Motion.Leg leg, int triggerM) {
        double stepM = Math.max(triggerM, leg.speed() * LipControl.SHORTEST_MIN_INTERVAL_S);
        // Between two slow fixes, a radio that seldom checks may have gone fast.
        return leg.metres() > stepM + NOISE_M + Math.max(3 * medianS * leg.speed(), 4 * medianM);
    }
}
