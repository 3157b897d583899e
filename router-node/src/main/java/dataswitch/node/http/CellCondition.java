package dataswitch.node.http;

import dataswitch.actors.location.LocationEvent;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.air.ControlChannel;

/** How a cell's control channel is doing, in one word. */
enum CellCondition {
    /** Nothing is asked for, and nothing is heard. */
    IDLE,
    SAFE,
    /** It is at its budget or at the load that is known to be safe, or more is asked for than it can carry. */
    FULL,
    /** Reports are being lost, or the load is one at which they must be. */
    OVERLOADED;

    /** The scheduler plans up to the budget itself, and chance takes the load a little above that. */
    private static final double TOLERANCE = 1.1;

    private static final double NEARLY = 0.9;

    /** The scheduler holds the success rate at its target, so chance takes it a little below that. */
    private static final double SUCCESS_TOLERANCE = 0.05;

    private static final double NEGLIGIBLE = 0.01;

    static CellCondition of(CellSettings cell, LocationEvent.CellLoad load, LocationEvent.ChannelState channel) {
        // In a dry run no radio is told its grant.
        double rate = cell.dryRun() ? load.seen() : Math.max(load.granted() + load.other(), load.seen());
        if (rate > Math.min(TOLERANCE * cell.budget(), ControlChannel.SHORT_REPORTS.peakThroughput())
                || channel.braking()
                || channel.success() < cell.successRate() - SUCCESS_TOLERANCE) {
            return OVERLOADED;
        }
        if (rate > NEARLY * Math.min(channel.limit(), ControlChannel.SAFE_OFFERED_RATE)
                || load.wanted() + load.other() > channel.limit() + NEGLIGIBLE) {
            return FULL;
        }
        return rate == 0 && load.wanted() == 0 ? IDLE : SAFE;
    }
}
