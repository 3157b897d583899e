package dataswitch.actors.location;

import dataswitch.protocol.Address;

/**
 * How often a radio is to report. Intervals are in seconds, and 0 is never.
 *
 * @param commandedS the interval of the last order, which follows the grant as the downlink allows, or {@link #NOT_COMMANDED}
 * @param dryRun whether that order was only logged
 */
public record GrantedInterval(
        Address radio,
        String cell,
        int wantedS,
        int grantedS,
        int commandedS,
        long commandedMs,
        boolean tooOften,
        boolean dryRun)
        implements LocationEvent {
    public static final int NOT_COMMANDED = -1;

    /** Nobody wants its reports, and it has no timer of ours. */
    public boolean isOver() {
        return wantedS == 0 && commandedS <= 0;
    }
}
