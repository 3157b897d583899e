package dataswitch.loadtest.load;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a test of fleets measures besides the figures of each kind, which are the result's flows.
 *
 * @param radioOff by kind: what found its radio switched off. It is neither delivered nor lost.
 * @param offAndFailed texts that found their radio off, and for which the switch said {@code failed}
 * @param offWithoutReports texts that found their radio off, on a link that cannot tell the switch so
 * @param receipts how many receipts had each state
 */
public record FleetFigures(
        long seed,
        long radios,
        Emergencies emergencies,
        Map<String, Long> radioOff,
        long offAndFailed,
        long offWithoutReports,
        Map<String, Long> receipts,
        List<Event> events,
        List<Second> timeline) {
    /**
     * What became of the emergencies.
     *
     * @param opened how many the switch opened for its operators. A radio has only one open emergency.
     * @param troubled the first 1,000 that were lost or late, the lost before the late
     */
    public record Emergencies(long due, long lost, long late, double limitMs, long opened, List<Troubled> troubled) {}

    /** An emergency that was late, or lost if it has no {@code tookMs}. */
    public record Troubled(
            String radio, double dueS, @Nullable Double tookMs) {}

    /** An event of the scenario. */
    public record Event(String name, double atS) {}

    /** The position reports that were due, and the orders that came, in one second of the test. */
    public record Second(long positions, long orders) {}
}
