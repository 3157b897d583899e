package dataswitch.loadtest.cell;

import dataswitch.protocol.Position;
import java.util.Optional;

/**
 * How near to the truth the driving vehicles were shown, as shares of their driving time. A vehicle that has not been
 * heard counts as shown in the wrong place.
 *
 * @param withinUncertainty how often a vehicle was within the uncertainty that its estimate gave
 */
public record Accuracy(double within100m, double within200m, double withinUncertainty) {
    /** Sums up the samples of a run. */
    static final class Tally {
        private long samples;
        private long within100m;
        private long within200m;
        private long withinUncertainty;

        void add(Position truth, Optional<ReportScheduler.Shown> shown) {
            samples++;
            if (shown.isEmpty()) return;
            double errorM = truth.metresTo(shown.get().position());
            if (errorM <= 100) within100m++;
            if (errorM <= 200) within200m++;
            if (errorM <= shown.get().uncertaintyM()) withinUncertainty++;
        }

        Accuracy shares() {
            double all = (double) Math.max(1, samples);
            return new Accuracy((double) within100m / all, (double) within200m / all, (double) withinUncertainty / all);
        }
    }
}
