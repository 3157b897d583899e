package dataswitch.config.location;

import dataswitch.protocol.Position;
import dataswitch.protocol.SubscriberSet;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * One main control channel.
 *
 * @param radios the radios that are assigned to this cell, whatever their positions
 * @param budget the uplink load that it may be offered, in short reports per second, other traffic included
 * @param successRate the share of the reports that must get through. The scheduler backs off to hold it.
 * @param heartbeat the longest time between two reports of a radio that is in demand
 * @param downlinkRate in short messages per second. A short message takes one slot.
 * @param dryRun whether control messages for its radios are only logged, and not sent
 */
public record CellSettings(
        String name,
        Optional<Position> site,
        SubscriberSet radios,
        double budget,
        double successRate,
        Duration heartbeat,
        double downlinkRate,
        boolean dryRun) {
    /** About half of the control channel's downlink slots. */
    private static final double DOWNLINK_RATE = 8;

    /** Returns a cell with the default downlink rate, and with no site and no assigned radios. */
    public static CellSettings withDefaults(String name, double budget) {
        return new CellSettings(
                name,
                Optional.empty(),
                new SubscriberSet(List.of()),
                budget,
                0.95,
                Duration.ofMinutes(30),
                DOWNLINK_RATE,
                false);
    }

    /** Limits the downlink rate to a link's rate, because faster commands would only queue up at the link. */
    public CellSettings withDownlinkAtMost(double rate) {
        return new CellSettings(
                name, site, radios, budget, successRate, heartbeat, Math.min(downlinkRate, rate), dryRun);
    }

    public CellSettings at(String otherName, Optional<Position> otherSite, SubscriberSet otherRadios) {
        return new CellSettings(
                otherName, otherSite, otherRadios, budget, successRate, heartbeat, downlinkRate, dryRun);
    }
}
