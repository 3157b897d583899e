package dataswitch.config.location;

import dataswitch.protocol.Position;
import dataswitch.protocol.SubscriberSet;
import java.util.List;
import java.util.Optional;

/**
 * One main control channel.
 *
 * @param radios the radios that are assigned to this cell, whatever their positions
 * @param budget the uplink load that it may be offered, in short reports per second, other traffic included
 * @param downlinkRate in messages per second
 * @param dryRun whether control messages for its radios are only logged, and not sent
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

    /** Returns a cell with the default downlink rate, and with no site and no assigned radios. */
    public static CellSettings withDefaults(String name, double budget) {
        return new CellSettings(name, Optional.empty(), new SubscriberSet(List.of()), budget, DOWNLINK_RATE, false);
    }

    /** Limits the downlink rate to a link's rate, because faster commands would only queue up at the link. */
    public CellSettings withDownlinkAtMost(double rate) {
        return new CellSettings(name, site, radios, budget, Math.min(downlinkRate, rate), dryRun);
    }

    public CellSettings named(String other) {
        return new CellSettings(other, site, radios, budget, downlinkRate, dryRun);
    }
}
