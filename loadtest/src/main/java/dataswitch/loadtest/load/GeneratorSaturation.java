package dataswitch.loadtest.load;

import java.util.ArrayList;
import java.util.List;

/** Detects that the load generator, and not the switch, limited the result. */
final class GeneratorSaturation {
    private static final double BUSY_SHARE = 0.9;
    static final long LATE_MS = 10;

    private GeneratorSaturation() {}

    /**
     * Returns each sign of saturation in words. {@code held} is the number of telegrams that waited longer than {@link
     * #LATE_MS} for one of the generator's connections.
     */
    static List<String> of(FlowFigures total, double busyShare, long overflowed, long held) {
        List<String> limits = new ArrayList<>();
        if (busyShare >= BUSY_SHARE) limits.add("it was busy " + Math.round(100 * busyShare) + "% of the time");
        FlowFigures.Latency delay = total.ownDelay();
        if (delay != null && delay.p99Ms() > LATE_MS) {
            limits.add("it sent one telegram in 100 at least " + FigureFormat.millis(delay.p99Ms()) + " late");
        }
        if (held * 100 > total.sent()) {
            limits.add(FigureFormat.count(held) + " telegrams waited for a free connection; raise connections");
        }
        if (overflowed > 0) {
            limits.add(FigureFormat.count(overflowed)
                    + " deliveries overflowed its own buffer (net.core.rmem_max caps that)");
        }
        return limits;
    }
}
