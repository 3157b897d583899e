package dataswitch.actors.air;

import java.util.Collection;

/** The load that the radios' triggers cause. For a distance trigger, it follows from how the radio moves. */
final class CellLoadModel {
    private static final double AVERAGING_S = 180;
    private static final double LATELY_S = 20;

    /** As many reports are taken to have come as modelled, so that a few reports do not move the factor far. */
    private static final double ASSUMED_REPORTS = 50;

    private final RecentRate modelled = new RecentRate(AVERAGING_S);
    private final RecentRate observed = new RecentRate(AVERAGING_S);
    private final RecentRate modelledLately = new RecentRate(LATELY_S);
    private final RecentRate observedLately = new RecentRate(LATELY_S);
    private double observedSinceReview;
    private double speedFactor = 1;
    private double wanted;
    private double granted;
    private double commanded;
    private double commandedByTimers;

    void onDistanceReport() {
        observedSinceReview++;
    }

    /** The factor learns only while {@code isCalm}. On a lossy channel it would take missing reports for room. */
    void learn(double passedS, double success, boolean isCalm) {
        if (isCalm) {
            modelled.add(passedS * (commanded - commandedByTimers) / speedFactor);
            observed.add(observedSinceReview / success);
            modelled.age(passedS);
            observed.age(passedS);
            speedFactor = Math.max(
                    0.6, Math.min(1.5, (observed.count() + ASSUMED_REPORTS) / (modelled.count() + ASSUMED_REPORTS)));
        }
        modelledLately.add(passedS * (commanded - commandedByTimers));
        observedLately.add(observedSinceReview);
        modelledLately.age(passedS);
        observedLately.age(passedS);
        observedSinceReview = 0;
    }

    /**
     * Whether fewer reports by distance have come lately than chance explains. The radios have stopped, or their
     * reports are being lost. Only their next reports will tell which.
     */
    boolean lacksReports() {
        return observedLately.count() < modelledLately.count() - Math.max(3, Math.sqrt(modelledLately.count()));
    }

    void sum(Collection<ScheduledRadio> radios) {
        wanted = 0;
        granted = 0;
        commanded = 0;
        commandedByTimers = 0;
        for (ScheduledRadio radio : radios) {
            int grantedS = radio.timer().grantedS();
            wanted += TimeTrigger.rate(radio.wantedS(grantedS)) + rateAt(radio, radio.wantedM());
            granted +=
                    TimeTrigger.rate(grantedS) + rateAt(radio, radio.distance().grantedM());
            commandedByTimers += TimeTrigger.rate(radio.timer().commandedS());
            commanded += rateAt(radio, radio.distance().commandedM());
        }
        commanded += commandedByTimers;
    }

    double rateAt(ScheduledRadio radio, int metres) {
        return DistanceTrigger.rate(speedFactor * radio.reportingSpeed(), metres);
    }

    /** Keeps {@link #commanded} right until the next {@link #sum}. */
    void onCommand(double change) {
        commanded += change;
    }

    double speedFactor() {
        return speedFactor;
    }

    double wanted() {
        return wanted;
    }

    double granted() {
        return granted;
    }

    double commanded() {
        return commanded;
    }

    double commandedByTimers() {
        return commandedByTimers;
    }
}
