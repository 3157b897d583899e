package dataswitch.loadtest.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * The result of one trial.
 *
 * @param strangers delivered telegrams that had no stamp of this trial
 * @param overflowed deliveries that the generator did not read in time
 * @param busyShare the fraction of the available processor time that the generator used
 * @param ownLimits why the generator itself was the bottleneck, or empty
 */
public record TrialResult(
        double durationS,
        FlowFigures total,
        Map<String, FlowFigures> flows,
        long strangers,
        long overflowed,
        double busyShare,
        List<String> ownLimits,
        @Nullable LedgerCheck ledger,
        List<Percentile> percentiles,
        List<Second> timeline) {

    /** One point of the whole distribution of latency. */
    public record Percentile(double percentile, double ms) {
        static List<Percentile> of(Histogram micros) {
            List<Percentile> all = new ArrayList<>();
            micros.percentiles(4)
                    .forEach(step -> all.add(new Percentile(
                            step.getPercentileLevelIteratedTo(), (double) step.getValueIteratedTo() / 1000)));
            return all;
        }
    }

    /** The figures of the second that ended at {@code endS}. */
    public record Second(long endS, long sent, long delivered, long underWay, FlowFigures.@Nullable Latency latency) {}

    TrialResult with(@Nullable LedgerCheck compared) {
        return new TrialResult(
                durationS, total, flows, strangers, overflowed, busyShare, ownLimits, compared, percentiles, timeline);
    }
}
