package dataswitch.config.location;

import dataswitch.protocol.Position;
import dataswitch.protocol.SubscriberSet;
import java.util.List;
import java.util.Optional;

/**
 * One main control channel.
 *
 * @param radios those that are in it wherever they are
 * @param budget short reports a second that it may be offered, other uplink traffic included
 * @param downlinkRate messages a second
 * @param dryRun whether messages that would steer its radios are only logged
 */
public record CellSettings(
        String name,
        Optional<Position> site,
        SubscriberSet radios,
        double budget,
        double downlinkRate,
        boolean dryRun) {
    /** About half of the control channel's downlink slots. */
    private static final double DOWNLINK_RATE = 8;

    /** A cell that has neither a site nor radios of its own. */
    public static CellSettings withDefaults(String name, double budget) {
        return new CellSettings(name, Optional.empty(), new SubscriberSet(List.of()), budget, DOWNLINK_RATE, false);
    }

    /** Orders that a link cannot carry so fast would only queue up. */
    public CellSettings withDownlinkAtMost(double rate) {
        return new CellSettings(name, site, radios, budget, Math.min(downlinkRate, rate), dryRun);
    }

    public CellSettings named(String other) {
        return new CellSettings(other, site, radios, budget, downlinkRate, dryRun);
    }
}
